import { fill, slots, useSite } from '../support/app.js';

const t = useSite();

async function outline(name) {
  const { source, tags } = await t.site.get(`/api/layouts/${name}/outline`);
  const text = (span) => span && source.slice(span.start, span.end);
  return tags.map((tag) => ({ ...tag, text: text(tag), body: text(tag.body) }));
}

const paths = async (path) => (await t.site.all(path)).map((page) => page.path);

describe('the vocabulary', () => {
  it("holds the site's settings, and only data and helpers that a template may use", async () => {
    const site = await t.app.newSite({ settings: { phone: '555' } });
    const { helpers, blocks, data, variables } = await site.get('/api/template-vocabulary');

    expect(data['site.settings']).toEqual(['phone']);
    expect(helpers).toContainEqual({ name: 'truncate', usage: 'text length' });
    expect(blocks).toEqual(['if', 'unless', 'each', 'with']);
    const fields = Object.entries(data).flatMap(([holder, names]) =>
      names.map((name) => `{{${holder}.${name}}}`),
    );
    const inLoops = variables.map((name) => `{{@${name}}}`).join('');
    const loops = `{{#placeholders}}{{placeholder}}{{#each site.locales}}${inLoops}{{/each}}{{/placeholders}}`;
    await site.layout('all', fields.join('|') + loops, { placeholderCount: 1 });
    await site.page('/', 'all');
    expect(await site.html('/')).toContain('|all|1|555');
  });
});

describe("a layout's outline", () => {
  it('gives the exact text of each tag, past comments, escapes, raw blocks, emoji and CRLF', async () => {
    const noise =
      '😀\r\n{{!-- {{placeholder "no"}} --}}\\{{placeholder "no"}} {{{{raw}}}}{{#placeholder "no"}}{{{{/raw}}}}';
    const inner = "{{#if page.title}}a{{else if page.id}}b{{/if}} {{~ placeholder 'inner' ~}}\r\n";
    const loop = '{{#each (list (object content="x"))}}{{content}}{{/each}}';
    await t.site.layout('site', `${noise}${loop}{{~#placeholder "outer"}}${inner}{{/placeholder~}} end`);

    expect(await outline('site')).toMatchObject([
      {
        name: 'outer',
        text: `{{~#placeholder "outer"}}${inner}{{/placeholder~}}`,
        body: inner,
        enclosed: false,
      },
      { name: 'inner', text: "{{~ placeholder 'inner' ~}}", body: null, enclosed: true },
    ]);
  });

  it('tells the head and attributes from the body, and finds content and numbered placeholders', async () => {
    await t.site.layout(
      'site',
      `<head>${slots('head')}</head><body class="${slots('class')}">${slots('body')}</body>`,
    );
    const numbered = '{{#placeholders}}<i>{{placeholder}}</i>{{/placeholders}}';
    await t.site.layout('grid', fill('body', numbered), { parent: 'site', placeholderCount: 2 });

    expect((await outline('site')).map(({ inBody }) => inBody)).toEqual([false, false, true]);
    expect(await outline('grid')).toMatchObject([
      { helper: 'content', name: 'body', body: numbered },
      { helper: 'placeholders', name: null, text: numbered, inBody: true, enclosed: false },
      { helper: 'placeholder', name: null, text: '{{placeholder}}', inBody: true, enclosed: true },
    ]);
    expect((await t.site.refused('get', '/api/layouts/nowhere/outline')).code).toBe('not-found');
  });
});

describe('the pages that use a template', () => {
  it('are found through descendants, layouts and other components, by title or path', async () => {
    await t.site.component('icon', '*');
    await t.site.component('card', '{{component "icon"}}');
    await t.site.layout('site', slots('body'));
    await t.site.layout('news', fill('body', `{{component "icon"}}${slots('main')}`), { parent: 'site' });
    await t.site.page('/a', 'site', { body: { type: 'component', name: 'card' } });
    await t.site.page('/b', 'site', {}, { title: '100% Crane' });
    await t.site.page('/News/crane', 'news', {}, { publish: false });
    const gone = await t.site.page('/gone', 'news');
    await t.site.ok('delete', `/api/pages/${gone.id}`);

    expect(await paths('/api/layouts/site/pages?limit=1')).toEqual(['/a', '/b', '/News/crane']);
    expect(await paths('/api/layouts/news/pages')).toEqual(['/News/crane']);
    expect(await paths('/api/layouts/site/pages?q=CRANE')).toEqual(['/b', '/News/crane']);
    expect(await paths('/api/layouts/site/pages?q=%25')).toEqual(['/b']);
    expect(await paths('/api/components/icon/pages')).toEqual(['/a', '/News/crane']);
    expect(await paths('/api/components/card/pages')).toEqual(['/a']);
    expect((await t.site.refused('get', '/api/components/nothing/pages')).code).toBe('not-found');
  });
});
