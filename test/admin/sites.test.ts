import { eventually } from '../support/app.js';
import { button, createArticleLayout, preview, submit } from './page-support.js';
import { expectAccessible, useAdmin } from './support.js';

const admin = useAdmin();

it('lets an administrator create a site, set it up and give people and tokens a role on it', async () => {
  const tab = await admin.open('administrator', '/sites');
  await tab.getByText('Any host that no other site has').waitFor();
  expect(await tab.getByRole('button', { name: 'switch site' }).count()).toBe(0);
  await tab.goto(`${admin.app.origin}/admin/sites?new=import`);
  await tab.getByLabel('Name', { exact: true }).fill('Café Shop');
  await tab.getByLabel('Host names').fill('https://shop.test');
  await button(tab, 'Create').click();
  await tab.getByText('“https://shop.test” cannot be used').waitFor();
  await tab.getByLabel('Host names').fill('shop.test');
  await button(tab, 'Create').click();
  await tab.waitForURL(/sites\/cafe-shop\/imports$/);
  await tab.getByRole('link', { name: 'Overview' }).click();
  await tab.getByText('The site “Café Shop” has no pages yet').waitFor();

  await tab.getByRole('link', { name: 'Site settings' }).click();
  await tab.getByLabel('Time zone').selectOption('Europe/Oslo');
  for (const language of ['portuguese', 'pt_br']) {
    await tab.getByLabel('Language to add').fill(language);
    await tab.keyboard.press('Enter');
  }
  await tab.getByLabel('Portuguese (Brazil) falls back to').selectOption('Portuguese');
  await tab.getByLabel('Portuguese is the default').check();
  await button(tab, 'Add a value').click();
  await tab.getByLabel('Name of value 1').fill('phone');
  await tab.getByLabel('Value 1', { exact: true }).fill('555 0100');
  await tab.getByLabel('Rules for robots.txt').fill('Disallow: /cart');
  await admin.site.ok('patch', '/api/sites/cafe-shop', {
    origin: 'https://shop.test',
    robots: 'Disallow: /',
  });
  await button(tab, 'Save').click();
  await tab.getByText('Someone changed the rules for robots meanwhile').waitFor();
  await expectAccessible(tab);
  await button(tab, 'Save').click();
  await tab.getByText('The settings are saved').waitFor();
  expect(await admin.site.get('/api/sites/cafe-shop')).toMatchObject({
    hosts: ['shop.test'],
    origin: 'https://shop.test',
    timeZone: 'Europe/Oslo',
    locales: ['en', 'pt', 'pt-BR'],
    defaultLocale: 'pt',
    fallbacks: { 'pt-BR': 'pt' },
    settings: { phone: '555 0100' },
    robots: 'Disallow: /cart',
  });
  expect(await admin.site.get('/api/sites/default')).toMatchObject({ version: 1 });

  await tab.getByRole('link', { name: 'Users' }).click();
  await button(tab, 'Invite someone').click();
  await tab.getByLabel('Email').fill('shop@example.com');
  await tab.getByLabel('Role on Café Shop', { exact: true }).selectOption('Designer');
  await tab.getByLabel('Add a site').selectOption('Masterpage');
  await expectAccessible(tab);
  await button(tab, 'Make the invitation').click();
  await button(tab, 'Done').click();
  await tab.getByRole('cell', { name: 'Designer on Café Shop Editor on Masterpage' }).waitFor();

  await tab.getByRole('link', { name: 'API tokens' }).click();
  await button(tab, 'New token').click();
  await tab.getByRole('textbox', { name: 'Name' }).fill('Stock');
  await button(tab, 'Create').click();
  await button(tab, 'Done').click();
  await tab.getByRole('cell', { name: 'Viewer on Café Shop' }).waitFor();

  await tab.getByRole('link', { name: 'Audit log' }).click();
  await tab.getByText('Only for Café Shop').waitFor();
  await tab.getByLabel('Site', { exact: true }).selectOption('Masterpage');
  await tab.getByText('Nothing matches these filters').waitFor();
});

it('takes a member of two sites to one of them, and keeps two tabs on two sites apart', async () => {
  const [blog, shop] = [await admin.app.newSite({ name: 'Blog' }), await admin.app.newSite({ name: 'Shop' })];
  for (const [site, title] of [
    [admin.site, 'Default home'],
    [blog, 'Blog home'],
    [shop, 'Shop home'],
  ]) {
    await createArticleLayout(site);
    site.home = await site.page('/', 'article', { main: `Text of ${title}` }, { title });
  }
  const tab = await admin.open({ [blog.key]: 'viewer', [shop.key]: 'administrator' }, '/pages');
  await tab.getByText('Blog home').waitFor();
  expect(new URL(tab.url()).pathname).toBe(`/admin/sites/${blog.key}/pages`);
  expect(await button(tab, 'New page').count()).toBe(0);
  const second = await tab.context().newPage();
  await second.goto(tab.url());

  await button(tab, 'Blog: switch site').click();
  await tab.getByRole('menu').waitFor();
  expect(await tab.getByRole('menuitem').count()).toBe(2);
  await expectAccessible(tab);
  await tab.getByRole('menuitem', { name: 'Shop' }).click();
  await button(tab, 'New page').click();
  await tab.getByLabel('Title').fill('Prices');
  await submit(tab, 'Create');
  await eventually(async () => expect(await shop.all('/api/pages')).toHaveLength(2));
  await second.getByText('Blog home').click();
  await preview(second).getByText('Text of Blog home').waitFor();
  expect(await second.getByRole('link', { name: 'Live site' }).getAttribute('href')).toContain(blog.host);
  expect([await blog.all('/api/pages'), await admin.site.all('/api/pages')]).toMatchObject([
    { length: 1 },
    { length: 1 },
  ]);

  await tab.getByRole('link', { name: 'Site settings' }).click();
  expect(await tab.getByLabel('Host names').isEditable()).toBe(false);
  expect(await tab.getByRole('link', { name: /^(Users|Sites)$/ }).count()).toBe(0);
  await tab.goto(`${admin.app.origin}/admin/sites/default/pages`);
  await tab.getByText('There is no site “default”, or you have no role on it').waitFor();
});
