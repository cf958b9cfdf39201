import { eventually, fill, slots } from '../support/app.js';
import {
  complete,
  dialog,
  documentOf,
  editor,
  expectActiveLine,
  frame,
  press,
  sourceIn,
  submit,
  typeAtEndOfLine,
} from './studio-support.js';
import { expectAccessible, useAdmin } from './support.js';

const admin = useAdmin();

const SITE = documentOf('{{placeholder "body"}}\n{{#placeholder "footer"}}<p>Old footer</p>{{/placeholder}}');
const NEWS = `${fill('body', '\n<h1>News</h1>\n<main>{{placeholder "main"}}</main>\n')}\n`;

const savedSource = async (name) => (await admin.site.get(`/api/layouts/${name}`)).source;
const expectSaved = (name, text) => eventually(async () => expect(await savedSource(name)).toContain(text));

beforeEach(async () => {
  await admin.site.layout('site', SITE);
  await admin.site.layout('news', NEWS, { parent: 'site' });
  await admin.site.page('/crane', 'news', { main: '<p>A new crane</p>' }, { title: 'Crane' });
});

it('marks an error on its line, keeps it past a closed tab, and completes names', async () => {
  const properties = [{ name: 'tone', type: 'choice', options: ['calm', 'loud'] }];
  await admin.site.component('notice', '<p>Be {{props.tone}}</p>', { properties });
  const first = await admin.open('designer', '/layouts/news');
  await typeAtEndOfLine(first, 2, '{{page.titel}}');
  await first.getByRole('alert').getByText('Did you mean "title"?').waitFor();
  expect((await first.locator('.cm-lintRange-error').allTextContents()).join('')).toContain('page.titel');
  await expectAccessible(first);

  const [tab, address] = [await first.context().newPage(), first.url()];
  await first.close();
  await tab.goto(address);
  await press(tab, 'Go to line 2');
  await expectActiveLine(tab, '<h1>News</h1>{{page.titel}}');
  expect(await savedSource('news')).toBe(NEWS);
  await press(tab, 'Discard…');
  await submit(tab, 'Discard');
  expect(await sourceIn(tab)).toBe(NEWS);

  const typeAndComplete = async (text, ...labels) => {
    await tab.keyboard.type(text);
    for (const label of labels) await complete(tab, label);
  };
  await typeAtEndOfLine(tab, 2, ' ');
  await typeAndComplete('{{upp', 'upper');
  await typeAndComplete(' pa', 'page', 'title');
  await typeAndComplete('}}{{#if (filled "', 'main');
  await typeAndComplete(')}}{{comp', 'component', 'notice');
  await typeAndComplete(' t', 'tone', 'loud');
  await typeAndComplete('}}{{/', 'if');
  await tab.keyboard.press('Control+End');
  await typeAndComplete('{{#con', 'content', 'footer');
  await typeAndComplete('}}Own footer{{/', 'content');

  await expectSaved(
    'news',
    '{{upper page.title}}{{#if (filled "main")}}{{component "notice" tone="loud"}}{{/if}}',
  );
  await frame(tab).getByText('Own footer').waitFor();
  expect(await frame(tab).locator('body').innerText()).toMatch(/CRANE\s+Be loud/);
  expect(await admin.site.html('/crane')).toContain('Old footer');
});

it('goes from the wireframe to the source, and edits a default and a name there', async () => {
  await admin.site.page('/ferry', 'news', { main: '<p>The ferry is late</p>' }, { title: 'Timetable' });
  const tab = await admin.open('designer', '/layouts/news');
  await tab.getByRole('combobox', { name: 'Page to preview' }).fill('timet');
  await tab.getByRole('option', { name: 'Timetable' }).click();
  await frame(tab).getByText('The ferry is late').waitFor();

  await tab.getByTitle('Phone').click();
  await tab.getByText('Wireframe').click();
  await frame(tab).getByRole('button', { name: 'news › main' }).click();
  await expectActiveLine(tab, '{{placeholder "main"}}');
  const legend = tab.getByRole('list', { name: 'Declared by' }).getByRole('listitem');
  expect(await legend.allTextContents()).toEqual(['site', 'news']);
  await expectAccessible(tab);
  await frame(tab).getByRole('button', { name: 'site › footer' }).click();
  await expectActiveLine(tab, '{{#placeholder "footer"}}');
  expect(tab.url()).toContain('line=6');

  await press(tab, 'Default content of footer');
  await dialog(tab).getByText('Code').click();
  await tab.getByRole('textbox', { name: 'Default content' }).fill('<p>{{site.nmae}}</p>');
  await press(tab, 'Save');
  await dialog(tab).getByRole('alert').getByText('Did you mean "name"?').waitFor();
  await tab.getByRole('textbox', { name: 'Default content' }).fill('<p>Under {{page.title}}</p>');
  await submit(tab, 'Save');
  await frame(tab).getByText('Under Timetable').waitFor();
  const edited = SITE.replace('Old footer', 'Under {{page.title}}');
  expect(await savedSource('site')).toBe(edited);

  const served = await admin.site.html('/crane');
  await press(tab, 'Rename body');
  await tab.getByLabel('Name', { exact: true }).fill('middle');
  await submit(tab, 'Rename');
  expect(await sourceIn(tab)).toBe(edited.replace('"body"', '"middle"'));
  expect(await savedSource('news')).toContain('{{#content "middle"}}');

  await editor(tab).fill(edited.replace('"body"', '"centre"'));
  await tab.getByRole('group', { name: 'Suggested renames' }).waitFor();
  await press(tab, 'Publish…');
  await press(dialog(tab), 'Rename everywhere');
  await expectSaved('news', '{{#content "centre"}}');
  expect(await admin.site.html('/crane')).toBe(served);
});

it('tells the lifecycle of a page with 1,000 placeholders in a few lines', async () => {
  await admin.site.layout('wall', fill('main', `{{placeholders}}${slots('end')}`), {
    parent: 'news',
    placeholderCount: 1000,
  });
  await admin.site.page('/wall', 'wall', { ContentPlaceHolder7: '<p>Seven</p>' });
  const tab = await admin.open('designer', '/layouts/wall?drawer=trace');

  await tab.getByText('wall registers 1,001 placeholders').waitFor();
  const lines = await dialog(tab).getByRole('listitem').allInnerTexts();
  expect(lines.slice(0, 4)).toEqual(['The page', 'wall', 'news', 'site']);
  expect(lines.join()).toContain('wall builds ContentPlaceHolder7 from the page');
  expect(lines.length).toBeLessThan(60);
  await expectAccessible(tab);
});

it('merges two designers’ work on one source, asks about a clash, and restores from the history', async () => {
  const [one, two] = [
    await admin.open('designer', '/layouts/site'),
    await admin.open('designer', '/layouts/site'),
  ];
  await editor(two).waitFor();
  await typeAtEndOfLine(one, 1, '<!-- first -->');
  await expectSaved('site', 'first');
  await typeAtEndOfLine(two, 5, 'second');
  await expectSaved('site', 'second');
  expect(await savedSource('site')).toContain('first');

  await typeAtEndOfLine(one, 5, 'third');
  await dialog(one).getByText('Someone else changed this too').waitFor();
  await eventually(async () => expect(await dialog(one).innerText()).toMatch(/second[^]*third/));
  await submit(one, 'Save this version');
  await expectSaved('site', 'third');

  await press(one, 'History');
  await dialog(one).getByText('Revision 1').first().click();
  await submit(one, 'Restore revision 1');
  expect(await sourceIn(one)).toBe(SITE);
});
