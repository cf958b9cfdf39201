import { CONTACT } from '../content/forms/support.js';
import { BYTES } from '../content/media/support.js';
import { button, choose, documentWith, submit } from './page-support.js';
import { expectAccessible, useAdmin } from './support.js';

const admin = useAdmin();

it('shows what uses an item where it is edited, and before it is deleted', async () => {
  const { site, app } = admin;
  await site.ok('patch', '/api/sites/default', { settings: { phone: '555 0100' }, themes: { dark: [] } });
  await site.layout(
    'site',
    documentWith(
      '{{#each (menu "main")}}{{/each}}{{site.settings.phone}}<main>{{placeholder "main"}}</main>',
    ),
  );
  const about = await site.page('/about', 'site');
  const menu = await site.ok('post', '/api/menus', { name: 'main', items: [{ page: about.id }] });
  const form = await site.ok('post', '/api/forms', {
    name: 'Contact',
    fields: CONTACT,
    successPage: about.id,
  });
  await site.ok('post', '/api/files?path=/prices.txt', Buffer.from('Prices'), BYTES);
  const main = [
    '<p><a href="/about">About</a> <a href="/prices.txt">Prices</a></p>',
    { type: 'form', form: form.id },
  ];
  await site.page('/news', 'site', { main }, { publish: false });
  const tab = await admin.open('administrator', `/pages/${about.id}`);
  const expectUsers = async (...names) => {
    const list = tab.getByRole('dialog').getByRole('list', { name: 'Used by' });
    await list.waitFor();
    expect(await list.getByRole('link').allTextContents()).toEqual(names);
  };
  const open = (path) => tab.goto(`${app.adminOrigin}/admin${path}`);

  await choose(tab, 'More actions', 'Used by');
  await expectUsers('Contact', 'main', '/news');
  await tab.getByRole('dialog').getByText('Draft only').waitFor();
  await tab.keyboard.press('Escape');
  await choose(tab, 'More actions', 'Delete');
  await expectUsers('Contact', 'main', '/news');
  await expectAccessible(tab);
  await submit(tab, 'Delete');

  await open(`/menus/${menu.id}`);
  await choose(tab, 'More actions', 'Used by');
  await expectUsers('site');
  await open(`/forms/${form.id}`);
  await choose(tab, 'More actions', 'Used by');
  await expectUsers('/news');
  await open('/files');
  await choose(tab, 'Actions for /prices.txt', 'Used by');
  await expectUsers('/news');
  await open('/settings');
  await button(tab, 'What uses value 1').click();
  await expectUsers('site');
});
