import { inHours, letGoLive } from '../core/publishing/schedule.js';
import { button, caretAfter, createArticleLayout, textBlock } from './page-support.js';
import { dialog, documentOf, editor, press, publishNow, sourceIn, submit } from './studio-support.js';
import { expectAccessible, useAdmin } from './support.js';

const admin = useAdmin();

it('lets a second designer fix the live version of a layout that the first has scheduled', async () => {
  const { site } = admin;
  const source = (text) => documentOf(`<p>${text}</p>{{placeholder "main"}}`);
  const { id } = await site.layout('site', source('Helo from the harbour'));
  await site.page('/', 'site');

  const first = await admin.open('designer', `/layouts/${id}`);
  await editor(first).fill(source('Helo from the harbour sale'));
  await press(first, 'Publish…');
  await first.getByRole('switch', { name: 'Publish later' }).check();
  await first.getByLabel('Goes live').fill('2099-01-31T09:00');
  await press(first, 'Schedule');
  await submit(first, 'Done');

  const second = await admin.open('designer', '/layouts');
  await second.getByText('Scheduled', { exact: true }).waitFor();
  await second.getByRole('link', { name: 'site', exact: true }).click();
  await second.getByText(/^Scheduled for .*2099/).waitFor();
  await editor(second).fill(source('Hello from the harbour fair'));
  await press(second, 'Publish…');
  await press(dialog(second), 'Publish my edits');
  await second.getByRole('alert').getByText('These edits cannot go live alone').waitFor();
  await expectAccessible(second);
  await submit(second, 'Cancel');

  await editor(second).fill(source('Hello from the harbour sale'));
  await press(second, 'Publish…');
  await submit(second, 'Publish my edits');
  expect(await site.html('/')).toContain('<p>Hello from the harbour</p>');
  await letGoLive(admin, (await site.get('/api/releases?status=scheduled')).items[0]);
  expect(await site.html('/')).toContain('<p>Hello from the harbour sale</p>');
});

it('lets an editor fix one paragraph of a scheduled page', async () => {
  const { site } = admin;
  await createArticleLayout(site);
  const { id } = await site.page('/news', 'article', { main: '<p>We ope</p><p>On Monday</p>' });
  await site.ok('patch', `/api/pages/${id}`, { contents: { main: '<p>We ope</p><p>On Sunday</p>' } });
  await site.ok('post', '/api/releases', { items: [{ type: 'page', id }], at: inHours(1) });

  const tab = await admin.open('editor', `/pages/${id}?placeholder=main`);
  await caretAfter(textBlock(tab, 'main'), 'We ope');
  await tab.keyboard.insertText('n');
  await button(tab, 'Publish…').click();
  await button(tab, 'Publish my edits').waitFor();
  await submit(tab, 'Publish my edits');
  expect(await site.html('/news')).toContain('<p>We open</p><p>On Monday</p>');
});

it('asks before a release, a move or a deletion overtakes scheduled work', async () => {
  const { site } = admin;
  await createArticleLayout(site);
  const schedule = async (path, changes) => {
    const { id } = await site.page(path, 'article', { main: '<p>Today</p>' });
    await site.ok('patch', `/api/pages/${id}`, changes);
    const items = [{ type: 'page', id }];
    await site.ok('post', '/api/releases', { name: 'Spring', items, at: inHours(1) });
    return { id, items };
  };
  const nextWeek = { contents: { main: '<p>Next week</p>' } };

  const { items } = await schedule('/news', nextWeek);
  const early = await site.ok('post', '/api/releases', { name: 'Early', items });
  const tab = await admin.open('editor', `/releases/${early.id}`);
  const visit = (path) => tab.goto(`${admin.app.adminOrigin}/admin${path}`);
  await tab.getByRole('button', { name: /^Publish/ }).click();
  await press(dialog(tab), 'Publish');
  await tab.getByLabel('Go ahead, and publish that work early').check();
  expect(await site.html('/news')).toContain('Today');
  await submit(tab, 'Publish');
  expect(await site.html('/news')).toContain('Next week');

  const choose = async ({ id }, name) => {
    await visit(`/pages/${id}`);
    await tab
      .getByRole('button', { name: /^More|^Actions/ })
      .first()
      .click();
    await tab.getByRole('menuitem', { name }).click();
  };
  await choose(await schedule('/old', { ...nextWeek, path: '/new' }), 'Move');
  await tab.getByLabel('Move the live addresses now').check();
  await press(dialog(tab), 'Move');
  await button(tab, 'Move anyway').waitFor();
  expect((await site.visit('/new')).status).toBe(404);
  await submit(tab, 'Move anyway');
  expect(await site.html('/new')).toContain('Today');

  const gone = await schedule('/gone', nextWeek);
  await choose(gone, 'Delete');
  await dialog(tab).getByText('Deleting it takes it out of that release').waitFor();
  await submit(tab, 'Delete');
  expect(await site.all('/api/trash')).toMatchObject([{ id: gone.id }]);
});

it('carries the values of a list and of its field when their names are edited, and offers that for an option', async () => {
  const { site } = admin;
  const { id } = await site.component(
    'crew',
    '{{#each props.people}}<p>{{role}}</p>{{/each}}<i>{{props.tone}}</i>',
    {
      properties: [
        { name: 'people', type: 'list', fields: [{ name: 'role' }] },
        { name: 'tone', type: 'choice', options: ['calm'] },
      ],
    },
  );
  await site.layout('site', documentOf('{{placeholder "main"}}'));
  await site.page('/', 'site', {
    main: { type: 'component', name: 'crew', properties: { people: [{ role: 'Pilot' }], tone: 'calm' } },
  });

  const tab = await admin.open('designer', `/components/${id}`);
  await press(tab, 'people List');
  const names = dialog(tab).getByLabel('Name', { exact: true });
  await names.first().fill('hands');
  await names.last().fill('job');
  await submit(tab, 'Save');
  expect(await sourceIn(tab)).toContain('{{#each props.hands}}<p>{{job}}</p>');
  expect(await site.html('/')).toContain('<p>Pilot</p><i>calm</i>');

  await press(tab, 'tone Choice');
  const options = tab.getByRole('combobox', { name: 'Options' });
  await options.press('Backspace');
  await options.pressSequentially('quiet,');
  await submit(tab, 'Save');
  await press(tab, 'Publish…');
  await press(dialog(tab), 'Publish anyway');
  await tab.getByRole('alert').getByText('Visitors would no longer see these values').waitFor();
  await press(dialog(tab), 'Rename everywhere');
  await publishNow(tab);
  expect(await site.html('/')).toContain('<p>Pilot</p><i>quiet</i>');
});
