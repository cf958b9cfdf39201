import { eventually, fill, slots } from '../support/app.js';
import { dialog, documentOf, frame, press, publishNow, sourceIn, submit } from './studio-support.js';
import { expectAccessible, useAdmin } from './support.js';

const admin = useAdmin();

async function chooseAction(tab, layout, action) {
  await press(tab, `Actions for ${layout}`);
  await tab.getByRole('menuitem', { name: action }).click();
}

it('makes a nested layout without code, and serves a page with it', async () => {
  const { site } = admin;
  const tab = await admin.open('designer', '/layouts');
  await press(tab, 'New layout');
  await tab.getByRole('textbox', { name: 'Name' }).fill('no/slash');
  await tab.getByLabel('Make a sample page').uncheck();
  await press(tab, 'Create');
  await dialog(tab).getByRole('alert').waitFor();
  await tab.getByRole('textbox', { name: 'Name' }).fill('site');
  await submit(tab, 'Create');
  await tab.getByText('No page uses this yet').waitFor();

  await tab.getByRole('main').getByRole('link', { name: 'Layouts' }).click();
  await chooseAction(tab, 'site', 'New layout under this');
  await tab.getByRole('textbox', { name: 'Name' }).fill('grid');
  await tab.getByRole('radio', { name: 'From a number' }).click();
  await tab.getByLabel('Number of placeholders').fill('2');
  await expectAccessible(tab);
  await submit(tab, 'Create');
  await frame(tab).getByText('Number 2').waitFor();

  await press(tab, 'One more');
  await press(tab, 'Default content of the numbered placeholders');
  await tab.getByRole('textbox', { name: 'Default content' }).fill('Soon {{page.title}} {{{ \\');
  await expectAccessible(tab);
  await submit(tab, 'Save');
  await frame(tab).getByText('Soon {{page.title}} {{{ \\').waitFor();

  await press(tab, 'Add a placeholder');
  await tab.getByLabel('Name', { exact: true }).fill('intro');
  await tab.getByLabel('Where').selectOption('Before the numbered placeholders');
  await expectAccessible(tab);
  await submit(tab, 'Add');
  await press(tab, 'Publish…');
  await tab.getByText('The layout site is needed and not live yet').waitFor();
  await publishNow(tab);

  await site.page('/hello', 'grid', { intro: '<p>First</p>', ContentPlaceHolder3: '<p>Third</p>' });
  expect(await site.html('/hello')).toMatch(/<header>.*First.*Soon.*Soon.*Third.*<footer>/s);
});

it('moves a layout between parents, and rewrites its source to fit', async () => {
  const { site } = admin;
  await site.layout('site', documentOf(slots('top', 'body')));
  await site.layout('other', documentOf(slots('main')));
  await site.layout('news', documentOf('<p>{{placeholder "story"}}</p>'));
  await site.layout('brief', fill('story', 'x'), { parent: 'news' });
  const tab = await admin.open('designer', '/layouts/news');
  const moveTo = async (parent, explanation) => {
    await press(tab, 'Change the parent');
    await tab.getByLabel('Parent', { exact: true }).selectOption(parent);
    await tab.getByText(explanation).waitFor();
  };

  await moveTo('site', 'becomes content for the parent');
  const offered = await tab.getByLabel('Parent', { exact: true }).getByRole('option').allTextContents();
  expect(offered.slice(1)).toEqual(['other', 'site']);
  await submit(tab, 'Change the parent');
  expect(await sourceIn(tab)).toBe(`${fill('body', '\n<p>{{placeholder "story"}}</p>\n')}\n`);

  await press(tab, 'Add them…');
  await tab.getByLabel('Where').selectOption('In the parent’s top, in place of its default');
  await submit(tab, 'Add');
  await moveTo('other', 'Say where each of the others goes');
  await expectAccessible(tab);
  await submit(tab, 'Change the parent');
  expect((await sourceIn(tab)).match(/#content "\w+"/g)).toEqual(['#content "main"']);

  await moveTo('', 'put into a plain one');
  await submit(tab, 'Change the parent');
  const { parent, placeholders, source } = await site.get('/api/layouts/news');
  expect([parent, placeholders.length]).toEqual([null, 4]);
  expect(source).toMatch(/^<!doctype html>.*<body>\n<p>{{placeholder "story"}}<\/p>/s);
});

it('shows a chain 20 deep at tablet width, and renames, copies, unpublishes and deletes from the tree', async () => {
  const { site } = admin;
  await site.layout('level-1', slots('body'));
  for (let level = 2; level <= 20; level++)
    await site.layout(`level-${level}`, fill('body', slots('body')), { parent: `level-${level - 1}` });
  const page = await site.page('/deep', 'level-20');
  const tab = await admin.open('designer', '/layouts', { viewport: { width: 820, height: 1100 } });
  const tree = tab.getByRole('list', { name: 'Inheritance tree' });
  await tree.getByRole('link', { name: 'level-20' }).waitFor();
  expect(await tree.evaluate(({ scrollWidth, clientWidth }) => scrollWidth - clientWidth)).toBe(0);
  expect(await tree.getByText('0 pages, 1 in all').count()).toBe(19);
  await expectAccessible(tab);
  await press(tab, 'Hide 17 layouts under level-3');
  expect(await tree.getByRole('link').count()).toBe(3);
  await tab.getByLabel('Search layouts').fill('level-20');
  await tab.waitForURL(/q=level-20/);

  await chooseAction(tab, 'level-19', 'Used by');
  await dialog(tab).getByText('page, through level-20').waitFor();
  await submit(tab, 'Close');
  await chooseAction(tab, 'level-20', 'Delete');
  await press(tab, 'Delete');
  expect(await dialog(tab).getByRole('link', { name: '/deep' }).getAttribute('href')).toContain(page.id);
  await expectAccessible(tab);
  await submit(tab, 'Cancel');

  await site.ok('post', `/api/pages/${page.id}/unpublish`);
  await chooseAction(tab, 'level-20', 'Unpublish');
  await submit(tab, 'Unpublish');
  await tree.getByText('Draft').waitFor();
  await chooseAction(tab, 'level-20', 'Duplicate');
  await submit(tab, 'Duplicate');
  await press(tab, 'Make a sample page');
  await frame(tab).getByText('This is sample text').waitFor();
  await chooseAction(tab, 'level-20-copy', 'Rename');
  await tab.getByLabel('Name', { exact: true }).fill('spare');
  await submit(tab, 'Save');
  await tab.getByRole('heading', { name: 'spare' }).waitFor();

  await site.ok('delete', `/api/pages/${(await site.get('/api/layouts/spare/pages')).items[0].id}`);
  await chooseAction(tab, 'spare', 'Delete');
  await submit(tab, 'Delete');
  await tree.waitFor();
  await eventually(async () => expect(await tree.getByRole('link').count()).toBe(20));
});
