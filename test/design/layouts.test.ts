import { parse } from 'parse5';
import { LIMITS } from '../../src/engine/index.js';
import { fill, startApp, useSite } from '../support/app.js';
import { query } from '../support/database.js';

const t = useSite();
const names = (layout) => layout.placeholders.map(({ name }) => name);

describe('a layout made from a count alone', () => {
  it('has numbered placeholders in a valid document', async () => {
    const response = await t.site.call('post', '/api/layouts', { name: 'grid', placeholderCount: 5 });
    expect(response.status).toBe(201);
    expect(response.body).toMatchObject({ name: 'grid', parent: null, placeholderCount: 5, status: 'draft' });
    expect(names(response.body)).toEqual([1, 2, 3, 4, 5].map((number) => `ContentPlaceHolder${number}`));

    await t.site.ok('post', '/api/layouts/grid/publish');
    await t.site.page('/', 'grid', { ContentPlaceHolder5: '<p>five</p>' }, { title: 'Home' });
    const html = await t.site.html('/');
    const errors = [];
    parse(html, { onParseError: (error) => errors.push(error.code) });
    expect(errors).toEqual([]);
    expect(html).toContain('<title>Home</title>');
    expect(html).toContain('<div data-placeholder="ContentPlaceHolder5"><p>five</p></div>');
  });

  it('nests, and serves each change of count without a change of source', async () => {
    await t.site.layout('grid', undefined, { placeholderCount: 5 });
    await t.site.layout('middle', undefined, { parent: 'grid', placeholderCount: 2 });
    const leaf = await t.site.layout('leaf', undefined, { parent: 'middle', placeholderCount: 1 });
    await t.site.page('/', 'leaf', { ContentPlaceHolder1: 'deep' });
    const slots = async () => (await t.site.html('/')).match(/data-placeholder/g).length;
    expect(await slots()).toBe(8);

    const changed = await t.site.ok('patch', '/api/layouts/leaf', { placeholderCount: 3, publish: true });
    expect([await slots(), changed.source]).toEqual([10, leaf.source]);
    await t.site.ok('patch', '/api/layouts/grid', { placeholderCount: 1, publish: true });
    expect(await slots()).toBe(6);
    expect(await t.site.html('/')).toContain('deep');
  });

  it("goes into its parent's main placeholder, never into the head, and follows a new parent", async () => {
    await t.site.layout(
      'a',
      '<head>{{placeholder "meta"}}</head>{{placeholder "top"}}{{placeholder "Body"}}',
    );
    await t.site.layout(
      'b',
      '<head>{{placeholder "meta"}}</head><p class="{{placeholder "css"}}">{{placeholder "top"}}',
    );
    expect((await t.site.layout('grid', null, { parent: 'a', placeholderCount: 1 })).source).toContain(
      'content "Body"',
    );
    expect((await t.site.ok('patch', '/api/layouts/grid', { parent: 'b' })).source).toContain(
      'content "top"',
    );
    expect((await t.site.ok('patch', '/api/layouts/grid', { parent: null })).source).toContain(
      '<!doctype html>',
    );
  });

  it('holds the most placeholders allowed, all filled', async () => {
    const layout = await t.site.layout('wide', '{{placeholders}}', { placeholderCount: LIMITS.placeholders });
    await t.site.page(
      '/',
      'wide',
      Object.fromEntries(names(layout).map((name, index) => [name, `${index};`])),
    );
    expect(await t.site.html('/')).toBe(
      names(layout)
        .map((_, index) => `${index};`)
        .join(''),
    );
    expect(
      await t.site.refused('patch', '/api/layouts/wide', { placeholderCount: LIMITS.placeholders + 1 }),
    ).toMatchObject({
      status: 400,
      field: 'placeholderCount',
    });
  });
});

it('gives a placeholder that returns its old id, and its content with it', async () => {
  const first = await t.site.layout('site', '{{placeholder "main"}}|{{placeholder "Aside"}}');
  const page = await t.site.page('/', 'site', { main: 'm', aside: 'a' });

  await t.site.ok('patch', '/api/layouts/site', {
    source: '{{placeholder "main"}}',
    publish: true,
    allowUnplaced: true,
  });
  expect(await t.site.html('/')).toBe('m');
  expect((await t.site.get(`/api/pages/${page.id}`)).unplaced).toEqual([
    {
      placeholder: 'Aside',
      placeholderId: first.placeholders[1].id,
      layout: 'site',
      blocks: [{ id: expect.any(String), type: 'html', html: 'a' }],
    },
  ]);

  const last = await t.site.ok('patch', '/api/layouts/site', {
    source: '{{placeholder "ASIDE"}}',
    publish: true,
    allowUnplaced: true,
  });
  expect(last.placeholders).toEqual([{ id: first.placeholders[1].id, name: 'ASIDE' }]);
  expect(await t.site.html('/')).toBe('a');
});

it('keeps a draft from visitors, and tells draft, live and changed apart', async () => {
  await t.site.layout('site', 'one');
  await t.site.page('/', 'site');
  expect(await t.site.ok('patch', '/api/layouts/site', { source: 'two' })).toMatchObject({
    status: 'changed',
    revision: 2,
    publishedRevision: 1,
  });
  expect(await t.site.html('/')).toBe('one');
  expect((await t.site.ok('post', '/api/layouts/SITE/publish')).status).toBe('published');
  expect(await t.site.html('/')).toBe('two');
});

it('adds no revision for a save that changes nothing', async () => {
  const { source, version } = await t.site.layout('grid', undefined, { placeholderCount: 2 });
  const saved = await t.site.ok('patch', '/api/layouts/grid', {
    source,
    placeholderCount: 2,
    parent: null,
    publish: true,
  });
  expect(saved).toMatchObject({ version, revision: 1, sourceGenerated: true });
});

it('cannot have a stored revision altered, even by SQL', async () => {
  await t.site.layout('site', 'one');
  await expect(query(t.app.databaseUrl, "UPDATE layout_revisions SET source = ''")).rejects.toThrow(
    'immutable',
  );
});

it('is renamed without touching its children or pages', async () => {
  const { id } = await t.site.layout('site', '{{layout.name}}:{{placeholder "main"}}');
  await t.site.layout('child', fill('main', 'c'), { parent: id });
  await t.site.page('/', 'child');
  await t.site.ok('patch', `/api/layouts/${id}`, { name: 'Été 2030' });
  expect((await t.site.get('/api/layouts/child')).parent).toBe('Été 2030');
  expect((await t.site.get(`/api/layouts/${encodeURIComponent('E\u0301TÉ 2030')}`)).id).toBe(id);
  expect(await t.site.html('/')).toBe('Été 2030:c');
});

it('is duplicated as a draft with placeholders of its own', async () => {
  const original = await t.site.layout('site', '{{placeholder "main"}}');
  const copy = await t.site.ok('post', '/api/layouts/site/duplicate');
  expect(copy).toMatchObject({ name: 'site-copy', status: 'draft', source: original.source });
  expect(copy.placeholders[0].id).not.toBe(original.placeholders[0].id);
  expect((await t.site.ok('post', '/api/layouts/site/duplicate')).name).toBe('site-copy-2');
  expect((await t.site.refused('post', '/api/layouts/site/duplicate', { name: 'SITE' })).code).toBe(
    'name-taken',
  );
});

it('is listed in pages, filtered, and shown in a tree', async () => {
  await t.site.layout('root', '{{placeholder "main"}}');
  for (const name of ['c', 'A', 'b'])
    await t.site.layout(name, '', { parent: 'root', publish: name !== 'b', description: `${name}-side` });
  await t.site.page('/1', 'c');
  await t.site.page('/2', 'root');
  const listed = async (search) =>
    (await t.site.all(`/api/layouts?limit=2&${search}`)).map(({ name }) => name);

  expect(await listed('')).toEqual(['A', 'b', 'c', 'root']);
  expect(await listed('parent=ROOT&status=published')).toEqual(['A', 'c']);
  expect(await listed('q=a-SIDE')).toEqual(['A']);
  expect((await t.site.get('/api/layout-tree')).items).toMatchObject([
    {
      name: 'root',
      pageCount: 1,
      totalPageCount: 2,
      children: [{ name: 'A' }, { status: 'draft' }, { pageCount: 1 }],
    },
  ]);
});

describe('a save is refused, and leaves nothing behind,', () => {
  it('with the place and the nearest name of a template error', async () => {
    await t.site.layout('site', '{{placeholder "sidebar"}}');
    const source = '{{!-- x --}}\r\n  {{#content "sidbar"}}{{/content}}';
    expect(
      await t.site.refused('post', '/api/layouts', { name: 'child', parent: 'site', source }),
    ).toMatchObject({
      status: 422,
      code: 'unknown-placeholder',
      field: 'source',
      line: 2,
      column: 3,
      excerpt: '  {{#content "sidbar"}}{{/content}}\n  ^',
      suggestion: 'sidebar',
    });
    expect(await t.site.refused('get', '/api/layouts/child')).toMatchObject({
      status: 404,
      code: 'not-found',
    });
  });

  it.each([
    [{ parent: 'sitr' }, { code: 'master-not-found', suggestion: 'site', field: 'parent' }],
    [{ parent: 'New' }, { code: 'master-cycle' }],
    [{ parent: 'site', placeholderCount: 1 }, { code: 'placeholders-not-placed' }],
    [{ source: '{{component "nav"}}' }, { code: 'unknown-component' }],
    [{ name: 'SITE' }, { code: 'name-taken', status: 409 }],
    [{ name: `a${'\u0301'.repeat(400_000)}${'\u0316'.repeat(400_000)}` }, { field: 'name' }],
    [{ name: 'a/b' }, { code: 'invalid-request', field: 'name' }],
    [{ source: '{{#each (range 1 9999999)}}{{/each}}', publish: true }, { code: 'render-limit' }],
  ])('in case %#', async (fields, problem) => {
    await t.site.layout('site', '<p></p>');
    expect(await t.site.refused('post', '/api/layouts', { name: 'new', ...fields })).toMatchObject(problem);
    expect(await t.site.all('/api/layouts')).toHaveLength(1);
  });
});

describe('a cycle is refused', () => {
  const pass = fill('ContentPlaceHolder1', '{{placeholders}}');

  it('at save, naming the loop', async () => {
    await t.site.layout('a', '{{placeholders}}', { placeholderCount: 1 });
    await t.site.layout('b', pass, { parent: 'a', placeholderCount: 1 });
    const problem = await t.site.refused('patch', '/api/layouts/a', { parent: 'b' });
    expect(problem).toMatchObject({
      code: 'master-cycle',
      line: 1,
      column: 1,
      detail: expect.stringContaining('a > b > a'),
    });
  });

  it('at publish, when the drafts have none but the live layouts would', async () => {
    await t.site.layout('a', '{{placeholders}}', { placeholderCount: 1 });
    await t.site.layout('b', pass, { parent: 'a', placeholderCount: 1 });
    await t.site.ok('patch', '/api/layouts/b', { parent: null, source: '{{placeholders}}' });
    await t.site.ok('patch', '/api/layouts/a', { parent: 'b', source: pass });
    expect((await t.site.refused('post', '/api/layouts/a/publish')).code).toBe('master-cycle');
  });

  it('when two nodes each save half of it at once', async () => {
    const other = await startApp({ databaseUrl: t.app.databaseUrl });
    try {
      for (let round = 0; round < 10; round++) {
        const [a, b] = [`a${round}`, `b${round}`];
        for (const name of [a, b]) await t.site.layout(name, undefined, { placeholderCount: 1 });
        const answers = await Promise.all([
          t.site.call('patch', `/api/layouts/${a}`, { parent: b, publish: true }),
          t.site.with(other).call('patch', `/api/layouts/${b}`, { parent: a, publish: true }),
        ]);
        expect(answers.map(({ body }) => body.code ?? 'saved').sort()).toEqual(['master-cycle', 'saved']);
      }
    } finally {
      await other.close();
    }
  });
});

it('nests to the limit, and refuses a new parent that pushes a descendant past it', async () => {
  for (let level = 1; level <= LIMITS.masterDepth; level++) {
    await t.site.layout(`m${level}`, undefined, {
      parent: level > 1 ? `m${level - 1}` : null,
      placeholderCount: 1,
    });
  }
  await t.site.page('/', `m${LIMITS.masterDepth}`, { ContentPlaceHolder1: 'bottom' });
  expect((await t.site.html('/')).split('bottom')[0].match(/<div/g)).toHaveLength(LIMITS.masterDepth);

  await t.site.layout('above', undefined, { placeholderCount: 1 });
  expect((await t.site.refused('patch', '/api/layouts/m1', { parent: 'above' })).code).toBe(
    'nesting-too-deep',
  );
});

it('is not published before what it builds on, and lists all of that', async () => {
  await t.site.component('nav', 'n', { publish: false });
  await t.site.layout('site', '{{component "nav"}}{{placeholder "main"}}', { publish: false });
  await t.site.layout('child', fill('main', 'x'), { parent: 'site', publish: false });
  expect(await t.site.refused('post', '/api/layouts/child/publish')).toMatchObject({
    status: 409,
    code: 'not-published',
    missing: [
      { type: 'layout', name: 'site' },
      { type: 'component', name: 'nav' },
    ],
  });
});

it('is neither deleted nor unpublished while in use, and lists its users', async () => {
  await t.site.layout('site', '{{placeholder "main"}}');
  const child = await t.site.layout('child', '', { parent: 'site', publish: false });
  const page = await t.site.page('/about', 'site');
  const pageUser = { type: 'page', id: page.id, name: '/about' };

  expect(await t.site.refused('delete', '/api/layouts/site')).toMatchObject({
    status: 409,
    code: 'in-use',
    users: [{ type: 'layout', id: child.id, name: 'child' }, pageUser],
  });
  expect((await t.site.refused('post', '/api/layouts/site/unpublish')).users).toEqual([pageUser]);
  expect((await t.site.visit('/about')).status).toBe(200);

  await t.site.ok('delete', `/api/pages/${page.id}`);
  expect((await t.site.ok('post', '/api/layouts/site/unpublish')).status).toBe('draft');
  await t.site.ok('delete', '/api/layouts/child');
  expect((await t.site.call('delete', '/api/layouts/site')).status).toBe(204);
  expect((await t.site.layout('site', 'again')).revision).toBe(1);
});
