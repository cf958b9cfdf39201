import { eventually, fill, slots } from '../support/app.js';
import { dialog, documentOf, editor, frame, press, publishNow, submit } from './studio-support.js';
import { expectAccessible, fetchRouted, useAdmin } from './support.js';

const admin = useAdmin();

const figures = (tab) => tab.getByRole('list', { name: 'Summary' }).getByRole('listitem').allTextContents();
const releases = (status) => admin.site.all(`/api/releases?status=${status}`);

it('publishes a lower count only once the stranded content is mapped or kept', async () => {
  const { site } = admin;
  await site.layout('grid', undefined, { placeholderCount: 4 });
  const contents = {
    ContentPlaceHolder1: '<p>One</p>',
    ContentPlaceHolder2: '<p>Two</p>',
    ContentPlaceHolder3: '<p>Three</p>',
    ContentPlaceHolder4: '<p>Four</p>',
  };
  const page = await site.page('/full', 'grid', contents);
  await site.page('/bare', 'grid');
  const tab = await admin.open('designer', '/layouts/grid');
  const target = (number) => tab.getByLabel(`Where the content of ContentPlaceHolder${number} goes`);
  await tab.getByLabel('Number of placeholders').fill('1');
  await press(tab, 'Publish…');

  await frame(tab, 'Before publishing').getByText('Three').waitFor();
  await eventually(async () =>
    expect(await frame(tab, 'Before publishing').locator('.lost').allTextContents()).toEqual(
      [2, 3, 4].map((number) => `ContentPlaceHolder${number}`),
    ),
  );
  expect(await frame(tab, 'After publishing').locator('body').innerText()).toBe('One');
  expect(await figures(tab)).toEqual([
    '2 pages affected',
    '1 page broken',
    '0 templates broken',
    '3 placeholders stranded',
  ]);
  expect(await tab.getByRole('button', { name: 'Publish now' }).isDisabled()).toBe(true);
  await expectAccessible(tab);

  await target(3).selectOption('Keep it unplaced');
  await eventually(async () => expect(await releases('draft')).toHaveLength(1));
  await submit(tab, 'Cancel');
  await eventually(async () => expect(await releases('draft')).toEqual([]));

  await press(tab, 'Publish…');
  await tab.getByLabel('Where all of it goes').selectOption('Move to ContentPlaceHolder1');
  await target(2).selectOption('Keep it unplaced');
  await frame(tab, 'After publishing').getByText('Three').waitFor();
  await press(tab, 'Publish anyway');
  const release = await tab.getByRole('link', { name: 'Open the release' }).getAttribute('href');
  await expectAccessible(tab);

  expect(await site.html('/full')).toContain('<p>One</p><p>Three</p><p>Four</p>');
  expect((await site.get(`/api/pages/${page.id}`)).unplaced).toMatchObject([
    { placeholder: 'ContentPlaceHolder2' },
  ]);
  await site.ok('post', `${release.replace('/admin', '/api')}/rollback`);
  expect(await site.html('/full')).toMatch(/One.*Two.*Three/s);
});

it('scrolls before and after together', async () => {
  await admin.site.layout('long', documentOf('<div style="height: 5000px">One</div>'));
  await admin.site.page('/', 'long');
  await admin.site.ok('patch', '/api/layouts/long', {
    source: documentOf('<div style="height: 5000px">Two</div>'),
  });
  const tab = await admin.open('designer', '/layouts/long');
  await press(tab, 'Publish…');
  const [before, after] = ['Before', 'After'].map((side) => frame(tab, `${side} publishing`).locator('html'));
  await after.waitFor();
  await before.evaluate((root) => root.scrollTo(0, 700));
  await eventually(async () => expect(await after.evaluate((root) => root.scrollTop)).toBe(700));
});

it('publishes a child’s fix together with the change that breaks it, and schedules a later change', async () => {
  const { site } = admin;
  await site.layout('site', documentOf(slots('body', 'side')));
  await site.layout('news', fill('body', slots('main')) + fill('side', 'Links'), { parent: 'site' });
  await site.page('/crane', 'news', { main: '<p>Crane</p>' });
  await site.ok('patch', '/api/layouts/news', { source: fill('body', `Mended ${slots('main')}`) });
  await site.ok('patch', '/api/layouts/site', { source: documentOf(slots('body')) });
  const tab = await admin.open('designer', '/layouts/site', { viewport: { width: 820, height: 1100 } });

  // Holds the run at its start until its progress has been seen.
  const followed = [];
  await tab.route('**/impact?*', async (route) => {
    followed.push(new URL(route.request().url()).searchParams.get('run'));
    const impact = await (await fetchRouted(route)).json();
    await route.fulfill({ json: { ...impact, status: 'running', progress: { done: 300, total: 1200 } } });
  });
  await press(tab, 'Publish…');
  await tab.getByText('Trying each page: 300 of 1,200 pages').waitFor();
  await eventually(() => expect(followed.slice(0, 2)).toEqual([null, expect.any(String)]));
  await tab.unrouteAll({ behavior: 'ignoreErrors' });
  await tab.getByText('Fix what would break, or include its fix.').waitFor();
  const broken = tab.getByRole('region', { name: 'Layouts and components that would break' });
  expect(await broken.innerText()).toContain('has no placeholder "side"');
  await expectAccessible(tab);
  await tab.getByLabel('Include the layout news').click();
  await frame(tab, 'After publishing').getByText('Mended').waitFor();
  await publishNow(tab);
  expect(await site.html('/crane')).toContain('Mended');
  expect((await releases('published'))[0].itemCount).toBe(2);

  await editor(tab).fill(documentOf(`Later ${slots('body')}`));
  await press(tab, 'Publish…');
  await tab.getByLabel('Publish later').check();
  await tab.getByLabel('Goes live').fill('2099-01-31T09:00');
  await press(tab, 'Schedule');
  await dialog(tab)
    .getByText(/It goes live on .*2099/)
    .waitFor();
  expect(await releases('scheduled')).toHaveLength(1);
  expect(await site.html('/crane')).not.toContain('Later');
});
