import { eventually } from '../support/app.js';
import {
  complete,
  dialog,
  editor,
  frame,
  press,
  publishNow,
  sourceIn,
  submit,
  typeAtEndOfLine,
} from './studio-support.js';
import { expectAccessible, useAdmin } from './support.js';

const admin = useAdmin();

// Without an icon, a full browser asks the site for /favicon.ico and logs the 404.
const LAYOUT = `<!doctype html><html lang="en"><head><title>Harbour</title><link rel="icon" href="data:,">
<script type="module" src="{{asset "app.js"}}"></script>
</head><body><h1>Harbour</h1></body></html>`;

it('makes a stylesheet, loads it in a layout, and previews and publishes changes to it and to a module', async () => {
  const { site } = admin;
  const create = (name, source) => site.ok('post', '/api/assets', { name, source, publish: true });
  await create('words.js', 'export const word = "Ahoy";');
  await create('app.js', 'import { word } from "./words.js";\ndocument.body.append(word);');
  await site.layout('site', LAYOUT);
  await site.page('/', 'site');
  const tab = await admin.open('designer', '/assets');
  const expectColour = (scope, colour) =>
    eventually(async () =>
      expect(await scope.locator('h1').evaluate((h1) => globalThis.getComputedStyle(h1).color)).toBe(colour),
    );
  const goTo = async (name) => {
    await tab.keyboard.press('Control+k');
    await dialog(tab).getByRole('combobox').fill(name);
    await tab.getByRole('option', { name, exact: true }).click();
    await tab.getByRole('heading', { name, exact: true, level: 1 }).waitFor();
  };

  await press(tab, 'New asset');
  const buffer = Buffer.from('h1 {\n  color: rgb(200, 0, 0);\n}\n');
  await tab.locator('input[type=file]').setInputFiles({ name: 'site.css', mimeType: 'text/css', buffer });
  await submit(tab, 'Create');
  await tab.getByText('No page loads this yet').waitFor();
  await tab.reload();
  expect(await sourceIn(tab)).toBe(buffer.toString());

  await goTo('site');
  await typeAtEndOfLine(tab, 2, '<link rel="stylesheet" href="{{asset "s');
  await tab.keyboard.press('Control+Space');
  await complete(tab, 'site.css');
  await tab.keyboard.insertText('}}">');
  await expectColour(frame(tab), 'rgb(200, 0, 0)');
  await press(tab, 'Publish…');
  await dialog(tab).getByText('The asset site.css is needed and not live yet').waitFor();
  await publishNow(tab);

  await goTo('site.css');
  await editor(tab).fill('h1 { color: rgb(0, 0, 200); }');
  await expectColour(frame(tab), 'rgb(0, 0, 200)');
  await expectAccessible(tab);
  await press(tab, 'Publish…');
  await expectColour(frame(tab, 'Before publishing'), 'rgb(200, 0, 0)');
  await expectColour(frame(tab, 'After publishing'), 'rgb(0, 0, 200)');
  await press(tab, 'Cancel');

  await goTo('words.js');
  await editor(tab).fill('export const word = "Avast";');
  await frame(tab).getByText('Avast').waitFor();

  await goTo('site');
  await typeAtEndOfLine(tab, 3, ' ');
  await press(tab, 'Publish…');
  // In the same task as the click, so that a box which follows it a moment later always fails.
  const include = dialog(tab).getByLabel('Include the asset site.css');
  expect(await include.evaluate((box) => (box.click(), box.checked))).toBe(true);
  await publishNow(tab);

  await tab.getByRole('link', { name: 'Assets' }).click();
  await tab.getByRole('row', { name: /site\.css.*Stylesheet.*29 bytes.*Live/ }).waitFor();
  await tab.goto(admin.app.origin);
  await expectColour(tab, 'rgb(0, 0, 200)');
  await tab.getByText('Ahoy').waitFor();
});
