import { LIMITS } from '../../src/engine/index.js';
import { failure, layoutOf, render, show } from './support.js';

const site =
  '<main>{{#placeholder "Body"}}root body{{/placeholder}}</main>{{#placeholder "Foot"}}root foot{{/placeholder}}';

describe('placeholders', () => {
  it('follow the order of the master, whatever the order and case of the content', () => {
    expect(render({ layouts: { site }, contents: { FOOT: 'f', body: 'b' } })).toBe('<main>b</main>f');
  });

  it('show their default until any content, even empty, replaces it', () => {
    expect(render({ layouts: { site }, contents: { Body: [] } })).toBe('<main></main>root foot');
  });

  it('never build a default that was replaced', () => {
    const layouts = { site: '{{#placeholder "a"}}{{component "missing"}}{{/placeholder}}' };
    expect(render({ layouts, contents: { a: 'x' } })).toBe('x');
    expect(failure(() => render({ layouts })).code).toBe('unknown-component');
  });

  it("may stand in another's default", () => {
    const layouts = {
      site: '{{#placeholder "outer"}}({{#placeholder "inner"}}i{{/placeholder}}){{/placeholder}}',
    };
    expect(render({ layouts, contents: { inner: 'x' } })).toBe('(x)');
    expect(render({ layouts, contents: { inner: 'x', outer: 'y' } })).toBe('y');
  });

  it('match names in any script without regard to case', () => {
    const layouts = { site: '{{placeholder "Größe"}}|{{placeholder "ΟΔΟΣ"}}' };
    expect(render({ layouts, contents: { GRÖSSE: 'a', οδος: 'b' } })).toBe('a|b');
  });

  it('leave the text of a <pre> as it is', () => {
    const layouts = { site: '<div>\n    {{placeholder "a"}}\n    {{component "c"}}\n</div>' };
    const html = render({
      layouts,
      components: { c: '<pre>1\n2</pre>' },
      contents: { a: '<pre>x\ny</pre>' },
    });
    expect(html).toBe('<div>\n    <pre>x\ny</pre>\n    <pre>1\n2</pre>\n</div>');
  });
});

describe('nested masters', () => {
  const section = { parent: 'site', source: '{{#content "body"}}[{{placeholder "Body"}}]{{/content}}' };

  it('may reuse a name of their parent', () => {
    expect(render({ layouts: { site, section }, contents: { Body: 'x' } })).toBe('<main>[x]</main>root foot');
  });

  it('hide from the page what they do not expose again', () => {
    const error = failure(() => render({ layouts: { site, section }, contents: { Foot: 'x' } }));
    expect(error.code).toBe('unknown-placeholder');
    expect(error.message).toContain('"section" has no placeholder "Foot"');
  });

  const chainOf = (depth) => {
    const layouts = { m1: { source: '1,{{placeholders}}', count: 1 } };
    for (let level = 2; level <= depth; level++) {
      const inside = `{{#if true}}${level},{{#placeholders}}{{#if (filled)}}{{placeholder}}{{/if}}{{/placeholders}}{{/if}}`;
      const source = `{{#content "ContentPlaceHolder1"}}${inside}{{/content}}`;
      layouts[`m${level}`] = { parent: `m${level - 1}`, count: 1, source };
    }
    return layouts;
  };

  it('nest up to the limit and no further', () => {
    const levels = Array.from({ length: LIMITS.masterDepth }, (_, index) => index + 1);
    const contents = { ContentPlaceHolder1: 'end' };
    expect(render({ layouts: chainOf(LIMITS.masterDepth), contents })).toBe(`${levels.join(',')},end`);
    expect(failure(() => render({ layouts: chainOf(LIMITS.masterDepth + 1) })).code).toBe('nesting-too-deep');
  });

  it('refuse to render a cycle or a missing parent', () => {
    const cycle = { a: { parent: 'b', source: '' }, b: { parent: 'a', source: '' } };
    expect(failure(() => render({ layouts: cycle })).message).toContain('b > a > b');
    expect(failure(() => render({ layouts: { site, a: { parent: 'sitr', source: '' } } }))).toMatchObject({
      code: 'master-not-found',
      suggestion: 'site',
    });
  });
});

describe('numbered placeholders', () => {
  it('come from the count alone', () => {
    const source =
      '{{#placeholders}}<p id="{{@name}}">{{@number}}/{{@count}}{{placeholder}}</p>{{/placeholders}}';
    const at = (count) =>
      render({ layouts: { site: { source, count } }, contents: count ? { contentplaceholder1: 'x' } : {} });
    expect(at(0)).toBe('');
    expect(at(2)).toBe('<p id="ContentPlaceHolder1">1/2x</p><p id="ContentPlaceHolder2">2/2</p>');
  });

  it('have defaults that know their number, also from inside a loop', () => {
    const source =
      '{{#placeholders}}{{#placeholder}}{{#each (list "a" "b")}}{{@../number}}{{this}}{{/each}}{{/placeholder}}' +
      '{{#unless @last}},{{/unless}}{{/placeholders}}';
    expect(render({ layouts: { site: { source, count: 3 } }, contents: { ContentPlaceHolder2: '-' } })).toBe(
      '1a1b,-,3a3b',
    );
  });

  it('are listed with the named ones in source order', () => {
    const { placeholders } = layoutOf('site', {
      source: '{{placeholder "top"}}{{placeholders}}{{placeholder "end"}}',
      count: 2,
    });
    expect(placeholders.map(({ name }) => name)).toEqual([
      'top',
      'ContentPlaceHolder1',
      'ContentPlaceHolder2',
      'end',
    ]);
  });

  it('may each be placed by name instead', () => {
    const source = '{{placeholder "ContentPlaceHolder2"}}|{{placeholder "ContentPlaceHolder1"}}';
    expect(show({ source, count: 2 }, {}, { contents: { ContentPlaceHolder1: 'x' } })).toBe('|x');
    expect(failure(() => show({ source, count: 3 })).code).toBe('placeholders-not-placed');
  });

  it('render up to the limit, all filled', () => {
    const numbers = Array.from({ length: LIMITS.placeholders }, (_, index) => index + 1);
    const contents = Object.fromEntries(
      numbers.map((number) => [`ContentPlaceHolder${number}`, `${number};`]),
    );
    const layouts = { site: { source: '{{placeholders}}', count: LIMITS.placeholders } };
    expect(render({ layouts, contents })).toBe(`${numbers.join(';')};`);
  });
});

it('renders a thousand named placeholders, each with a default and a condition', () => {
  const numbers = Array.from({ length: 1000 }, (_, index) => index);
  const source = numbers.map(
    (n) => `{{#if (filled "p${n}")}}!{{/if}}{{#placeholder "p${n}"}}${n}{{/placeholder}}`,
  );
  expect(show(source.join(','), {}, { contents: { p999: 'x' } })).toBe(
    `${numbers.slice(0, -1).join(',')},!x`,
  );
});

describe('filled', () => {
  const root =
    '{{#if (filled "aside")}}<aside>{{#placeholder "aside"}}default{{/placeholder}}</aside>{{else}}none{{/if}}';

  it.each([
    [{ aside: '<p>x</p>' }, '<aside><p>x</p></aside>'],
    [{}, 'none'],
    [{ aside: ' \n' }, 'none'],
  ])('with contents %j gives %s', (contents, html) => {
    expect(render({ layouts: { root }, contents })).toBe(html);
  });

  it('sees through a nested master that only passes the placeholder on', () => {
    const layouts = {
      root,
      mid: { parent: 'root', source: '{{#content "aside"}} {{placeholder "side"}} {{/content}}' },
    };
    expect(render({ layouts })).toBe('none');
    expect(render({ layouts, contents: { side: 'x' } })).toBe('<aside> x </aside>');
  });

  it('is false for a number above the count, so that lowering the count needs no new source', () => {
    expect(show({ source: '{{filled "ContentPlaceHolder4"}}{{placeholders}}', count: 2 })).toBe('false');
  });
});

describe('a server head', () => {
  it.each([
    ['<head runat="server"><title>Site</title></head>', 'A & B', '<head><title>A &amp; B</title></head>'],
    ['<head runat="server"><title>Site</title></head>', '', '<head><title>Site</title></head>'],
    [
      "<HEAD id=h RunAt='Server'><meta charset=utf-8></HEAD>",
      'A',
      '<head id="h"><meta charset=utf-8><title>A</title></head>',
    ],
    [
      '<head runat="server"><title>{{page.title}} | {{site.name}}</title></head>',
      'A',
      '<head><title>A | Harbour</title></head>',
    ],
    ['<head><title>Site</title></head>', 'A', '<head><title>Site</title></head>'],
    ['<head runat="server"><!-- <title> --></head>', 'A', '<head><!-- <title> --><title>A</title></head>'],
    ['<!-- <head runat="server"> -->', 'A', '<!-- <head runat="server"> -->'],
  ])('%s with the title %j', (source, title, html) => {
    expect(show(source, { title })).toBe(html);
  });

  it('adds no second title when a placeholder supplies one', () => {
    const contents = { head: [{ type: 'template', source: '<title>Mine</title>' }] };
    expect(show('<head runat="server">{{placeholder "head"}}</head>', {}, { contents })).toBe(
      '<head><title>Mine</title></head>',
    );
  });
});

describe('components', () => {
  const card = {
    source: '<a href="{{props.href}}" class="{{props.tone}}">{{props.title}}</a>',
    properties: [
      { name: 'title', type: 'text' },
      { name: 'href', type: 'url', default: '/' },
      { name: 'tone', type: 'choice', options: ['plain', 'loud'], default: 'plain' },
    ],
  };

  it('take written values, computed values and defaults', () => {
    const html = show('{{component "Card" title=page.title tone="loud"}}', {}, { components: { card } });
    expect(html).toBe('<a href="/" class="loud">New crane</a>');
  });

  it('are made once for each item of a loop', () => {
    const menu = {
      source: '{{#each props.links}}{{component "card" title=label href=url}}{{/each}}',
      properties: [
        {
          name: 'links',
          type: 'list',
          fields: [
            { name: 'label', type: 'text' },
            { name: 'url', type: 'url' },
          ],
        },
      ],
    };
    const links = [{ label: 'A', url: '/a' }, { label: '<B>' }];
    const contents = { main: [{ type: 'component', name: 'menu', properties: { links } }] };
    expect(show('{{placeholder "main"}}', {}, { components: { card, menu }, contents })).toBe(
      '<a href="/a" class="plain">A</a><a href="/" class="plain">&lt;B&gt;</a>',
    );
  });

  it('fall back on the default when a stored value no longer suits its property', () => {
    const contents = {
      main: [{ type: 'component', name: 'card', properties: { tone: 'gone', dropped: 1, title: 'T' } }],
    };
    expect(show('{{placeholder "main"}}', {}, { components: { card }, contents })).toBe(
      '<a href="/" class="plain">T</a>',
    );
  });
});

it('writes html blocks as they are, and never compiles them', () => {
  expect(show('{{placeholder "a"}}', {}, { contents: { a: '{{page.title}} {{#if}}' } })).toBe(
    '{{page.title}} {{#if}}',
  );
});
