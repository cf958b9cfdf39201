import { eventually } from '../support/app.js';
import { button, documentWith, section, submit } from './page-support.js';
import { expectAccessible, useAdmin } from './support.js';

const admin = useAdmin();

const field = (scope, name) => scope.getByRole('textbox', { name, exact: true });
const goTo = (tab, name) => tab.getByRole('link', { name, exact: true }).click();
const expectLive = (path, text) =>
  eventually(async () => expect(await admin.site.html(encodeURI(path))).toContain(text));

it('lets an editor order pages, build a menu, redirect, translate, fill fields and try a search', async () => {
  const { site } = admin;
  await site.ok('patch', '/api/sites/default', { locales: ['en', 'de'] });
  const links = (call) => `{{#each (${call})}}{{label}}({{#each children}}{{url}}{{/each}}) {{/each}}`;
  const body = `<p>tree ${links('menu')}</p><p>foot ${links('menu "foot"')}</p><p>{{t "By"}} {{page.fields.author}}</p>
    <main>{{placeholder "main"}}</main><aside>{{placeholder "aside" inherit=true}}</aside>`;
  await site.layout('site', documentWith(body));
  await site.page('/', 'site', { aside: '<p>From the top</p>' }, { title: 'Home' });
  const about = await site.page('/about', 'site', { main: '<p>Our ferries & cafés</p>' }, { title: 'About' });
  await site.page('/times', 'site', {}, { title: 'Times' });

  const tab = await admin.open('designer', '/layouts/site');
  await button(tab, 'Add a field').click();
  await field(tab.getByRole('dialog'), 'Name').fill('author');
  await submit(tab, 'Add');
  await eventually(async () => expect((await site.get('/api/layouts/site')).fields).toHaveLength(1));
  await site.ok('post', '/api/layouts/site/publish');

  await goTo(tab, 'Pages');
  await button(tab, 'Order').click();
  await button(tab, 'Move /times up').click();
  await expectAccessible(tab);
  await submit(tab, 'Save the order');
  await expectLive('/', 'tree Times() About() ');

  await goTo(tab, 'Menus');
  await button(tab, 'New menu').click();
  await field(tab, 'Name').fill('foot');
  await submit(tab, 'Create');
  for (const address of ['abo', 'https://example.com']) {
    await button(tab, 'Add an item').click();
    await tab.getByRole('combobox', { name: 'Link' }).last().fill(address);
    if (address === 'abo') await tab.getByRole('option', { name: 'About /about' }).click();
  }
  await button(tab, 'Add an item').click();
  await tab.getByRole('group', { name: 'Item 3' }).locator('input:focus').waitFor();
  await button(tab, 'Remove').last().click();
  await button(tab, 'Save').click();
  await tab.getByRole('group', { name: 'Item 2' }).getByText('needs a label').waitFor();
  await expectAccessible(tab);
  await field(tab, 'Label').last().fill('Away');
  await button(tab, 'Put under the one above').last().click();
  await site.ok('patch', '/api/menus/foot', { items: [{ label: 'Theirs' }] });
  await button(tab, 'Save').click();
  await button(tab, 'Save mine over theirs').click();
  await tab.getByText('Visitors see the menu now').waitFor();
  await expectLive('/', 'foot About(https://example.com) ');

  await goTo(tab, 'Redirects');
  await button(tab, 'Import CSV').click();
  const buffer = Buffer.from('from;to\r\n/caf\xe9;/about', 'latin1');
  await tab.locator('input[type=file]').setInputFiles({ name: 'old.csv', mimeType: 'text/csv', buffer });
  await tab.getByLabel('Saved as').selectOption('windows-1252');
  await tab.getByText('1 new redirect').waitFor();
  await submit(tab, 'Import');
  await button(tab, 'Edit /café').click();
  await tab.getByLabel('Permanent').uncheck();
  await submit(tab, 'Save');
  await expectAccessible(tab);
  expect(await site.visit('/caf%C3%A9')).toMatchObject({ status: 302, headers: { location: '/about' } });

  await goTo(tab, 'Strings');
  await field(tab, 'Translation of By').fill('Von');
  await tab.keyboard.press('Control+s');
  await tab.getByText('Visitors see the strings now').waitFor();

  await goTo(tab, 'Site search');
  await tab.getByRole('searchbox', { name: 'Search the live site' }).fill('ferry');
  expect(await tab.locator('mark').innerText()).toBe('ferries');
  await goTo(tab, 'About');
  await section(tab, 'aside').getByText('Inherited').waitFor();
  await tab.getByRole('tab', { name: 'Settings' }).click();
  await field(tab, 'Author').fill('The desk');
  await field(tab, 'Name in menus').fill('Us');
  await field(tab, 'Canonical address').fill('half');
  await tab.getByLabel('Hide from search').check();
  await expectAccessible(tab);
  await button(tab, 'Translate into German').click();
  await field(tab.getByRole('dialog'), 'Title').fill('Über uns');
  await submit(tab, 'Create the draft');
  await tab.getByRole('heading', { name: 'Über uns' }).waitFor();
  expect(await site.get(`/api/pages/${about.id}`)).toMatchObject({
    menuTitle: 'Us',
    noIndex: true,
    canonical: null,
  });
  await button(tab, 'Publish…').click();
  await submit(tab, 'Publish now');
  await expectLive('/de/über-uns', '<p>Von The desk</p>');
});
