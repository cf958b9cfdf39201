import fc from 'fast-check';
import { parse } from 'parse5';
import { runInNewContext } from 'node:vm';
import { TemplateError } from '../../src/engine/index.js';
import { failure, show } from './support.js';

/** In these cases "$" stands for the value. */
const withValue = (source, title) => show(source.replaceAll('$', '{{page.title}}'), { title });

it.each([
  ['<p>$</p>', '<b>&"\'', '<p>&lt;b&gt;&amp;&quot;&#x27;</p>'],
  ["<p title='$'>", "' onclick='x", "<p title='&#x27; onclick=&#x27;x'>"],
  ['<title>$</title>', '</title>', '<title>&lt;/title&gt;</title>'],
  ['<!-- $> -->', '--', '<!-- &#x2D;&#x2D;> -->'],
  [
    '<a href="$">',
    'https://example.com/a b?x=1&y=é#z',
    '<a href="https://example.com/a%20b?x=1&amp;y=%C3%A9#z">',
  ],
  ['<a href="$">', 'mailto:a@example.com', '<a href="mailto:a@example.com">'],
  ['<a HREF=" $">', ' Java\tScript:alert(1)', '<a HREF=" about:invalid">'],
  ['<img src="$">', 'data:text/html,x', '<img src="about:invalid">'],
  ['<form action="/$">', '//other.example/x', '<form action="/other.example/x">'],
  ['<a href="https://example.com$">', '@other.example', '<a href="https://example.com%40other.example">'],
  ['<a href="https://$/x">', 'localhost:3000', '<a href="https://localhost:3000/x">'],
  ['<a href="{{#if 0}}/x{{/if}}$">', '/b?c=1#d', '<a href="/b?c=1#d">'],
  ['<a href="{{page.description}}$">', 'https://example.com', '<a href="https://example.com">'],
  ['<a href="{{concat "javascript"}}$">', ':hit()', '<a href="javascript%3Ahit()">'],
  ['<img srcset="/img/$ 2x">', 'a 1x, /b', '<img srcset="/img/a%201x%2C%20/b 2x">'],
  ['<p style="width: $">', 'calc(var(--a) * 2)', '<p style="width: calc(var(--a) * 2)">'],
  ['<p style="top: $">', 'url(x)', '<p style="top: url\\28 x\\29 ">'],
  ['<p x-data="{{json page.title}}">', "'", '<p x-data="&quot;\\u0027&quot;">'],
  ['<svg><title/><style/></svg>$', '<', '<svg><title/><style/></svg>&lt;'],
  [
    '<svg><title><a href="$"></a></title></svg>',
    'javascript:x',
    '<svg><title><a href="about:invalid"></a></title></svg>',
  ],
  ['<a href="java$">', 'script:x', '<a href="javascript%3Ax">'],
  ['<a href="https://example.com$">', '/a/é?b', '<a href="https://example.com/a/%C3%A9%3Fb">'],
  ['<a href="/find?q=$">', 'a&b=c/d', '<a href="/find?q=a%26b%3Dc%2Fd">'],
  ['<a href="/find?q={{urlEncode page.title}}">', 'a b', '<a href="/find?q=a%20b">'],
  ['<script src="/js/$"></script>', '/a/b.js', '<script src="/js/%2Fa%2Fb.js"></script>'],
  ['<script src="{{url "/js" page.title}}"></script>', 'a b.js', '<script src="/js/a%20b.js"></script>'],
  ['<p style="color: $">', 'rgb(1 2 3 / 50%)', '<p style="color: rgb(1 2 3 / 50%)">'],
  ['<p style="color: $">', 'red;top:0', '<p style="color: red\\3b top:0">'],
  ['<style>a{b:$;}</style>', '}</style>', '<style>a{b:\\7d \\3c /style\\3e ;}</style>'],
  ['<input{{#if page.title}} checked{{/if}} value="$">', '"', '<input checked value="&quot;">'],
  ['<script>"<a href="</script>$', '<', '<script>"<a href="</script>&lt;'],
])('%s with %j', (source, value, html) => {
  expect(withValue(source, value)).toBe(html);
});

it.each([
  ['<a href=$>', 'quotes'],
  ['<a href=/x/$>', 'quotes'],
  ['<a $>', '{{#if}}'],
  ['<h$>', '{{#if}}'],
  ['<a onClick="go(\'$\')">', 'data- attribute'],
  ['<a @click="go($)">', 'json helper'],
  ['<a hx-on:click="go($)">', 'json helper'],
  ['<svg></svg><script/>$</script>', 'json'],
  ['<iframe srcdoc="$"></iframe>', 'data- attribute'],
  ['<a href="javascript:go($)">', 'data- attribute'],
  ['<a href="javascript&#58;$">', 'data- attribute'],
  ['<svg><set attributeName="href" to="$"/></svg>', 'data- attribute'],
  ['<a href="$://x">', 'concat'],
  ['<script>var a = "$";</script>', 'json'],
  ['<script><!--<script></script>$</script>', 'json'],
  ['<script src="$"></script>', 'url helper'],
  ['<base href="//$">', 'url helper'],
  ['<script>{{placeholder "a"}}</script>', 'between tags'],
  ['<a href="{{component "a"}}">', 'between tags'],
])('%s is refused, with a hint about %s', (source, hint) => {
  expect(failure(() => withValue(source, ''))).toMatchObject({
    code: 'unsafe-position',
    message: expect.stringContaining(hint),
  });
});

it.each(['{{#if page.id}}<style>{{/if}}$</style>', '{{#each site.locales}}$<p style="{{/each}}">'])(
  '%s is refused, because the place of its value depends on a block',
  (source) => {
    expect(failure(() => withValue(source, '')).code).toBe('unbalanced-markup');
  },
);

it.each([
  ['<title>{{placeholder "a"}}</title>', '<b>A</b> &amp; B', '<title>A &amp; B</title>'],
  [
    '<body class="{{placeholder "a"}}">',
    '<p>wide" onload="x</p>',
    '<body class="wide&quot; onload=&quot;x">',
  ],
  ['<!--[if IE]>{{placeholder "a"}}<![endif]-->', '<p>--></p>', '<!--[if IE]><p>--&gt;</p><![endif]-->'],
])('%s keeps content inside it', (source, a, html) => {
  expect(show(source, {}, { contents: { a } })).toBe(html);
});

const HOSTILE = [
  ...'< > " \' ` = / \\ & - -- ! : ; ( ) { } + * $ </script </style </title </textarea <!-- --> <img'.split(
    ' ',
  ),
  ...['javascript', 'javascript:', 'script:', '&#58;', ' onload=', ' ', '\n', '\t', '\u2028', 'hit()', 'é'],
];
const hostile = fc
  .array(fc.constantFrom(...HOSTILE), { minLength: 1, maxLength: 6 })
  .map((parts) => parts.join(''));

it('writes JSON that reads back the same, and runs nothing even inside quotes', () => {
  fc.assert(
    fc.property(hostile, fc.constantFrom('"', "'", '`'), (title, quote) => {
      const json = show('<script>{{json (list page.title)}}</script>', { title }).slice(8, -9);
      expect(JSON.parse(json)).toEqual([title]);
      expect(json).not.toMatch(/[<>]/);

      const hits = [];
      try {
        runInNewContext(`${quote}${json}${quote}`, { hit: () => hits.push(1) });
      } catch {
        // Broken JavaScript is the author's to find; running the value would be ours.
      }
      expect(hits).toEqual([]);
    }),
    { seed: 21, numRuns: 300 },
  );
});

/** The elements, attribute names, comments and script URLs that a browser would find. */
function shapeOf(node) {
  const attributes = (node.attrs ?? []).map(({ name, value }) => {
    const isScript =
      ['href', 'src'].includes(name) && URL.parse(value, 'https://example.com')?.protocol === 'javascript:';
    return isScript ? `${name}!` : name;
  });
  const children = (node.childNodes ?? []).filter(({ nodeName }) => nodeName !== '#text');
  return `${node.nodeName}[${attributes.join()}](${children.map(shapeOf).join()})`;
}

it('lets no value change the structure that an HTML parser sees, in any template it accepts', () => {
  const markup = [
    ...[
      '<a ',
      '<p ',
      '<',
      '</',
      '>',
      '/>',
      '"',
      "'",
      '=',
      ' ',
      '-',
      '!',
      ':',
      '/',
      '?',
      'java',
      'title="',
      "href='",
      'href="',
      'style="',
    ],
    ...[
      '<a href="',
      '">',
      '<!--',
      '-->',
      '<script>',
      '</script>',
      '<style>',
      '</style>',
      '<title>',
      '</title>',
      '<textarea>',
      '</textarea>',
    ],
  ];
  const value = fc.constantFrom(
    '{{page.title}}',
    '{{page.description}}',
    '{{json page.title}}',
    '{{url page.title}}',
  );
  const run = fc
    .array(fc.oneof({ arbitrary: fc.constantFrom(...markup), weight: 2 }, value), { maxLength: 4 })
    .map((parts) => parts.join(''));
  const block = fc
    .tuple(fc.constantFrom('if true', 'if false', 'each (list 1 2)'), run)
    .map(([opening, body]) => `{{#${opening}}}${body}{{/${opening.split(' ')[0]}}}`);
  const closing = fc.constantFrom('', '">', "'>", '-->', '</script>', '</style>', '</title>');
  let accepted = 0;
  fc.assert(
    fc.property(run, fc.oneof(run, block), value, run, closing, hostile, hostile, (...picks) => {
      const source = `<body>${picks.slice(0, 5).join('')}<i></i>`;
      let harmless;
      try {
        harmless = show(source, { title: 'x', description: 'x' });
      } catch (error) {
        if (error instanceof TemplateError) return;
        throw error;
      }
      accepted++;
      expect(shapeOf(parse(show(source, { title: picks[5], description: picks[6] })))).toBe(
        shapeOf(parse(harmless)),
      );
    }),
    { seed: 22, numRuns: 4000 },
  );
  expect(accepted).toBeGreaterThan(500);
});
