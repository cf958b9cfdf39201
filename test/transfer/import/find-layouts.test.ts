import fc from 'fast-check';
import { findLayouts, isWholeDocument } from '../../../src/transfer/import/html-site/find-layouts.js';
import { fill, treeOf } from './fill-layout.js';

const MENU = ['index.html', 'about.html', 'contact.html', 'blog/index.html'];

function themed(path, { main = `<h1>On ${path}</h1>`, head = '', body = '', footer = true, end = '' } = {}) {
  const up = '../'.repeat(path.split('/').length - 1);
  const isActive = (item) => item === path || (item.startsWith('blog/') && path.startsWith('blog/'));
  const items = MENU.map(
    (item) =>
      `<li class="item${isActive(item) ? ' active' : ''}"><a href="${up}${item}"${item === path ? ' aria-current="page"' : ''}>${item}</a></li>`,
  );
  const html = `<!DOCTYPE html>
<html lang="en">
<head>
  <title>Q&amp;A: ${path}</title>
  <meta name="description" content="All &quot;about&quot; ${path}">
  <link rel="stylesheet" href="${up}css/my%20site.css?v=1&amp;x#y">${head}
</head>
<body${body}>
  <nav><ul>${items.join('\n')}</ul></nav>
  <main>
    ${main}
  </main>
  ${footer ? '<footer><p>Made in Leeds</p></footer>' : ''}
  <script src="${up}site.js"></script>${end}
</body>
</html>
`;
  return { path, html };
}

/** Finds the shells, and checks what holds for any input. */
function layoutsOf(pages) {
  const shells = findLayouts(pages);
  const filled = shells.flatMap(({ parts, pages }) =>
    pages.map((page) => [page.path, treeOf(fill(parts, page), page.path)]),
  );
  expect(filled.sort()).toEqual(pages.map(({ path, html }) => [path, treeOf(html, path)]).sort());
  for (const { parts, pages } of shells)
    for (const [index, part] of parts.entries()) {
      if (part.type !== 'placeholder') continue;
      // A comment is only parsed as one between tags.
      const probed = pages.map((page) =>
        treeOf(`${fill(parts.slice(0, index), page)}<!--probe-->`, page.path),
      );
      expect(probed.filter((tree) => !tree.includes('"#comment","probe"'))).toEqual([]);
    }
  for (const named of [shells, ...shells.map(({ parts }) => parts.filter((part) => 'name' in part))]) {
    expect(new Set(named.map(({ name }) => name)).size).toBe(named.length);
    expect(named.filter(({ name }) => !/^[a-z][a-z0-9-]*$/.test(name))).toEqual([]);
  }
  return shells;
}

const partsOf = (shell, type) => shell.parts.filter((part) => part.type === type);
const placeholders = (shell) => partsOf(shell, 'placeholder').map(({ name }) => name);
const literalText = (shell) => fill(partsOf(shell, 'html'), {});
const pageOf = (shell, path) => shell.pages.find((page) => page.path === path);

describe('a theme', () => {
  const paths = [...MENU, 'blog/post.html'];

  it('becomes one shell with the menu and footer, and pages with only their own content', () => {
    const [shell, ...others] = layoutsOf(paths.map((path) => themed(path)));

    expect(others).toEqual([]);
    expect(shell.name).toBe('site');
    expect(placeholders(shell)).toEqual(['main']);
    expect(literalText(shell)).toContain('</main>\n  <footer><p>Made in Leeds</p></footer>');
    expect(pageOf(shell, 'about.html')).toEqual({
      path: 'about.html',
      title: 'Q&A: about.html',
      description: 'All "about" about.html',
      fields: {},
      contents: { main: '<h1>On about.html</h1>' },
    });
    expect(shell.parts).toEqual(
      expect.arrayContaining([
        { type: 'url', path: 'css/my site.css', suffix: '?v=1&amp;x#y' },
        { type: 'current', path: 'about.html', within: false, html: ' active' },
        { type: 'current', path: 'about.html', within: false, html: ' aria-current="page"' },
        { type: 'current', path: 'blog/', within: true, html: ' active' },
      ]),
    );
  });

  it('keeps URLs as written when all pages are in one folder', () => {
    const [shell] = layoutsOf([themed('index.html'), themed('about.html')]);

    expect(partsOf(shell, 'url')).toEqual([]);
    expect(literalText(shell)).toContain('src="site.js"');
  });

  it('has places for the styles, scripts and body class of single pages', () => {
    const extras = { head: '<style>p{}</style>', end: '<script>map()</script>', body: ' class="a&amp;b"' };
    const [shell] = layoutsOf([
      themed('index.html', { body: ' class="home"' }),
      themed('contact.html', extras),
    ]);

    expect(placeholders(shell)).toEqual(['head', 'main', 'scripts']);
    expect(pageOf(shell, 'contact.html')).toMatchObject({
      fields: { 'body-class': 'a&b' },
      contents: { head: extras.head, scripts: extras.end },
    });
  });

  it.each([
    ['in main', (html) => html],
    ['with no element around it', (html) => html.replace(/<\/?main>/g, '')],
  ])('makes a fallback of a footer that one page lacks, after content %s', (_, change) => {
    const pages = paths.map((path) => themed(path, { footer: path !== 'about.html' }));
    const [shell] = layoutsOf(pages.map(({ path, html }) => ({ path, html: change(html) })));

    expect(partsOf(shell, 'placeholder')).toMatchObject([
      { name: 'main', fallback: [] },
      { name: 'footer', fallback: [{ html: '<footer><p>Made in Leeds</p></footer>' }] },
    ]);
    expect(shell.pages.map(({ contents }) => contents.footer)).toEqual(['', ...Array(4).fill(undefined)]);
  });

  it('keeps the menu out of the other pages when one page has none', () => {
    const bare = themed('thanks.html');
    const shells = layoutsOf([
      ...paths.map((path) => themed(path)),
      { ...bare, html: bare.html.replace(/<nav>.*<\/nav>/s, '') },
    ]);

    expect(JSON.stringify(shells.map(({ pages }) => pages))).not.toContain('<li');
  });

  it('does not cut up content that is alike', () => {
    const main = (path) => `<h1>News</h1><p>${path}</p><hr><p>Also ${path}</p>`;
    const [shell] = layoutsOf(paths.map((path) => themed(path, { main: main(path) })));

    expect(pageOf(shell, 'about.html').contents).toEqual({ main: main('about.html') });
  });

  it('keeps a list of cards whole, though each has a footer', () => {
    const card = (text) => `<div><p>${text}</p><footer>Read more</footer></div>`;
    const [shell] = layoutsOf(paths.map((path) => themed(path, { main: card(path).repeat(9) })));

    expect(placeholders(shell)).toEqual(['main']);
  });

  it('keeps the menu when the current item swaps a class for another', () => {
    const pages = paths.map((path) => themed(path));
    const [shell] = layoutsOf(
      pages.map(({ path, html }) => ({ path, html: html.replaceAll('"item"', '"item dim"') })),
    );

    expect(placeholders(shell)).toEqual(['main']);
    expect(pageOf(shell, 'about.html').fields).toMatchObject({
      'index-html-item-class': 'dim',
      'about-html-item-class': 'active',
    });
  });

  it('gives pages with another frame a shell of their own, whatever the order', () => {
    const form = (path) => ({
      path,
      html: `<!doctype html><html><head><title>${path}</title></head><body><div class="box"><p>${path}</p></div></body></html>`,
    });
    const pages = [form('register.html'), form('login.html'), ...paths.map((path) => themed(path))];
    const shells = layoutsOf(pages);

    expect(shells.map(({ name, pages }) => [name, pages.length])).toEqual([
      ['site', 5],
      ['login', 2],
    ]);
    expect(findLayouts(pages.toReversed())).toEqual(shells);
  });

  it.each([1, 2])(
    'leaves the main content to the page when there is only %i version of the frame',
    (count) => {
      const [shell] = layoutsOf(MENU.slice(0, count).map((path) => themed(path, { main: '<p>Mine</p>' })));

      expect(shell.pages.map(({ contents }) => contents)).toEqual(Array(count).fill({ main: '<p>Mine</p>' }));
      expect(literalText(shell)).toContain('Made in Leeds');
    },
  );
});

it('gives the redirects that a generator writes one shell between them', () => {
  const redirect = (path) => ({
    path: `${path}.html`,
    html: `<html><head><link rel="canonical" href="/${path}/"><meta http-equiv="refresh" content="0; url=/${path}/"></head></html>`,
  });

  expect(layoutsOf(['a', 'b', 'c'].map(redirect))).toHaveLength(1);
});

describe('any markup', () => {
  const scraps = [
    ...'div p b a li ul nav main footer table tr td form select svg pre template body'
      .split(' ')
      .flatMap((tag) => [`<${tag}>`, `</${tag}>`]),
    ...[' ', '\n', 'text', ' a &amp; b ', '1 < 2', '<br>', '<!-- note -->', '<script>"</p>"</script>'],
    ...['<a href=../x.html>', '<img src="./">', "<p class='a'>", '<p class="a b" id=c>', '<path d=1 />'],
    ...['<title>', '<textarea>', '<!--', '<p title="', '<body class=late>', '<base href="sub/">'],
  ];
  const scrap = fc.array(fc.constantFrom(...scraps), { maxLength: 5 }).map((some) => some.join(''));
  const edits = fc.array(fc.record({ at: fc.nat(60), drop: fc.nat(1), scrap }), { maxLength: 3 });
  const damage = (html, changes) => {
    const tokens = html.split(/(?=<)|(?<=>)/);
    for (const { at, drop, scrap } of changes) tokens.splice(at, drop, scrap);
    return tokens.join('');
  };

  it('comes back from its shell as the same tree', () => {
    fc.assert(
      fc.property(edits, fc.array(edits, { minLength: 1, maxLength: 4 }), (shared, own) => {
        const pages = own.map((_, index) => themed(MENU[3 - index]));
        // One page is minified, since white space can change how broken markup parses.
        pages[0].html = pages[0].html.replace(/>\s+(?=<|$)/g, '>');
        layoutsOf(
          pages.map(({ path, html }, index) => ({ path, html: damage(damage(html, shared), own[index]) })),
        );
      }),
      { seed: 20, numRuns: 150 },
    );
  });

  it.each([
    ['deep', '<div>'.repeat(50_000)],
    ['wide', '<br>'.repeat(10_000)],
    ['misplaced', `<table>${'<br>'.repeat(50_000)}`],
  ])('survives when it is very %s', (_, main) => {
    const pages = [themed('a.html', { main }), themed('b.html', { main: `${main}<hr>` })];
    const filled = findLayouts(pages).flatMap((shell) => shell.pages.map((page) => fill(shell.parts, page)));

    expect(filled).toEqual(pages.map(({ html }) => html));
  });
});

it.each([
  ['<!DOCTYPE html><title>Hi</title><p>Short', true],
  ['\n<!-- saved --><?xml version="1.0"?>\n<HTML><body></body></HTML>', true],
  ['<!doctype html><html><head><title>Hi</title></head><body><nav></nav>', false],
  ['<!doctype html><body><p>Call us</p><div class="page">', false],
  ['<footer>Bye</footer></body></html>', false],
  ['<header><!-- <html> --></header>', false],
  ['', false],
])('tells whether %j is a whole document', (html, whole) => {
  expect(isWholeDocument(html)).toBe(whole);
});
