import fc from 'fast-check';
import { toBlocks } from '../../../src/transfer/import/conversion/blocks.js';
import { TemplateWriter } from '../../../src/transfer/import/conversion/template-writer.js';
import { parseMarkup } from '../../../src/transfer/import/web-forms/syntax/parse.js';
import { render } from '../../engine/support.js';
import { IS_THOROUGH } from '../../support/thorough.js';
import { convert } from './convert.js';
import { master, page, treeOf } from './support.js';

const RUNS = { seed: 8, numRuns: IS_THOROUGH ? 5_000 : 200 };
const WORDS = 'Words enough to be worth a block of their own, and then some more. ';
const textOf = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 14, size: 'max' }).map((list) => list.join(''));
const renderBlocks = (blocks, source = '{{placeholder "Main"}}', components = {}) =>
  render({
    layouts: { Site: source },
    components,
    layout: 'Site',
    contents: { Main: blocks },
    page: { title: 'T' },
  });

it('writes any text so that it comes out as it is, also where it touches a tag', () => {
  const text = textOf('{', '}', '{{', '}}', '\\', '~', '!', '--', 'a', ' ');
  fc.assert(
    fc.property(text, text, text, (before, comment, after) => {
      const out = new TemplateWriter();
      out.html(before);
      out.value('page.title');
      out.html(after);
      out.comment(comment);
      out.html(`${before}.`);
      expect(renderBlocks([{ type: 'template', source: out.toString() }])).toBe(
        `${before}T${after}${before}.`,
      );
    }),
    RUNS,
  );
});

it('cuts any HTML into blocks that give the same tree', () => {
  const html = textOf(
    ...'<div>|</div>|<div align="x">|<p>|</p>|<b>|</b>|<font>|</font>|<br>|<ul><li>|<li>|</ul>|<table><tr><td>|<td>|</table>|<!-- c -->|<script>1<2</script>|&amp;|{{|<h1>Head</h1>'.split(
      '|',
    ),
    WORDS,
  );
  fc.assert(
    fc.property(html, (text) => {
      const blocks = toBlocks([{ text, isTag: false, isBound: false }]);
      expect(
        treeOf(renderBlocks(blocks, '<!doctype html><section>{{placeholder "Main"}}</section>')),
      ).toEqual(treeOf(`<!doctype html><section>${text}</section>`));
    }),
    { ...RUNS, examples: [[`<table><tr><td><div><br><td>${WORDS}</table>`]] },
  );
});

const SERVER_PIECES = [
  ...[
    '<%= SECRET %>',
    '<% SECRET(); %>',
    '<%# SECRET("a") %>',
    '<%-- SECRET --%>',
    '<% if (SECRET) { %>',
    '<% } %>',
  ],
  ...[
    '<asp:Panel runat="server">',
    '</asp:Panel>',
    '<div runat="server" id="d" visible="false">',
    '<div runat="server">',
    '<div>',
    '</div>',
  ],
  ...[
    '<asp:Label ID="L" runat="server" Text="<%# SECRET %>" OnLoad="SECRET" />',
    '<asp:Label runat="server" Text="a"b > 1" Key="SECRET" />',
  ],
  ...[
    '<asp:TextBox ID="T" runat="server" />',
    '<asp:RequiredFieldValidator runat="server" ControlToValidate="T" />',
  ],
  ...[
    '<asp:GridView runat="server" Key="SECRET"><Columns></asp:GridView>',
    '<script runat="server">SECRET</script>',
    '<%= Page.Title %>',
  ],
  ...[
    '<a href="',
    '">',
    '<script>',
    '</script>',
    '<!--',
    '-->',
    '<textarea>',
    '<form runat="server">',
    '</form>',
    '{{',
    '\\',
    'text',
  ],
];

it('divides any text into nodes in order, with nothing lost from the plain text', () => {
  fc.assert(
    fc.property(textOf(...SERVER_PIECES, '<', '<%', '%>', '"', '<%@ Page %>'), (text) => {
      let cursor = 0;
      const walk = (nodes) => {
        for (const node of nodes) {
          expect(text.slice(cursor, node.start)).toMatch(/^(?:<[^]*>)?$/);
          if (node.kind === 'text') expect(node.text).toBe(text.slice(node.start, node.end));
          cursor = node.kind === 'element' ? node.start : node.end;
          if (node.kind === 'element') walk(node.children);
        }
      };
      walk(parseMarkup(text).nodes);
      expect(text.slice(cursor)).toMatch(/^(?:<[^]*>)?$/);
    }),
    RUNS,
  );
});

it('converts any markup to a page that renders, and shows none of its server source', async () => {
  await fc.assert(
    fc.asyncProperty(textOf(...SERVER_PIECES), fc.constantFrom('', '<% SECRET'), async (markup, end) => {
      const { plan, conversion } = await convert({ 'Site.master': master(), 'A.aspx': page(markup + end) });
      const { layouts, pages } = plan;
      expect(pages).toHaveLength(1);
      expect(conversion.report.list().filter(({ code }) => code === 'conversion-failed')).toEqual([]);
      expect(renderBlocks(pages[0].contents[0][1], layouts[0].source)).not.toMatch(/SECRET|<%|runat/);
    }),
    RUNS,
  );
});
