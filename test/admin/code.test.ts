import { eventually, slots } from '../support/app.js';
import { withCode } from '../support/code.js';
import { choose } from './page-support.js';
import { dialog, documentOf, press, submit } from './studio-support.js';
import { useAdmin } from './support.js';

const admin = useAdmin(
  withCode({
    codeBehind: [
      { name: 'Contact', kind: 'page', handlers: ['send'] },
      { name: 'Frame', kind: 'layout' },
    ],
    routes: [{ name: 'ShopController.show', path: '/products/:id', layout: 'shop', placeholders: ['aside'] }],
  }),
);

it("makes a theme, and saves a page's code-behind and options beside someone else's", async () => {
  await admin.site.layout('plain', documentOf(slots('main')));
  const { id } = await admin.site.page('/contact', 'plain', {}, { options: { encoding: 'big5' } });
  const tab = await admin.open('designer', '/themes?new');
  await tab.getByRole('textbox', { name: 'Name' }).fill('dark');
  await tab.getByLabel('Stylesheets').fill('dark.css');
  await press(tab, 'Create');
  await dialog(tab).getByText('“dark.css” cannot be used.').waitFor();
  await tab.getByLabel('Stylesheets').fill('~/dark.css\n\n');
  await submit(tab, 'Create');
  await tab.getByRole('cell', { name: '~/dark.css' }).waitFor();

  await tab.goto(`${admin.app.origin}/admin/pages/${id}?tab=settings`);
  const picker = tab.getByLabel('Code-behind class');
  await picker.waitFor();
  expect(await picker.locator('option').allTextContents()).toEqual(['None', 'Contact']);
  await admin.site.ok('patch', `/api/pages/${id}`, { options: { session: 'none' } });
  await picker.selectOption('Contact');
  await tab.getByRole('group', { name: 'Handlers' }).getByText('send').waitFor();
  await tab.getByRole('combobox', { name: 'Theme' }).selectOption('dark');
  await tab.getByLabel('Request validation').selectOption('Off');
  await tab.getByLabel('Response encoding').selectOption('');

  await eventually(async () => {
    const { codeBehind, options } = await admin.site.get(`/api/pages/${id}`);
    expect([codeBehind, options]).toEqual([
      'Contact',
      { theme: 'dark', session: 'none', validateRequest: false },
    ]);
  });
});

it('shows the routes of a layout, and publishes past a stranded one only when told to', async () => {
  await admin.site.layout('shop', documentOf(slots('main', 'aside')));
  await admin.site.ok('patch', '/api/layouts/shop', { source: documentOf(slots('main')) });
  const tab = await admin.open('designer', '/layouts/shop');
  await tab.getByLabel('Code-behind class').selectOption('Frame');
  await choose(tab, 'Actions for shop', 'Used by');
  await dialog(tab).getByText('route ShopController.show').waitFor();
  await tab.keyboard.press('Escape');

  await press(tab, 'Publish…');
  await dialog(tab).getByText('What it puts in “aside” would be left out.').waitFor();
  expect(await tab.getByRole('button', { name: 'Publish now' }).isDisabled()).toBe(true);
  await tab.getByLabel('Go ahead, and leave out').check();
  await press(tab, 'Publish anyway');
  await submit(tab, 'Done');

  expect(await admin.site.get('/api/layouts/shop')).toMatchObject({
    status: 'published',
    codeBehind: 'Frame',
  });
});
