import { halves, upload } from '../content/media/support.js';
import { eventually, slots } from '../support/app.js';
import { dialog, press, submit } from './studio-support.js';
import { expectAccessible, useAdmin } from './support.js';

const admin = useAdmin();

const notice = (tab) => tab.getByRole('region', { name: /^Draft of/ });
const go = (tab, path) => tab.goto(`${admin.app.adminOrigin}/admin${path}`);
const expectDifference = (scope, removed, added) =>
  eventually(async () => {
    const lines = (tag) => scope.locator(tag).allTextContents();
    expect([await lines('del'), await lines('ins')]).toEqual([removed, added]);
  });

async function settle(tab, verb) {
  await press(notice(tab), verb);
  await notice(tab).waitFor({ state: 'detached' });
}

async function restoreFirst(tab) {
  await tab.getByRole('button', { name: /^Revision 1 / }).click();
  await tab.getByText('Restoring is live at once.').waitFor();
  await press(tab, 'Restore revision 1');
  await tab.getByText('Revision 1 is restored, and visitors see it now.').waitFor();
}

it("keeps a menu's draft from visitors and from a colleague's save, releases it, and restores the first version", async () => {
  const { site } = admin;
  const items = [{ label: 'Tides', url: 'https://tides.example' }];
  const { id } = await site.ok('post', '/api/menus', { name: 'footer', items });
  const labels = async (query = '') =>
    (await site.get(`/api/menus/footer${query}`)).items.map(({ label }) => label);
  const label = (tab) => tab.getByRole('textbox', { name: 'Label' });

  const ada = await admin.open('editor', `/menus/${id}`);
  await label(ada).fill('Tide tables');
  await press(ada, 'Save as draft');
  await notice(ada).getByText('This is the draft.').waitFor();
  await press(ada, 'Show changes');
  await expectDifference(
    notice(ada),
    ['Tides → https://tides.example'],
    ['Tide tables → https://tides.example'],
  );
  await expectAccessible(ada);
  expect(await labels()).toEqual(['Tides']);

  const ben = await admin.open('editor', `/menus/${id}`);
  await notice(ben).getByText('A draft is waiting.').waitFor();
  expect(await label(ben).inputValue()).toBe('Tides');
  expect(await ben.getByRole('button', { name: 'Save as draft' }).count()).toBe(0);
  await press(ben, 'Edit the draft');
  await notice(ben).getByText('This is the draft.').waitFor();
  await label(ben).fill('Tide tables 2030');
  await press(ben, 'Save the draft');
  await ben.getByText('Saved as a draft.').waitFor();

  // Ada has not seen Ben's edit, so she does not publish it.
  await press(notice(ada), 'Publish');
  await ada.getByText('Someone changed this draft meanwhile.').waitFor();
  expect([await labels(), await labels('?draft=true')]).toEqual([['Tides'], ['Tide tables 2030']]);

  await ben.getByRole('link', { name: 'Put in a release' }).click();
  await ben.getByRole('button', { name: 'Prepare 1 item' }).waitFor();
  await press(ben, 'Prepare 1 item');
  await ben.getByRole('button', { name: 'Show changes to footer' }).waitFor();
  await press(ben, 'Show changes to footer');
  await dialog(ben).locator('ins').getByText('2030').waitFor();
  await ben.keyboard.press('Escape');
  await press(ben, 'Publish now');
  await submit(ben, 'Publish');
  expect(await labels()).toEqual(['Tide tables 2030']);

  await ben.getByRole('link', { name: 'footer', exact: true }).click();
  await press(ben, 'History');
  await ben.getByRole('button', { name: /^Revision 1 / }).click();
  await expectAccessible(ben);
  await restoreFirst(ben);
  await eventually(async () => expect(await label(ben).inputValue()).toBe('Tides'));
  expect(await labels()).toEqual(['Tides']);
});

it('drafts a form, a theme and the settings, and lists the drafts for those who may publish them', async () => {
  const { site } = admin;
  await site.layout('site', slots('main'));
  const form = await site.ok('post', '/api/forms', {
    name: 'Contact',
    fields: [{ type: 'text', label: 'Name' }],
  });
  await site.ok('post', '/api/themes', { name: 'dark', stylesheets: ['~/a.css'] });
  const tab = await admin.open('administrator', `/forms/${form.id}`);
  await tab.getByLabel('Button text').fill('Post it');
  await press(tab, 'Save as draft');
  await notice(tab).waitFor();

  await go(tab, '/themes');
  await press(tab, 'Edit dark');
  await tab.getByRole('textbox', { name: 'Stylesheets' }).fill('~/b.css');
  await dialog(tab).getByText('Nothing on this site.').waitFor();
  await submit(tab, 'Save as draft');
  await press(tab, 'Edit the draft');
  expect(await tab.getByRole('textbox', { name: 'Stylesheets' }).inputValue()).toBe('~/b.css');
  await tab.getByRole('textbox', { name: 'Stylesheets' }).fill('~/c.css');
  await submit(tab, 'Save the draft');

  await go(tab, '/settings');
  await tab.getByLabel('Time zone').selectOption('Europe/Oslo');
  await press(tab, 'Save as draft');
  await press(tab, 'Show changes');
  await expectDifference(notice(tab), ['UTC'], ['Europe/Oslo']);
  await tab.getByLabel('Host names').fill('www.example.com');
  await press(tab, 'Save the draft');
  await tab.getByText('Host names cannot wait in a draft.').waitFor();
  await tab.getByLabel('Host names').fill('');
  expect(await site.get('/api/sites/default')).toMatchObject({
    timeZone: 'UTC',
    hosts: [],
    themes: { dark: ['~/a.css'] },
  });

  const editor = await admin.open('editor', '/releases/new');
  await editor.getByRole('checkbox', { name: /Contact/ }).waitFor();
  expect(await editor.getByRole('checkbox').count()).toBe(1);

  await go(editor, '/audit');
  await editor.getByText('edited the form Contact, as a draft').waitFor();

  await settle(tab, 'Publish');
  await go(tab, '/themes');
  await settle(tab, 'Publish');
  await go(tab, `/forms/${form.id}`);
  await settle(tab, 'Discard');
  expect(await site.get('/api/sites/default')).toMatchObject({
    timeZone: 'Europe/Oslo',
    themes: { dark: ['~/c.css'] },
  });
  expect(await site.get('/api/forms/Contact?draft=true')).toMatchObject({
    submitLabel: 'Send',
    status: 'published',
  });
});

it('drafts and restores the order of pages, by their paths', async () => {
  const { site } = admin;
  await site.layout('site', slots('main'));
  for (const path of ['/a', '/b']) await site.page(path, 'site');
  const order = async () => (await site.get('/api/pages/tree')).items.map(({ path }) => path);
  const tab = await admin.open('editor', '/pages');
  await press(tab, 'Order');
  await press(tab, 'Move /b up');
  await submit(tab, 'Save as draft');
  expect(await order()).toEqual(['/a', '/b']);

  await press(tab, 'Edit the draft');
  await dialog(tab).getByText('This is the draft.').waitFor();
  expect(await dialog(tab).getByRole('listitem').first().textContent()).toContain('/b');
  await press(dialog(tab), 'Publish');
  await eventually(async () => expect(await order()).toEqual(['/b', '/a']));
  await press(tab, 'History');
  await expectDifference(dialog(tab), ['By path'], ['/b\n/a']);
  await restoreFirst(tab);
  expect(await order()).toEqual(['/a', '/b']);
});

it('gives redirects, strings and files a history, and a way back from the trash', async () => {
  const { site } = admin;
  const tab = await admin.open('designer', '/redirects');
  await press(tab, 'New redirect');
  await tab.getByRole('textbox', { name: 'From' }).fill('/old');
  await dialog(tab).getByLabel(/^To/).fill('https://one.example/');
  await submit(tab, 'Save as draft');
  await notice(tab).waitFor();
  expect((await site.get('/api/redirects')).items).toMatchObject([{ status: 'draft' }]);
  await settle(tab, 'Publish');
  await press(tab, 'Edit /old');
  await dialog(tab).getByLabel(/^To/).fill('https://two.example/');
  await submit(tab, 'Save');
  await press(tab, 'History of /old');
  await expectDifference(dialog(tab), ['https://one.example/'], ['https://two.example/']);
  await restoreFirst(tab);
  await press(tab, 'Delete /old');
  await submit(tab, 'Delete');
  await go(tab, '/trash');
  await press(tab, 'Restore /old');
  await tab.getByText('is back, and live.').waitFor();
  expect((await site.get('/api/redirects')).items).toMatchObject([
    { to: 'https://one.example/', status: 'published' },
  ]);

  for (const text of ['One', 'Two', 'Three', 'Four'])
    await site.ok('post', '/api/strings', { locale: 'en', strings: { More: text } });
  await go(tab, '/releases');
  await press(tab, 'Show 3 more like it');
  expect(await tab.getByRole('link', { name: 'Translate strings into en' }).count()).toBe(4);
  await tab.getByLabel('Kind of item').selectOption('Redirects');
  await tab.getByRole('link', { name: 'Translate strings into en' }).first().waitFor({ state: 'detached' });

  await go(tab, '/strings');
  await press(tab, 'History of More');
  await restoreFirst(tab);
  await tab.getByLabel('Translation of More').fill('Five');
  await press(tab, 'Save as draft');
  await notice(tab).waitFor();
  expect((await site.get('/api/strings')).items).toMatchObject([{ translations: { en: 'One' } }]);

  await go(tab, '/files');
  for (const text of ['a', 'bbb']) {
    await tab
      .locator('input[type=file]')
      .first()
      .setInputFiles({ name: 'n.txt', mimeType: 'text/plain', buffer: Buffer.from(text) });
    await tab.getByLabel('Replace files').check();
    await submit(tab, 'Upload');
    await tab.getByRole('cell', { name: `${text.length} byte` }).waitFor();
  }
  await press(tab, 'Actions for /n.txt');
  await tab.getByRole('menuitem', { name: 'History' }).click();
  await dialog(tab).locator('ins').getByText('bytes').waitFor();
  await restoreFirst(tab);
  expect(await site.html('/n.txt')).toBe('a');

  await go(tab, '/audit');
  await tab.getByText('restored revision 1 of the string More (en)').waitFor();
  expect(await tab.getByRole('table').textContent()).not.toMatch(/ did \w+\./);
});

it('says in plain words what a rollback would break, and undoes that too when told to', async () => {
  const { site } = admin;
  await site.layout('site', slots('main'));
  await site.ok('post', '/api/themes', { name: 'dark', stylesheets: [] });
  const [release] = (await site.get('/api/releases')).items;
  const page = await site.page('/night', 'site', {}, { options: { theme: 'dark' } });
  await site.ok('patch', `/api/pages/${page.id}`, { options: { theme: null } });

  const tab = await admin.open('designer', `/releases/${release.id}`);
  await press(tab, 'Roll back');
  await press(dialog(tab), 'Roll back');
  await dialog(tab).getByText('take away something that is in use now').waitFor();
  await dialog(tab).getByRole('link', { name: 'Publish the page "/night"' }).waitFor();
  expect(await dialog(tab).textContent()).not.toContain('withLater');
  await expectAccessible(tab);
  await tab.getByLabel('Undo these later changes too').check();
  await submit(tab, 'Roll back');
  expect((await site.get('/api/themes')).items).toEqual([]);
  expect(await site.get(`/api/pages/${page.id}`)).toMatchObject({ status: 'draft' });
});

it('restores the details of a media file from its dialog', async () => {
  const tab = await admin.open('editor', '/media');
  await tab
    .locator('input[type=file]')
    .first()
    .setInputFiles({ name: 'menu.txt', mimeType: 'text/plain', buffer: Buffer.from('Soup') });
  const { id } = await eventually(async () => {
    const { items } = await admin.site.get('/api/media');
    expect(items).toHaveLength(1);
    return items[0];
  });
  await admin.site.ok('post', '/api/media-folders', { path: 'Print' });
  await admin.site.ok('patch', `/api/media/${id}`, { name: 'lunch.txt', folder: 'Print' });
  await admin.site.ok('patch', `/api/media/${id}?draft=true`, { name: 'dinner.txt' });
  await go(tab, `/media?file=${id}`);
  await notice(tab).waitFor();
  await settle(tab, 'Discard');
  await press(tab, 'History');
  await expectDifference(dialog(tab), ['menu.txt', 'Library'], ['lunch.txt', 'Print']);
  await restoreFirst(tab);
  await eventually(async () =>
    expect(await tab.getByRole('textbox', { name: 'Name' }).inputValue()).toBe('menu.txt'),
  );
  expect(await admin.site.get(`/api/media/${id}`)).toMatchObject({ name: 'menu.txt', folder: '' });
});

it('shows a moved focal point in percent', async () => {
  const { id } = await upload(admin.site, 'crane.jpg', await halves(80, 50).jpeg().toBuffer());
  await admin.site.ok('patch', `/api/media/${id}`, { focalPoint: { x: 20, y: 30 } });
  const tab = await admin.open('editor', `/media?file=${id}`);
  await press(tab, 'History');
  await expectDifference(
    dialog(tab),
    ['50% from the left, 50% from the top'],
    ['20% from the left, 30% from the top'],
  );
});

it('lists the waiting drafts by kind, status and name, a page at a time', async () => {
  const { site } = admin;
  await site.ok('post', '/api/menus', { name: 'live' });
  await site.ok('post', '/api/menus', { name: 'edited' });
  await site.ok('patch', '/api/menus/edited?draft=true', {
    items: [{ label: 'A', url: 'https://a.example' }],
  });
  await site.ok('post', '/api/themes?draft=true', { name: 'New_one', stylesheets: [] });
  await site.ok('post', '/api/menus?draft=true', { name: 'gone' });
  await site.ok('delete', '/api/menus/gone');
  const names = async (query) =>
    (await site.get(`/api/drafts?${query}`)).items.map(({ name }) => name).sort();
  expect(await names('')).toEqual(['New_one', 'edited']);
  expect([await names('type=menu'), await names('status=changed')]).toEqual([['edited'], ['edited']]);
  expect([await names('q=_'), await names('q=NEW'), await names('status=draft')]).toEqual(
    Array(3).fill(['New_one']),
  );
  const { items, next } = await site.get('/api/drafts?limit=1');
  expect([items[0].name, ...(await names(`cursor=${next}`))].sort()).toEqual(['New_one', 'edited']);
  expect((await site.refused('get', '/api/drafts?type=page')).code).toBe('invalid-request');
});
