import { eventually } from '../support/app.js';
import {
  button,
  caretAfter,
  choose,
  createArticleLayout,
  documentWith,
  expectContents,
  html,
  preview,
  section,
  submit,
  textBlock,
} from './page-support.js';
import { expectAccessible, useAdmin } from './support.js';

const admin = useAdmin();

beforeEach(() => createArticleLayout(admin.site));

it('takes a page from its title to the live site, and off again', async () => {
  const { site } = admin;
  await site.component('card', '<pre>{{props.text}}</pre>{{json props}}', {
    properties: [
      { name: 'text', required: true },
      { name: 'price', type: 'number' },
      { name: 'open', type: 'boolean' },
      { name: 'day', type: 'date' },
      { name: 'tone', type: 'choice', options: ['calm', 'loud'] },
      { name: 'tags', type: 'list' },
      { name: 'links', type: 'list', fields: [{ name: 'address', type: 'url' }] },
    ],
  });
  const tab = await admin.open('editor', '/pages');
  await tab.getByText('No pages yet').waitFor();
  await button(tab, 'New page').click();
  await tab.getByLabel('Title').fill('Ål & Øl i 港');
  expect(await tab.getByRole('textbox', { name: 'Path' }).inputValue()).toBe('/ål-øl-i-港');
  await expectAccessible(tab);
  await submit(tab, 'Create');
  const [{ id }] = await site.all('/api/pages');

  await button(tab, 'footer Default showing').waitFor();
  await button(tab, 'head Empty').click();
  await section(tab, 'head').getByText('The preview has no place for this').waitFor();
  await button(preview(tab), 'main').click();
  await button(section(tab, 'main'), 'Add a component').click();
  await tab.getByRole('menuitem', { name: 'card' }).click();
  await button(tab, 'Add text').click();
  await tab.locator('[contenteditable]:focus').waitFor();
  await tab.keyboard.type('## Tides\nHigh at noon');
  const text = html('<h2>Tides</h2><p>High at noon</p>');
  await expectContents(site, id, { main: [{ type: 'component', name: 'card', properties: {} }, text] });
  await preview(tab).getByText('High at noon').waitFor();

  await button(tab, 'Publish…').click();
  await tab.getByText('card, block 1 of main: Needs Text').waitFor();
  expect(await button(tab, 'Publish now').isDisabled()).toBe(true);
  await submit(tab, 'Cancel');
  const card = tab.getByRole('listitem', { name: 'card, block 1 of main' });
  await card.getByRole('textbox', { name: 'Text' }).fill('one\ntwo');
  await card.getByLabel('Price').pressSequentially('-1.05');
  await card.getByLabel('Open').check();
  await card.getByLabel('Day').fill('2030-01-31');
  await card.getByLabel('Tone').selectOption('loud');
  for (const [index, tag] of ['b', 'a'].entries()) {
    await button(card, 'Add to Tags').click();
    await card.getByRole('textbox', { name: `Tags ${index + 1}` }).fill(tag);
  }
  await button(card, 'Move up: Tags 2').click();
  await button(card, 'Add to Links').click();
  await card.getByLabel('Address').fill('/berths');
  await expectAccessible(tab);
  await tab.getByLabel('Title').fill('Tides');
  await tab.getByRole('tab', { name: 'Settings' }).click();
  await expectAccessible(tab);

  await button(tab, 'Preview link').click();
  await button(tab, 'Make a link').click();
  const link = new URL(await tab.getByRole('textbox', { name: 'Link' }).inputValue());
  await expectAccessible(tab);
  expect(await site.html(link.pathname + link.search)).toContain('High at noon');
  await tab.keyboard.press('Escape');
  await button(tab, 'Publish…').click();
  await submit(tab, 'Publish now');
  const { pathname } = new URL(
    await tab.getByRole('link', { name: 'Open the live page' }).getAttribute('href'),
    admin.app.origin,
  );
  expect(await site.html(pathname)).toMatch(/<title>Tides<[^]*<pre>one\ntwo<\/pre>[^]*High at noon/);
  const properties = {
    text: 'one\ntwo',
    price: -1.05,
    open: true,
    day: '2030-01-31',
    tone: 'loud',
    tags: ['a', 'b'],
    links: [{ address: '/berths' }],
  };
  await expectContents(site, id, { main: [{ type: 'component', name: 'card', properties }, text] });

  await choose(tab, 'More actions', 'Unpublish');
  await tab.getByLabel('Unpublish later').check();
  await tab.getByLabel('Comes off the site').fill('2099-01-31T09:00');
  await expectAccessible(tab);
  await submit(tab, 'Schedule');
  await tab.getByText(/Comes off the site on .*2099/).waitFor();
  await button(tab, 'Cancel the schedule').click();
  await tab.getByText(/Comes off the site on/).waitFor({ state: 'detached' });
  expect(await site.all('/api/releases?status=scheduled')).toEqual([]);
  await choose(tab, 'More actions', 'Unpublish');
  await submit(tab, 'Unpublish now');
  expect((await site.visit(pathname)).status).toBe(404);
});

it('puts the caret in the words that were clicked, in a block added midway, and in a blank page', async () => {
  const lines = Array.from({ length: 8 }, (_, index) => html(`<p>Line ${index}</p>`));
  const blocks = [html('<p>Ebb</p>'), ...lines, html('<p>Ebb</p>')];
  const { id } = await admin.site.page('/tides', 'article', { main: blocks });
  // Wide enough for a preview that is not scaled, which the mouse can be aimed into.
  const tab = await admin.open('editor', `/pages/${id}`, { viewport: { width: 1000, height: 700 } });

  await button(preview(tab), 'main').waitFor();
  const { x, y, height } = await preview(tab).getByText('Ebb').last().boundingBox();
  await tab.mouse.click(x + 1, y + height / 2);
  await textBlock(tab, 'main', 10).and(tab.locator(':focus')).waitFor();
  await tab.keyboard.type('Low ');
  await expectContents(admin.site, id, { main: blocks.with(9, html('<p>Low Ebb</p>')) });

  await button(tab, 'main 10 blocks').click();
  await button(tab, 'Text Line 4').click();
  await eventually(async () => expect((await textBlock(tab, 'main', 6).boundingBox()).y).toBeLessThan(250));
  await choose(tab, 'Actions for Text, block 6 of main', 'Add a block below');
  await tab.locator('[aria-label="Add text"]:focus').press('Enter');
  await textBlock(tab, 'main', 7).and(tab.locator(':focus')).waitFor();

  const blank = await admin.site.page('/blank', 'article');
  await tab.getByText('Draft saved').waitFor();
  await tab.goto(`${admin.app.origin}/admin/pages/${blank.id}`);
  await button(tab, 'Start writing').click();
  await textBlock(tab, 'main').and(tab.locator(':focus')).waitFor();

  const edge = tab.getByRole('separator', { name: 'Room for the page' });
  await edge.hover();
  await tab.mouse.down();
  await tab.mouse.move(320, 350, { steps: 3 });
  await tab.mouse.up();
  await eventually(async () => expect((await edge.boundingBox()).x).toBeLessThan(400));
});

it('moves blocks by pointer, keyboard and menu, and brings back what was removed', async () => {
  const [a, b, c] = ['a', 'b', 'c'].map((letter) => html(`<p>${letter}</p>`));
  const code = { type: 'template', source: '<p>{{page.title}}</p>' };
  const { id } = await admin.site.page('/tides', 'article', { main: [a, b, code], aside: [c] });
  const expectDraft = (contents) => expectContents(admin.site, id, contents);
  const tab = await admin.open('editor', `/pages/${id}`);
  const drag = async (block, target, depth) => {
    await button(tab, `Move ${block}`).hover();
    await tab.mouse.down();
    const { x, y, width, height } = await target.boundingBox();
    await tab.mouse.move(x + width / 2, y + height * depth, { steps: 8 });
    await tab.locator('[data-drop]').waitFor({ state: 'attached' });
    await tab.mouse.move(x + width / 3, y + height * depth, { steps: 2 });
    await tab.mouse.up();
  };

  await drag('Text, block 1 of main', tab.getByRole('listitem', { name: 'Text, block 2 of main' }), 0.8);
  await expectDraft({ main: [b, a, code], aside: [c] });
  await drag('Template, block 3 of main', section(tab, 'footer'), 0.5);
  await expectDraft({ main: [b, a], aside: [c], footer: [code] });

  await button(tab, 'Move Text, block 1 of main').focus();
  for (let step = 0; step < 3; step++) await tab.keyboard.press('ArrowDown');
  await tab.getByText('Now block 2 of aside.').waitFor();
  await expectDraft({ main: [a], aside: [c, b], footer: [code] });
  await choose(tab, 'Actions for Text, block 1 of aside', 'Move to main');
  await choose(tab, 'Actions for Text, block 1 of main', 'Remove');
  await expectDraft({ main: [c], aside: [b], footer: [code] });
  await button(tab, 'Undo').click();
  await expectDraft({ main: [a, c], aside: [b], footer: [code] });

  await button(tab, 'footer 1 block').click();
  await tab.getByText('Only a designer can change a template block.').waitFor();
  expect(await button(tab, 'Add a template').count()).toBe(0);
  await button(tab, 'Remove all blocks here').click();
  await submit(tab, 'Remove');
  await preview(tab).getByText('Default footer').waitFor();
  await button(tab, 'Show nothing here').click();
  await expectDraft({ main: [a, c], aside: [b], footer: [] });
});

it('switches layout with a mapping, keeps the rest in the tray, and asks before publishing without it', async () => {
  const { site } = admin;
  await site.layout('columns', documentWith('{{placeholder "left"}}|{{placeholder "right"}}'), {
    publish: false,
  });
  const { id } = await site.page('/tides', 'article', { main: 'one', aside: 'two', footer: 'three' });
  const tab = await admin.open('designer', `/pages/${id}?drawer=layout`);
  const dialog = tab.getByRole('dialog');

  await dialog.getByLabel('Layout').selectOption('columns (not published)');
  await dialog.getByLabel('main').selectOption('left');
  await expectAccessible(tab);
  await submit(tab, 'Switch');
  await preview(tab).getByText('one|').waitFor();
  await expectAccessible(tab);
  await button(section(tab, 'footer'), 'Discard').click();
  await button(tab, 'Undo').click();
  await button(section(tab, 'footer'), 'Place in').click();
  await tab.getByRole('menuitem', { name: 'right' }).click();
  await expectContents(site, id, { left: [html('one')], right: [html('three')] });

  await button(tab, 'right 1 block').click();
  await button(tab, 'Add a template').click();
  await tab.getByRole('textbox', { name: 'Template, block 2 of right' }).fill('{{page.path');
  await tab.getByText('A block in right has an error.').waitFor();
  await tab.getByRole('textbox', { name: 'Template, block 2 of right' }).fill('{{page.path}}');

  await button(tab, 'Publish…').click();
  await button(tab, 'Publish now').click();
  await dialog.getByText('The layout columns').waitFor();
  await button(tab, 'Publish together').click();
  await dialog.getByLabel('aside').selectOption('left');
  await expectAccessible(tab);
  await submit(tab, 'Publish together');
  expect(await site.html('/tides')).toContain('onetwo|three/tides');
  await section(tab, 'Unplaced content').waitFor({ state: 'detached' });

  await button(tab, 'History').click();
  await dialog.getByRole('heading', { name: 'History' }).waitFor();
  await tab.keyboard.press('Escape');
  await choose(tab, 'More actions', 'Lifecycle trace');
  await dialog.getByText('columns').first().waitFor();
});

it('shows a viewer everything read-only, in a frame that cannot reach the admin', async () => {
  const probe = `<script>
    const attempt = async (read) => { try { await read(); return 'reached'; } catch { return 'refused'; } };
    const reads = [() => document.cookie, () => localStorage.length, () => parent.document.title,
      () => fetch('/api/me', { credentials: 'include' })];
    const probe = () => Promise.all(reads.map(attempt));
  </script>`;
  const { id } = await admin.site.page('/tides', 'article', {
    main: ['<p>High</p>', { type: 'template', source: probe }],
  });
  const tab = await admin.open('viewer', `/pages/${id}?placeholder=MAIN&drawer=publish`, {
    viewport: { width: 820, height: 1000 },
  });

  await caretAfter(textBlock(tab, 'main'), 'High');
  await tab.keyboard.type('er');
  expect(await textBlock(tab, 'main').innerText()).toBe('High');
  expect(await tab.getByRole('button', { name: /Publish|Add |Move |Actions for/ }).count()).toBe(0);
  await expectAccessible(tab);

  // The browser reports the refused call as an error, which here is the point.
  tab.context().removeAllListeners('console');
  await preview(tab).getByText('High').waitFor();
  const frame = await (await tab.locator('iframe[data-shown]').elementHandle()).contentFrame();
  expect(await frame.evaluate('probe()')).toEqual(['refused', 'refused', 'refused', 'refused']);
});
