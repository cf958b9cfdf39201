import fc from 'fast-check';
import { parse } from 'parse5';
import { sanitiseHtml } from '../../src/core/blocks/rich-text/sanitise.js';

it.each([
  '<h2 id="top" class="lead wide">A &amp; B &lt;c&gt;&nbsp;{{x}}</h2>',
  '<a href="HTTPS://example.com/?a=1&amp;b=2#c" target="_blank" rel="noopener">x</a><a href="tel:+4755">y</a>',
  '<a href="../a/b:c">x</a><img src="/a.png" alt="" width="10">',
  '<table><tbody><tr><td colspan="2" style="text-align: right; color: rgb(1, 2, 3)">1</td></tr></tbody></table>',
  '<tr><td>for a placeholder inside a table</td></tr>',
  '<pre>\n\n  indented</pre>',
  '<p dir="rtl" lang="he" data-note="x">שלום 👋</p>',
])('keeps %j as it is', (html) => {
  expect(sanitiseHtml(html)).toEqual({ html, removed: [] });
});

it.each([
  ['<a href=" jav&#x61;script:x">a</a>', '<a>a</a>', ['href on <a>']],
  ['<img src="data:image/svg+xml,x" onerror="x">', '<img>', ['src on <img>', 'onerror on <img>']],
  [
    '<p style="position:fixed;color:red;width:url(x)">a</p>',
    '<p style="color:red">a</p>',
    ['style position on <p>', 'style width on <p>'],
  ],
  ['<font face="x">text</font><style>p{}</style>', 'text', ['<font>', '<style>']],
  ['<svg><textarea><img src=x onerror=x>', '<img src="x">', ['<svg>', '<textarea>', 'onerror on <img>']],
  ['<!-- c --><tr><td>a</td></tr>', '<tr><td>a</td></tr>', []],
  ['<a href=" https://example.com ">a</a>', '<a href="https://example.com">a</a>', []],
  [`<a href="${' '.repeat(900_000)}x:">a</a>`, '<a>a</a>', ['href on <a>']],
  ['</div><b>open<!-- note -->', '<b>open</b>', []],
  ['<p title="</noscript><img>">a</p>', '<p title="&lt;/noscript&gt;&lt;img&gt;">a</p>', []],
])('cleans case %#', (given, html, removed) => {
  expect(sanitiseHtml(given)).toEqual({ html, removed });
});

it('reads a long text the same across the pieces that it is parsed in', () => {
  const html = '<p title="👋">👋 &amp; é\n</p>'.repeat(2000);
  expect(sanitiseHtml(html.replaceAll('\n', '\r\n')).html).toBe(html);
});

function* dangersIn(node) {
  if (['script', 'style', 'iframe', 'svg', 'math', 'form', 'object'].includes(node.nodeName))
    yield node.nodeName;
  for (const { name, value } of node.attrs ?? []) {
    if (
      name.startsWith('on') ||
      (URL.parse(value, 'https://example.com')?.protocol === 'javascript:' && name !== 'title')
    )
      yield name;
  }
  for (const child of node.childNodes ?? []) yield* dangersIn(child);
}

it('leaves nothing that runs, wherever the result is parsed', () => {
  const pieces = [
    ...'script style svg math textarea xmp noscript title table td select option template form a p pre mglyph'
      .split(' ')
      .flatMap((tag) => [`<${tag}>`, `</${tag}>`]),
    ...[
      '<a href="',
      '<p title="',
      '">',
      '"',
      "'",
      '<',
      '>',
      '<!--',
      '-->',
      '<![CDATA[',
      '&lt;',
      '\n',
      '\t',
      'java',
      'script:x',
      '<img src=x onerror=x>',
    ],
  ];
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...pieces), { maxLength: 12 }),
      fc.constantFrom('<div>', '<noscript>', '<table>'),
      (parts, around) => {
        const { html } = sanitiseHtml(`<b>Safe</b>${parts.join('')}`);
        expect(html).toContain('<b>Safe</b>');
        expect([...dangersIn(parse(`<body>${around}${html}`))]).toEqual([]);
      },
    ),
    { seed: 23, numRuns: 2000 },
  );
});
