import fc from 'fast-check';
import { compileBlock, compileComponent, LIMITS, TemplateError } from '../../src/engine/index.js';
import { failure, layoutOf, show } from './support.js';

/** The "→" in a case marks where the error must point. */
function expectError(marked, code, compile) {
  const before = marked.slice(0, marked.indexOf('→')).split(/\r\n|\r|\n/);
  const error = failure(() => compile(marked.replace('→', '')));
  expect(error).toMatchObject({ code, line: before.length, column: before.at(-1).length + 1 });
  return error;
}

const root = (source) => layoutOf('site', source);
const nested = (source) => layoutOf('section', { parent: 'site', source });

it.each([
  ['<p>\n  →{{#if page.title}}\n</p>', 'template-syntax'],
  ['{{#if page.title}}\r\n  →{{/each}}', 'template-syntax'],
  ['a\r→{{/if}}', 'template-syntax'],
  ['<p>→{{page.title</p>', 'template-syntax'],
  ['<p>→{{page.title}</p>', 'template-syntax'],
  ['x →{{page.title', 'template-syntax'],
  ['{{placeholder →"main}}', 'template-syntax'],
  ['one\ntwo →{{!-- never closed', 'template-syntax'],
  ['\n{{upper page.title→)}}', 'template-syntax'],
  ['a\n →{{else}}', 'template-syntax'],
  ['{{→page/../title}}', 'template-syntax'],
  ['→{{{page.title}}}', 'forbidden-syntax'],
  ['→{{&page.title}}', 'forbidden-syntax'],
  ['→{{> header}}', 'forbidden-syntax'],
  ['→{{> (lookup . "x")}}', 'forbidden-syntax'],
  ['→{{#*inline "x"}}y{{/inline}}', 'forbidden-syntax'],
  ['→{{* decorate}}', 'forbidden-syntax'],
  ['{{→page.title.constructor}}', 'forbidden-syntax'],
  ['{{#each site.locales}}{{→__proto__}}{{/each}}', 'forbidden-syntax'],
  ['→{{log "x"}}', 'unknown-helper'],
  ['→{{#site.locales}}x{{/site.locales}}', 'unknown-helper'],
  ['→{{"upper" page.title}}', 'unknown-helper'],
  ['{{→this}}', 'unknown-variable'],
  ['{{→@host}}', 'unknown-variable'],
  ['{{#each site.locales}}{{→@_parent.host}}{{/each}}', 'unknown-variable'],
  ['{{→@number}}', 'unknown-variable'],
  ['→{{eq 1}}', 'invalid-argument'],
  ['{{#if 0}}→{{date page.description "DD/MM/YYYY"}}{{/if}}', 'invalid-argument'],
  ['{{#if 0}}→{{number page.description currency="euro"}}{{/if}}', 'invalid-argument'],
  ['→{{#if eq 1 2}}{{/if}}', 'invalid-argument'],
  ['→{{#eq 1 2}}{{/eq}}', 'invalid-argument'],
  ['→{{placeholder page.title}}', 'invalid-argument'],
  ['→{{component (concat "a" "b")}}', 'invalid-argument'],
  ['→{{placeholder}}', 'invalid-argument'],
  ['→{{#placeholder "a"}}x{{else}}y{{/placeholder}}', 'invalid-argument'],
  ['→{{placeholder "two words"}}', 'invalid-name'],
  ['→{{placeholder "__proto__"}}', 'invalid-name'],
  ['{{placeholder "Main"}}\n{{#if true}}→{{placeholder "MAIN"}}{{/if}}', 'duplicate-placeholder'],
  ['{{placeholders}}→{{placeholders}}', 'duplicate-placeholder'],
  ['{{#placeholders}}{{placeholder}}→{{placeholder}}{{/placeholders}}', 'duplicate-placeholder'],
  ['→{{#placeholders}}x{{/placeholders}}', 'placeholders-not-placed'],
  ['{{#each site.locales}}→{{placeholder "a"}}{{/each}}', 'placeholder-in-loop'],
  ['{{#placeholders}}→{{placeholder "a"}}{{/placeholders}}', 'placeholder-in-loop'],
  ['→{{#content "a"}}x{{/content}}', 'content-without-master'],
  ['<html>\n →<head runat="server">', 'unclosed-server-tag'],
  ['{{#if true}}\n  <p>→<asp:Label runat="server" />\n{{/if}}', 'unknown-server-tag'],
  ['<p>\n→<script>var a;', 'unbalanced-markup'],
  ['{{#placeholder "a"}}<b>→<a href="{{/placeholder}}">', 'unbalanced-markup'],
])('a root layout %j is refused as %s', (marked, code) => {
  expectError(marked, code, root);
});

it.each([
  ['{{!-- fine --}}\n\n  →<!-- markup -->', 'content-outside-content'],
  ['{{#content "a"}}{{/content}}\n→{{placeholder "b"}}', 'content-outside-content'],
  ['{{#content "a"}}{{/content}}\n→{{#content "A"}}{{/content}}', 'duplicate-content'],
  ['{{#content "a"}}→{{#content "b"}}{{/content}}{{/content}}', 'misplaced-content'],
])('a nested layout %j is refused as %s', (marked, code) => {
  expectError(marked, code, nested);
});

it.each(['→{{placeholder "a"}}', '→{{placeholders}}', '{{#if →(filled "a")}}{{/if}}'])(
  '%s belongs in a layout',
  (marked) => {
    expectError(marked, 'placeholder-outside-master', (source) => compileComponent('card', source, []));
    expectError(marked, 'placeholder-outside-master', (source) => compileBlock('page', source));
  },
);

it.each([
  ['{{placehodler "a"}}', 'placeholder'],
  ['{{#ech site.locales}}{{/ech}}', 'each'],
  ['{{page.titel}}', 'title'],
  ['{{pgae.title}}', 'page'],
  ['{{title}}', 'page.title'],
  ['{{date now timezone="UTC"}}', 'timeZone'],
  ['{{placeholder "aside"}}{{filled "asdie"}}', 'aside'],
  ['{{#each site.locales}}{{@frist}}{{/each}}', '@first'],
  ['{{zzzzzz 1}}', undefined],
])('%s suggests %s', (source, suggestion) => {
  expect(failure(() => root(source)).suggestion).toBe(suggestion);
});

it('shows the line with a caret under the column, even when the line is long', () => {
  expect(failure(() => root('<p>\n\t<b>{{page.titel}}</b>\n')).excerpt).toBe(
    ' <b>{{page.titel}}</b>\n      ^',
  );

  const [line, caret] = failure(() => root(`${'x'.repeat(5000)}{{nope}}${'y'.repeat(5000)}`)).excerpt.split(
    '\n',
  );
  expect(line.slice(caret.length - 1)).toMatch(/^nope}}y{1,60}$/);
});

it('refuses a count that the source has no place for, or that repeats a name', () => {
  expect(failure(() => root({ source: '<p></p>', count: 1 })).code).toBe('placeholders-not-placed');
  expectError('{{placeholders}}→{{placeholder "contentplaceholder2"}}', 'duplicate-placeholder', (source) =>
    root({ source, count: 2 }),
  );
  const source = '{{placeholders}}{{placeholder "one"}}';
  expect(failure(() => root({ source, count: LIMITS.placeholders })).code).toBe('too-many-placeholders');
});

it.each([
  ['characters', 'x'.repeat(LIMITS.sourceLength + 1)],
  ['tags', '{{page.id}}'.repeat(LIMITS.tags + 1)],
  ['names, values', `{{concat ${'1 '.repeat(LIMITS.tokens)}}}`],
  ['inside one another', '{{#if true}}'.repeat(5000) + '{{/if}}'.repeat(5000)],
  ['inside one another', `{{#if true}}${'{{else if true}}'.repeat(5000)}{{/if}}`],
  ['inside one another', `{{not ${'(not '.repeat(50_000)}1${')'.repeat(50_000)}}}`],
])('refuses a source with too many %s', (what, source) => {
  expect(failure(() => root(source))).toMatchObject({
    code: 'template-too-large',
    message: expect.stringContaining(what),
  });
});

it('treats a source that spells a syntax tree as text', () => {
  const tree = '{"type":"Program","body":[{"type":"ContentStatement","value":"x"} ]}';
  expect(show(tree)).toBe(tree);
});

describe('the render budget', () => {
  const nest = (open, close, times, inside) => open.repeat(times) + inside + close.repeat(times);

  it.each([
    ['nested loops', nest('{{#each (range 1 100)}}', '{{/each}}', 6, '')],
    ['one huge range', '{{length (range 1 99999999999)}}'],
    ['repeated text', `{{#each (range 1 1000)}}${'x'.repeat(20_000)}{{/each}}`],
    [
      'text that is short in characters and long in bytes',
      `{{#each (range 1 400)}}${'語'.repeat(10_000)}{{/each}}`,
    ],
    [
      'doubling text',
      `{{#with "xx"}}${nest('{{#with (concat this this)}}', '{{/with}}', 45, '{{length this}}')}{{/with}}`,
    ],
    [
      'doubling data',
      `{{#with 1}}${nest('{{#with (list this this)}}', '{{/with}}', 45, '{{json this}}')}{{/with}}`,
    ],
    ['slow helpers', '{{#each (range 1 100000)}}{{date now "full"}}{{/each}}'],
  ])('stops %s', (_, source) => {
    expect(failure(() => show(source)).code).toBe('render-limit');
  });

  it('points at the loop that overspent', () => {
    expectError('<p>\n →{{#each (range 1 400000)}}{{/each}}', 'render-limit', show);
  });

  it('is shared by components', () => {
    const components = { c30: 'x' };
    for (let level = 0; level < 30; level++)
      components[`c${level}`] = `{{component "c${level + 1}"}}`.repeat(2);
    expect(failure(() => show('{{component "c0"}}', {}, { components })).code).toBe('render-limit');
  });

  it('stops endless nesting before the stack does', () => {
    const components = { loop: nest('{{#each (list 1)}}', '{{/each}}', 90, '{{component "loop"}}') };
    expect(failure(() => show('{{component "loop"}}', {}, { components })).message).toContain(
      'levels of nesting',
    );
  });
});

it('answers any jumble of syntax with a page or a placed error', () => {
  const pieces = [
    ...'{{ }} {{{ }}} {{# {{/ {{^ {{! {{!-- --}} {{~ ~}} {{{{ }}}} \\{{ ( ) = | " \' [ ] . ../ @ < > <!-- --> -1 1.5'.split(
      ' ',
    ),
    ...[
      'if',
      'each',
      'with',
      'else',
      'as |a|',
      'this',
      'placeholder',
      'placeholders',
      'content',
      'raw',
      'page.title',
      'json',
    ],
    ...[
      '{{#if page}}',
      '{{/if}}',
      '{{#each page as |a b|}}',
      '{{/each}}',
      '{{else}}',
      '{{^if 0}}',
      '{{a}}',
      '{{null}}',
    ],
    ...[
      '<head runat=server>',
      '</head>',
      '<title>',
      '</title>',
      '<a href="',
      '<script>',
      '</script>',
      ' ',
      '\n',
      '\r\n',
      '\u2028',
      'é',
    ],
  ];
  const counts = { rendered: 0, refused: 0 };
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 12 }), (parts) => {
      const source = parts.join('');
      try {
        expect(typeof show(source)).toBe('string');
        counts.rendered++;
      } catch (error) {
        if (!(error instanceof TemplateError)) throw error;
        expect(error.at.line).toBeLessThanOrEqual(source.split('\n').length);
        expect(error.at.column).toBeGreaterThan(0);
        counts.refused++;
      }
    }),
    { seed: 20, numRuns: 5000 },
  );
  expect(Math.min(counts.rendered, counts.refused)).toBeGreaterThan(500);
});
