import { eventually, slots } from '../support/app.js';
import { dialog, editor, press, sourceIn, submit, typeAtEndOfLine } from './studio-support.js';
import { expectAccessible, useAdmin } from './support.js';

const admin = useAdmin();

const expectDifference = (tab, removed, added) =>
  eventually(async () => {
    const lines = (tag) => dialog(tab).locator(tag).allTextContents();
    expect([await lines('del'), await lines('ins')]).toEqual([removed, added]);
  });

it('compares any two revisions of a page in words, and restores one whose path is taken', async () => {
  const { site } = admin;
  await site.layout('site', slots('main'));
  await site.component('price', '{{props.amount}}', { properties: [{ name: 'amount' }] });
  const blocks = (time, amount, link = '/map') => ({
    main: [
      `<h2>Hours</h2><p>Open at ${time}, on <a href="${link}">the quay</a> &lt;b&gt;</p>`,
      { type: 'component', name: 'price', properties: { amount } },
    ],
  });
  const { id } = await site.page('/hours', 'site', blocks('nine', '10'));
  const save = (changes) => site.ok('patch', `/api/pages/${id}`, changes);
  await save({ path: '/open', contents: blocks('ten', '12'), publish: true });
  await save({ contents: blocks('ten', '12', '/directions') });
  await site.page('/hours', 'site');

  const tab = await admin.open('editor', `/pages/${id}`);
  await press(tab, 'History');
  await tab.getByRole('button', { name: /^Revision 2 Live/ }).waitFor();
  // Only a link differs from what is live, so the markup is shown.
  await dialog(tab).locator('ins mark').getByText('directions').waitFor();

  await tab.getByRole('button', { name: /^Revision 1 Was live/ }).click();
  await tab.getByLabel('Compare revision 1 with').selectOption('Revision 3, the draft');
  await expectDifference(
    tab,
    ['/hours', 'Open at nine, on the quay <b>', 'amount: 10'],
    ['/open', 'Open at ten, on the quay <b>', 'amount: 12'],
  );
  await press(tab, 'Restore revision 1');
  await tab.getByLabel('Restore at this path').fill('/old-hours');
  await expectAccessible(tab);
  await submit(tab, 'Restore revision 1');
  expect(await site.get(`/api/pages/${id}`)).toMatchObject({
    path: '/old-hours',
    revision: 4,
    status: 'changed',
  });
  expect(await site.html('/open')).toContain('Open at ten');

  // Restores fill the list, since saves that follow each other are not all kept.
  for (let count = 0; count < 49; count++) await site.ok('post', `/api/pages/${id}/revisions/4/restore`, {});
  const viewer = await admin.open('viewer', `/pages/${id}`);
  await press(viewer, 'History');
  await viewer.getByText('Restored from revision 1').waitFor();
  await viewer.getByText('What changed from revision 2 to revision 53').waitFor();
  await press(viewer, 'Show more');
  await viewer.getByRole('button', { name: /^Revision 1 / }).click();
  expect(await viewer.getByRole('button', { name: /^Restore/ }).count()).toBe(0);

  await tab.reload();
  await press(tab, 'History');
  await submit(tab, 'Discard the draft');
  expect(await site.get(`/api/pages/${id}`)).toMatchObject({ path: '/open', status: 'published' });
});

it('merges a clash in a source by hand and by keyboard, and shows the result in the history', async () => {
  const { site } = admin;
  const source = (first, second, last) =>
    [first, slots('main'), second, ...'abcdefghijkl'.split('').map((line) => `<p>${line}</p>`), last].join(
      '\n',
    );
  await site.layout('site', source('<h1>Harbour</h1>', '<p>Call us</p>', '<footer></footer>'));
  const tab = await admin.open('designer', '/layouts/site');
  await editor(tab).waitFor();

  await tab.context().setOffline(true);
  await typeAtEndOfLine(tab, 1, ' mine');
  await typeAtEndOfLine(tab, 3, ' mine');
  const theirs = source('<h1>The harbour</h1>', '<p>Write to us</p>', '<footer>Theirs</footer>');
  await site.ok('patch', '/api/layouts/site', { source: theirs });
  await tab.context().setOffline(false);

  const merged = tab.getByRole('textbox', { name: 'Source, merged' });
  await merged.waitFor();
  await tab.keyboard.type(' still typing');
  await expectAccessible(tab);
  await tab.getByRole('button', { name: 'Use their version of this part' }).first().press('Enter');
  await merged.press('Control+Home');
  await tab.keyboard.insertText('<!-- both -->');
  await tab.getByLabel('Keep theirs').check();
  await expectAccessible(tab);
  await tab.getByLabel('Merge', { exact: true }).check();
  await submit(tab, 'Save this version');

  const result = source(
    '<!-- both --><h1>The harbour</h1>',
    '<p>Call us</p> mine',
    '<footer>Theirs</footer>',
  );
  expect(await sourceIn(tab)).toBe(result);
  await press(tab, 'History');
  await tab.getByRole('button', { name: /^Revision 3 Draft/ }).waitFor();
  await tab.getByText('8 unchanged lines').waitFor();
  await expectAccessible(tab);
  expect((await site.get('/api/layouts/site')).source).toBe(result);
});
