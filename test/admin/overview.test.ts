import { eventually, slots } from '../support/app.js';
import { expectAccessible, useAdmin } from './support.js';

const admin = useAdmin();

it('shows what is waiting and what has happened, and offers a viewer nothing to change', async () => {
  const { site } = admin;
  await site.layout('plain', slots('main', 'aside'));
  const page = await site.page(
    '/hours',
    'plain',
    { aside: 'Closed on Mondays' },
    { title: 'Opening <hours>' },
  );
  await site.ok('patch', '/api/layouts/plain', { source: slots('main'), publish: true, allowUnplaced: true });
  await site.component('notice', 'Notice', { publish: false });
  for (const main of ['One', 'Two', 'Three'])
    await site.ok('patch', `/api/pages/${page.id}`, { contents: { main } });
  const items = [{ type: 'page', id: page.id }];
  const release = await site.ok('post', '/api/releases', {
    name: 'Summer hours',
    items,
    at: '2090-06-01T08:00:00Z',
  });

  const tried = await site.ok('post', '/api/releases', { name: 'A try', items });
  await site.ok('delete', `/api/releases/${tried.id}`);
  await site.layout('starter', slots('main'));

  const tab = await admin.open('administrator');
  const panel = (name) => tab.getByRole('region', { name });
  await panel('Not live yet').getByRole('link', { name: 'notice' }).waitFor();
  expect(await tab.getByRole('link', { name: 'Opening <hours>' }).getAttribute('href')).toBe(
    `/admin/pages/${page.id}`,
  );
  await panel('Unplaced content').getByRole('link', { name: 'aside' }).waitFor();
  await panel('Coming up').getByRole('link', { name: 'Summer hours' }).waitFor();
  await panel('Recent activity').getByText('Admin token published the layout plain').first().waitFor();
  expect(await panel('Recent activity').getByText('edited the page /hours').count()).toBe(1);
  expect(await panel('Recent activity').getByText('A try').count()).toBe(0);
  await expectAccessible(tab);
  await panel('Welcome').getByRole('button', { name: 'Hide this' }).click();
  await panel('Welcome').waitFor({ state: 'detached' });

  const viewer = await admin.open('viewer');
  await viewer
    .getByRole('region', { name: 'Coming up' })
    .getByRole('link', { name: 'Summer hours' })
    .waitFor();
  expect(await viewer.getByRole('link', { name: /New page|Make a release|notice/ }).count()).toBe(0);
  await viewer.goto(`${admin.app.origin}/admin/releases/${release.id}`);
  await viewer.getByRole('button', { name: 'Preview', exact: true }).waitFor();
  expect(await viewer.getByRole('button', { name: /Publish|schedule|Cancel/ }).count()).toBe(0);
});

it('goes anywhere from the command palette, by keyboard and by role', async () => {
  const layout = await admin.site.layout('harbour', slots('main'));
  const page = await admin.site.page('/visit', 'harbour', {}, { title: 'Harbour tours' });
  const search = async (tab, text, expected) => {
    await tab.getByRole('button', { name: 'Go to…' }).waitFor();
    await tab.keyboard.press('Control+k');
    await tab.getByRole('combobox', { name: 'Search pages and commands' }).fill(text);
    await eventually(async () =>
      expect(await tab.locator('[role="option"]').allTextContents()).toEqual(expected),
    );
  };

  const tab = await admin.open('designer', '/trash');
  await tab.getByRole('button', { name: 'Go to…' }).click();
  await tab.getByRole('option', { name: 'New layout' }).waitFor();
  await expectAccessible(tab);
  await tab.keyboard.press('Escape');
  await tab.locator('[aria-label="Go to…"]:focus').waitFor();

  await search(tab, 'harbour', ['harbour ', 'Harbour tours /visit']);
  await tab.keyboard.press('ArrowDown');
  await expectAccessible(tab);
  await tab.keyboard.press('Enter');
  await tab.waitForURL(new RegExp(`/pages/${page.id}`));
  await search(tab, 'harbour', ['harbour ', 'Harbour tours /visit']);
  await tab.keyboard.press('Enter');
  await tab.waitForURL(new RegExp(`/layouts/${layout.id}`));

  const editor = await admin.open('editor', '/trash');
  await search(editor, 'harbour', ['Harbour tours /visit']);
  await editor.keyboard.press('Enter');
  await editor.waitForURL(new RegExp(`/pages/${page.id}`));
  await search(editor, 'new', ['New page ', 'New form ', 'New menu ', 'New release ', 'New API token ']);
});

it('fits a phone, where the navigation opens over the screen', async () => {
  const { site } = admin;
  await site.layout('harbour-article', slots('main'));
  const page = await site.page('/visit', 'harbour-article', {}, { title: 'Harbour tours' });
  await site.component('opening-hours', 'Nine to five', { publish: false });
  const tab = await admin.open('administrator', '/pages?q=nothing', {
    viewport: { width: 375, height: 740 },
  });
  const goTo = async (name) => {
    await tab.getByRole('button', { name: 'Navigation' }).click();
    await tab.getByRole('dialog').getByRole('link', { name, exact: true }).click();
    await tab.getByRole('dialog').waitFor({ state: 'detached' });
  };
  /** Nothing lies beyond the right edge, and the text is not squeezed onto several lines. */
  const expectToFit = async (text, within = tab) => {
    const { height } = await within.getByText(text, { exact: true }).boundingBox();
    const beyond = await tab.locator('main').evaluate((main) => main.scrollWidth - main.clientWidth);
    expect({ text, beyond, isOneLine: height < 32 }).toEqual({ text, beyond: 0, isOneLine: true });
  };

  await tab.getByText('No page matches').waitFor();
  await goTo('Pages');
  await tab.getByRole('link', { name: 'Harbour tours' }).waitFor();
  expect(await tab.getByRole('searchbox').inputValue()).toBe('');
  await tab.getByRole('link', { name: 'Harbour tours' }).click();
  await expectToFit('Publish…');
  await goTo('Overview');
  await expectToFit('opening-hours', tab.getByRole('region', { name: 'Not live yet' }));
  await tab.getByRole('link', { name: 'Make a release' }).click();
  await expectToFit('opening-hours', tab.getByRole('table', { name: 'Unpublished changes' }));
  await expectAccessible(tab);
  await goTo('Components');
  await expectToFit('opening-hours', tab.getByRole('table', { name: 'Components' }));
  await tab.getByRole('link', { name: 'opening-hours' }).click();
  await expectToFit('Publish…');

  await tab.goto(`${admin.app.origin}/admin/releases/${page.id}`);
  await tab.getByText('There is no such release').waitFor();
  await tab.getByRole('link', { name: 'Back to Releases' }).click();
  await tab.getByRole('table', { name: 'Releases' }).waitFor();
});
