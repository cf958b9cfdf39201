import { existsSync, readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { normalisePath } from '../../src/core/site/paths.js';
import { scanHtml, TemplateError, TEXT_STATE, VOCABULARY } from '../../src/engine/index.js';
import { findNamedFiles } from '../../src/transfer/import/conversion/static-files.js';
import { findLayouts } from '../../src/transfer/import/html-site/find-layouts.js';
import { parseMarkup } from '../../src/transfer/import/web-forms/syntax/parse.js';
import { failure, render, show } from '../engine/support.js';
import { convert } from '../transfer/import/convert.js';
import { fill, treeOf } from '../transfer/import/fill-layout.js';
import { filesIn, master, page } from '../transfer/import/support.js';
import { INHERITED_NAMES, TEXTS } from './bad-values.js';
import { edit, editsWith } from './mutations.js';
import { PATIENCE_MS, runs } from './run.js';

const oneOf = (items) => fc.noBias(fc.constantFrom(...items));
const joined = (pieces, maxLength) =>
  fc.array(oneOf(pieces), { maxLength, size: 'max' }).map((list) => list.join(''));
const holds = (name, perRound, property) =>
  it(name, async () => fc.assert(property, runs(perRound)), PATIENCE_MS);

const SHORT_TEXTS = TEXTS.filter((text) => text.length < 50);
const HTML = [
  ...'< > </ /> = " \' <!-- --> <![CDATA[ <? & &#0; &#xD800; &#99999999999; <p> </p> <b> </div> <li> <td>'.split(
    ' ',
  ),
  ...'table select template svg title script style textarea head body html form frameset'
    .split(' ')
    .flatMap((tag) => [`<${tag}>`, `</${tag}>`]),
  ...[
    '<a href="',
    ' id="a"',
    ' class="b"',
    '\n',
    ' ',
    ...INHERITED_NAMES.flatMap((name) => [`<${name}>`, ` ${name}="a"`]),
  ],
];

describe('the path normaliser', () => {
  const path = fc.oneof(
    joined([...TEXTS, '%25', '%2f', '%C2%A0', '%E2%80%A8'], 4),
    fc.string({ unit: 'binary' }),
  );

  holds(
    'gives a problem, or a path that Postgres can keep and that a second pass leaves alone',
    500,
    fc.property(path, (raw) => {
      const first = normalisePath(raw);
      // Unlike a return, this fails the test if every path is refused.
      fc.pre(!('problem' in first));
      expect(normalisePath(first.path)).toEqual(first);
      expect(first.path + first.key).not.toMatch(/[\p{Cc}\p{Cs}]/u);
    }),
  );
});

describe('templates', () => {
  const SERVER_TAGS = [
    'div',
    'head',
    'form',
    'input',
    'select',
    'a',
    'img',
    'mp:validator',
    'mp:updatepanel',
    'app:x',
    'a=',
  ];
  const PIECES = [
    ...HTML,
    ...SHORT_TEXTS,
    ...SERVER_TAGS.flatMap((tag) => [
      `<${tag} runat="server">`,
      `<${tag} runat=server id="constructor"/>`,
      `</${tag}>`,
    ]),
    ...'{{ }} {{{{raw}}}} {{else}} {{/if}} {{/each}} {{this}} {{@key}} ( ) ../ ~ [ ] \\ \uFDD00\uFDD1'.split(
      ' ',
    ),
    ...[
      ' runat="server"',
      ' onserverclick="toString"',
      '{{#if page.title}}',
      '{{#each site.settings as |a b|}}',
    ],
  ];
  const SOURCES = ['starter/layouts', 'starter/components', 'starter/samples'].flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => name.endsWith('.hbs'))
      .map((name) => readFileSync(`${folder}/${name}`, 'utf8')),
  );
  const literal = oneOf([
    ...SHORT_TEXTS.map((text) => `"${text.replace(/["\\]/g, '')}"`),
    ...[
      '0',
      '-1',
      '0.5',
      '2147483648',
      '8640000000000001',
      '9'.repeat(30),
      '9'.repeat(400),
      `-${'9'.repeat(400)}`,
    ],
    ...[
      'null',
      'true',
      'page',
      'page.title',
      'now',
      'site.locales',
      '(list)',
      '(object toString=1 valueOf=1 length=9)',
    ],
    ...INHERITED_NAMES.map((name) => `site.settings.${name}`),
  ]);
  const call = oneOf(VOCABULARY.helpers).chain(({ name, usage }) => {
    const options = [...(usage.match(/\w+(?==)/g) ?? []), '__proto__'];
    const option = fc.tuple(oneOf(options), literal).map((pair) => pair.join('='));
    return fc
      .tuple(fc.array(literal, { maxLength: 3 }), fc.array(option, { maxLength: options.length > 1 ? 2 : 0 }))
      .map((parts) => [name, ...parts.flat()].join(' '));
  });
  const USES = [
    '{{X}}',
    '<a href="{{X}}"></a>',
    '<script>{{json (X)}}</script>',
    '{{#each (X)}}{{this}}{{/each}}',
  ];

  let rendered = 0;
  function rendersOrIsRefused(source) {
    const shapes = [
      { layouts: { site: source } },
      { layouts: { site: '{{component "part"}}' }, components: { part: source } },
    ];
    for (const shape of shapes) {
      try {
        render(shape);
        rendered++;
      } catch (error) {
        if (!(error instanceof TemplateError)) throw error;
      }
    }
  }

  /** As `holds`, but refusing every source is a failure too. */
  const holdsAndRenders = (name, perRound, property) =>
    it(
      name,
      async () => {
        rendered = 0;
        fc.assert(property, runs(perRound));
        expect(rendered).toBeGreaterThan(0);
      },
      PATIENCE_MS,
    );

  holds(
    'are scanned to the same state in two parts as in one',
    400,
    fc.property(joined(PIECES, 12), joined(PIECES, 12), (first, rest) => {
      // A tag's closing slash is looked for in the same text as its ">".
      fc.pre(!first.endsWith('/'));
      expect(scanHtml(scanHtml(TEXT_STATE, first), rest)).toEqual(scanHtml(TEXT_STATE, first + rest));
    }),
  );

  it('refuse a server element whose name is no name', () => {
    expect(failure(() => show('<a= runat="server"></a=>')).code).toBe('unknown-server-tag');
  });

  holdsAndRenders(
    'of any markup render or get a template error',
    400,
    fc.property(joined(PIECES, 8), rendersOrIsRefused),
  );

  holdsAndRenders(
    'that are damaged render or get a template error',
    50,
    fc.property(oneOf(SOURCES), editsWith(PIECES), (source, edits) =>
      rendersOrIsRefused(edit(source, edits)),
    ),
  );

  holdsAndRenders(
    'that give any helper any arguments render or get a template error',
    500,
    fc.property(oneOf(USES), call, (use, text) => rendersOrIsRefused(use.replace('X', () => text))),
  );
});

describe('the Web Forms reader', () => {
  const CASES = readdirSync('test/transfer/import/conformance')
    .filter((name) => existsSync(`test/transfer/import/conformance/${name}/Default.aspx`))
    .map((name) => Object.entries(filesIn(`test/transfer/import/conformance/${name}`)))
    .map((files) =>
      files.flatMap(([path, bytes]) =>
        /^expected|NOTE/.test(path) ? [] : [[path, bytes.toString('latin1')]],
      ),
    );
  const CONTROLS =
    'Label Literal HyperLink Image Panel Button TextBox DropDownList RadioButtonList CheckBox BulletedList Menu TreeView ' +
    'SiteMapPath Repeater ListView Table MultiView LoginView Login ScriptManager UpdatePanel RangeValidator ' +
    'RegularExpressionValidator CompareValidator ContentPlaceHolder constructor';
  const SETTINGS =
    'ID Text NavigateUrl ImageUrl CssClass Width ForeColor Font-Size TextMode MaxLength Rows Visible Type Operator ' +
    'ValidationExpression MinimumValue ValueToCompare RepeatColumns RepeatLayout BulletStyle ActiveViewIndex Display ' +
    'StaticDisplayLevels Orientation ClientIDMode SkinID DataSourceID AssociatedControlID meta:resourcekey __proto__';
  const CODE = ['<%= SECRET %>', '<% SECRET(); %>', '<%# SECRET %>', '<%-- SECRET --%>', '<%$ SECRET %>'];
  const PIECES = [
    ...HTML,
    ...SHORT_TEXTS,
    ...[
      '<%',
      '%>',
      '<%@ ',
      '<%--',
      '--%>',
      ' runat="server"',
      '<% if (a) { %>',
      '<% } %>',
      '<!-- #include file="a" -->',
    ],
    ...CONTROLS.split(' ').flatMap((name) => [`<asp:${name} runat="server">`, `</asp:${name}>`]),
  ];
  const setting = fc.tuple(oneOf(SETTINGS.split(' ')), oneOf([...SHORT_TEXTS, ...CODE]));
  const control = fc
    .tuple(oneOf(CONTROLS.split(' ')), fc.array(setting, { maxLength: 6 }))
    .map(([name, settings]) => {
      const attributes = settings.map(([key, value]) => `${key}="${value.replaceAll('"', '')}"`).join(' ');
      const items = /List$/.test(name) ? `<asp:ListItem ${attributes} />` : '';
      return `<asp:${name} runat="server" ControlToValidate="T" ${attributes}>${items}</asp:${name}>`;
    });

  async function expectConverted(files) {
    const { plan, conversion } = await convert(files);
    await findNamedFiles(conversion, plan);
    expect(conversion.report.list().filter(({ code }) => code === 'conversion-failed')).toEqual([]);
    const sources = [...plan.layouts, ...plan.components].map(({ source }) => source);
    const blocks = plan.pages.flatMap(({ contents }) => contents.flatMap(([, list]) => list));
    // What was left out stays for the designer, in comments that no visitor gets.
    const shown = [...sources, ...blocks.map(({ source, html }) => source ?? html ?? '')].join('');
    expect(shown.replace(/\{\{!--[^]*?--\}\}/g, '')).not.toContain('SECRET');
    expect(shown).not.toMatch(/[\0\p{Cs}]/u);
    return plan;
  }

  it.each(['Label ID', 'Menu StaticMenuStyle-CssClass'])(
    'takes no code block for the text of %s',
    async (setting) => {
      const plan = await expectConverted({
        'Site.master': master(),
        'A.aspx': page(
          `<asp:${setting}="<%# SECRET %>" runat="server" DataSourceID="S" /><asp:SiteMapDataSource ID="S" runat="server" />`,
        ),
        'Web.sitemap': '<siteMap><siteMapNode title="A" url="A.aspx" /></siteMap>',
      });
      expect(plan.pages).toHaveLength(1);
    },
  );

  // Read anew from each quote mark, this would take half an hour.
  it('reads code with a million escaped quote marks in a string that never ends', async () => {
    const { conversion } = await convert({
      'Site.master': master(),
      'A.aspx': page(`<% ${'"\\'.repeat(1_000_000)}a\nif (a) { %>Text<% } %>`),
    });
    expect(conversion.report.list().map(({ code }) => code)).toContain('request-too-large');
  });

  it('ends a directive whose quote mark is open without reading the rest of the file', () => {
    const { directives } = parseMarkup(`${'<%@ a="<%%>'.repeat(200)}" %>`);
    expect(directives).toHaveLength(101);
  });

  holds(
    'reads any text to its end',
    400,
    fc.property(joined([...PIECES, ...CODE], 20), (text) => {
      const { nodes } = parseMarkup(text);
      expect(
        nodes.filter(({ start }, at) => start < (nodes[at - 1]?.end ?? 0) || start >= text.length),
      ).toEqual([]);
    }),
  );

  holds(
    'converts a damaged site, and shows none of its server source',
    60,
    fc.asyncProperty(
      oneOf(CASES),
      fc.nat(),
      editsWith(PIECES),
      oneOf(CODE),
      async (files, which, edits, code) => {
        const [path, original] = files[which % files.length];
        const text = edit(original, edits);
        // Put in last and between tags, since an edit could make plain text of it.
        const tagEnds = Array.from(text.matchAll(/>/g), ({ index }) => index + 1);
        const at = text.includes('\0') ? undefined : tagEnds[which % tagEnds.length];
        const isInCode = at === undefined || text.lastIndexOf('<%', at) > text.lastIndexOf('%>', at);
        const withCode = isInCode ? text : text.slice(0, at) + code + text.slice(at);
        const changed = [...files, [path, withCode]].map(([name, latin1]) => [
          name,
          Buffer.from(latin1, 'latin1'),
        ]);
        await expectConverted(Object.fromEntries(changed));
      },
    ),
  );

  holds(
    'converts controls with any settings',
    60,
    fc.asyncProperty(fc.array(control, { minLength: 1, maxLength: 3 }), async (controls) => {
      const form = `<form runat="server"><asp:TextBox ID="T" runat="server" />${controls.join('')}</form>`;
      await expectConverted({ 'Site.master': master(), 'A.aspx': page(form) });
    }),
  );
});

describe('the finder of shells', () => {
  const themed = (name) =>
    `<!doctype html><html><head><title>${name}</title><link rel="stylesheet" href="a.css"></head><body class="${name}">` +
    `<nav><ul><li><a href="a.html">A</a></li><li><a href="b.html">B</a></li></ul></nav>` +
    `<main><h1>${name}</h1><p>On ${name}</p></main><footer><p>Made in Leeds</p></footer></body></html>`;
  const edits = editsWith([...HTML, ...SHORT_TEXTS.filter((text) => !/[\0\r\p{Cs}]/u.test(text))]);

  holds(
    'gives every damaged page back as it was',
    50,
    fc.property(edits, edits, (ofAll, ofOne) => {
      const pages = ['a', 'b', 'c'].map((name, at) => ({
        path: `${name}.html`,
        html: edit(edit(themed(name), ofAll), at === 0 ? ofOne : []).toWellFormed(),
      }));
      for (const shell of findLayouts(pages))
        for (const found of shell.pages) {
          const { path, html } = pages.find((one) => one.path === found.path);
          expect(treeOf(fill(shell.parts, found), path)).toBe(treeOf(html, path));
        }
    }),
  );
});
