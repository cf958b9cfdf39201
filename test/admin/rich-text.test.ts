import { completeLink } from '../../admin/src/editors/rich-text/addresses.js';
import { readFileSync } from 'node:fs';
import {
  button,
  caretAfter,
  choose,
  createArticleLayout,
  expectContents,
  html,
  textBlock,
} from './page-support.js';
import { expectAccessible, fetchRouted, useAdmin } from './support.js';

const admin = useAdmin();
const PIXEL = 'data:image/gif;base64,R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw==';

/** Each has the word "edit" once, and attributes in the order that the editor writes them. */
const UNKNOWN_MARKUP = [
  'edit',
  `<figure class="wide" id="plan"><img width="40" src="${PIXEL}" alt="A &quot;plan&quot;"><figcaption>edit</figcaption></figure>`,
  '<div class="a b" data-kind="note"><section lang="nb"><h3 id="top" style="color: red">edit</h3></section><div class="clear"></div></div>',
  '<dl><dt>Ebb</dt><dd>edit</dd><dd><p>Two</p></dd></dl><details open><summary>More</summary><p dir="rtl">Text</p></details>',
  '<p>H<sub>2</sub>O<sup>1</sup> <abbr title="Knots">kn</abbr> <span class="tag">a</span><span class="tag">b</span> <q>a <b>b <i>c</i></b> <a href="/x" rel="me"><code>d</code></a></q> <em><strong>e</strong></em><a id="here"></a>&nbsp;&lt;<br><del>f</del></p><p>edit</p>',
  '<table class="tides"><caption>Tides</caption><colgroup><col span="2"></colgroup><thead><tr><th scope="col" colspan="2">Time</th></tr></thead><tbody id="rows"><tr class="odd"><td align="right">edit</td><td><p>6</p></td></tr></tbody><tfoot><tr><td></td><td>Sum</td></tr></tfoot></table>',
  '<ol reversed start="3"><li value="7">edit<ul><li><h4>Deep</h4></li></ul></li><li><p>Loose</p></li></ol><blockquote cite="/x">Said<footer>Who</footer></blockquote><hr class="thin">',
  '<pre class="shell">  a\n\n  b</pre><pre><code class="language-js">1 &lt; 2</code></pre><p><video controls preload="none"><track kind="captions"></video><ruby>港<rt>みなと</rt></ruby></p><p>edit</p>',
];

async function openWith(main) {
  await createArticleLayout(admin.site);
  const page = await admin.site.page('/tides', 'article', { main });
  const tab = await admin.open('editor', `/pages/${page.id}?placeholder=main`);
  return {
    tab,
    page,
    expectMain: (blocks) => expectContents(admin.site, page.id, { main: blocks.map(html) }),
  };
}

function paste(editor, clipboard) {
  return editor.evaluate((element, text) => {
    const clipboardData = new globalThis.DataTransfer();
    clipboardData.setData('text/html', text);
    element.dispatchEvent(
      new globalThis.ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }),
    );
  }, clipboard);
}

it('keeps markup that it does not know, and edits as source what it could not keep', async () => {
  const untouched = '<p>\n  Spaced   out\n</p>\n<ul>\n  <li>Item</li>\n</ul>';
  const linkedBlock = '<a href="/x"><h2>edit</h2></a>';
  const { tab, page, expectMain } = await openWith([...UNKNOWN_MARKUP, untouched, linkedBlock]);
  const source = tab.getByRole('textbox', { name: /as HTML$/ });

  await source.waitFor();
  expect(await source.inputValue()).toBe(linkedBlock);
  await caretAfter(textBlock(tab, 'main', UNKNOWN_MARKUP.length + 1), 'Item');
  await tab.keyboard.press('Control+s');
  expect(await tab.getByText('Draft saved').isVisible()).toBe(true);
  expect((await admin.site.get(`/api/pages/${page.id}`)).version).toBe(page.version);
  await expectAccessible(tab);

  for (const index of UNKNOWN_MARKUP.keys()) {
    await caretAfter(textBlock(tab, 'main', index + 1), 'edit');
    await tab.keyboard.type('ed');
  }
  await source.fill(linkedBlock.replace('edit', 'edited'));
  await expectMain(page.contents.main.map((block) => block.html.replace('edit', 'edited')));
});

it('cleans a paste from Word, and formats from the toolbar', async () => {
  const { tab, expectMain } = await openWith(['<p>Old</p>', '<p>Berths</p>']);
  await textBlock(tab, 'main').press('Control+a');
  await paste(textBlock(tab, 'main'), readFileSync(new URL('word-clipboard.txt', import.meta.url), 'utf8'));
  const pasted =
    '<h2>Harbour rules</h2>' +
    '<p>Keep <strong>clear</strong> of the <em>north</em> pier. Berths are 40 m<sup>2</sup>: see <a href="https://example.com/berths">the plan</a>.</p>' +
    '<ul><li>Ropes<ul><li>Bow line</li></ul></li><li>Fenders</li></ul>' +
    '<ol start="3"><li>Call ahead<ol><li>Channel 12</li></ol></li></ol>' +
    '<table><tbody><tr><td>Day</td><td></td></tr></tbody></table>' +
    '<blockquote><p>Mind the tide.</p></blockquote>';
  await expectMain([pasted, '<p>Berths</p>']);

  const block = tab.getByRole('listitem', { name: 'Text, block 2 of main' });
  await caretAfter(textBlock(tab, 'main', 2), 'Berths');
  await block.getByLabel('Text style').selectOption('Heading 3');
  await tab.keyboard.press('Enter');
  await button(block, 'Link').click();
  await block.getByLabel('Link address').fill('javascript:1');
  await block.getByText('Use a path, or an https').waitFor();
  await block.getByLabel('Link address').fill('editor@example.com');
  await tab.keyboard.press('Enter');
  await tab.keyboard.press('Enter');
  const inBlock = {
    getByRole: (role, options) => (role === 'button' ? block : tab).getByRole(role, options),
  };
  await choose(inBlock, 'Table', 'Insert a table');
  await tab.keyboard.type('Day');
  await choose(inBlock, 'Table', 'Add a row below');
  const row = '<tr><td></td><td></td><td></td></tr>';
  await expectMain([
    pasted,
    '<h3>Berths</h3><p><a href="mailto:editor@example.com">editor@example.com</a></p>' +
      `<table><thead><tr><th>Day</th><th></th><th></th></tr></thead><tbody>${row.repeat(3)}</tbody></table>`,
  ]);
});

it('goes on typing in the same place when a sanitised answer or a newer draft arrives, and shows its warning', async () => {
  const { tab, page, expectMain } = await openWith('<p>ac</p>');
  const saveWhileTyping = async (text) => {
    await tab.route(
      `**/api/pages/${page.id}`,
      async (route) => {
        const response = await fetchRouted(route);
        await tab.keyboard.type(text);
        await route.fulfill({ response });
      },
      { times: 1 },
    );
  };

  await caretAfter(textBlock(tab, 'main'), 'ac');
  await tab.keyboard.press('ArrowLeft');
  await saveWhileTyping('2');
  await tab.keyboard.type('1');
  await expectMain(['<p>a12c</p>']);
  await tab.getByText('Draft saved').waitFor();
  await tab.keyboard.type('3');
  await expectMain(['<p>a123c</p>']);
  await tab.getByText('Draft saved').waitFor();

  await admin.site.ok('patch', `/api/pages/${page.id}`, {
    contents: { main: '<h2>Theirs</h2><p>a123c</p>' },
  });
  await tab.locator('body').dispatchEvent('visibilitychange', { bubbles: true });
  await textBlock(tab, 'main').getByText('Theirs').waitFor();
  await tab.keyboard.type('4');
  await expectMain(['<h2>Theirs</h2><p>a1234c</p>']);

  await button(tab, 'HTML source').click();
  const source = tab.getByRole('textbox', { name: /as HTML$/ });
  await source.fill('<p onclick="go()">Open <B>');
  await tab.getByText('Rich text cannot hold "onclick on <p>"').waitFor();
  await tab.getByText('Draft saved').waitFor();
  await tab.keyboard.type('now');
  await expectMain(['<p>Open <b>now</b></p>']);
  expect(await source.inputValue()).toBe('<p onclick="go()">Open <B>now');
});

it("keeps the comments, styles and handlers of a layout's default content, and completes typed links", async () => {
  const markup = '<style>p{color:red}</style><!-- keep --><p><a href="#" onclick="print()">Print</a></p>';
  await admin.site.layout('plain', `{{#placeholder "foot"}}${markup}{{/placeholder}}`);
  const tab = await admin.open('designer', '/layouts/plain');
  await tab.getByRole('button', { name: 'Default content of foot' }).click();
  const field = tab.getByRole('dialog').getByRole('textbox', { name: /Default content/ });
  await field.focus();
  await tab.keyboard.press('ControlOrMeta+End');
  await tab.keyboard.type('!');
  await tab.keyboard.press('ControlOrMeta+S');
  await tab.getByRole('dialog').waitFor({ state: 'detached' });
  await tab.getByText('Draft saved').waitFor();
  expect((await admin.site.get('/api/layouts/plain')).source).toContain(`${markup}!`);

  const typed = ['example.com/a', 'about.html', '/a.b', 'editor@example.com'];
  expect(typed.map(completeLink)).toEqual([
    'https://example.com/a',
    'about.html',
    '/a.b',
    'mailto:editor@example.com',
  ]);
});
