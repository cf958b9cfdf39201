import { slots, useSite } from '../support/app.js';

const t = useSite();

beforeEach(() => t.site.layout('site', slots('main')));

async function create(...paths) {
  const pages = [];
  for (const path of paths) pages.push(await t.site.page(path, 'site', { main: `at ${path}` }));
  return pages;
}
const children = async (query = '') =>
  (await t.site.all(`/api/pages/tree?${query}`)).map(({ path, page, descendantCount }) => [
    path,
    page === null ? 'folder' : 'page',
    descendantCount,
  ]);
const draftPaths = async () => (await t.site.all('/api/pages')).map(({ path }) => path);
const move = (body) => t.site.ok('post', '/api/pages/move', body);
const refusedMove = (body, headers) => t.site.refused('post', '/api/pages/move', body, headers);

describe('the tree', () => {
  it('lists a level with its folders and counts, the same at any page size', async () => {
    await create('/', '/news', '/news-letter', '/news/a', '/News/2030/b', '/Øl/📰/c', '/n_ws/d', '/zebra');
    const top = [
      ['/', 'page', 0],
      ['/n_ws', 'folder', 1],
      ['/news', 'page', 2],
      ['/news-letter', 'page', 0],
      ['/zebra', 'page', 0],
      ['/Øl', 'folder', 1],
    ];

    expect(await children()).toEqual(top);
    expect(await children('limit=1')).toEqual(top);
    expect(await children('under=/NEWS/')).toEqual([
      ['/News/2030', 'folder', 1],
      ['/news/a', 'page', 0],
    ]);
    expect(await children('under=/n_ws')).toEqual([['/n_ws/d', 'page', 0]]);
    expect(await children(`under=${encodeURIComponent('/øl/📰')}`)).toEqual([['/Øl/📰/c', 'page', 0]]);
  });

  it('leaves out deleted pages and other sites, and refuses what is no path', async () => {
    const [page] = await create('/old/a');
    expect(await (await t.app.newSite()).all('/api/pages/tree')).toEqual([]);
    await t.site.ok('delete', `/api/pages/${page.id}`);

    expect(await children()).toEqual([]);
    expect(await t.site.refused('get', '/api/pages/tree?under=/a/../b')).toMatchObject({ field: 'under' });
  });
});

describe('a move', () => {
  it('takes the drafts below a page along, and leaves the live site as it is', async () => {
    await create('/news', '/news/A', '/news/a/b', '/news-letter');

    expect(await move({ from: '/NEWS', to: 'press/' })).toEqual({
      path: '/press',
      pageCount: 3,
      release: null,
    });

    expect(await draftPaths()).toEqual(['/news-letter', '/press', '/press/A', '/press/a/b']);
    expect(await t.site.html('/news/a/b')).toBe('[at /news/a/b]');
    expect((await t.site.visit('/press')).status).toBe(404);
  });

  it('moves a page alone, a folder, and a page into its own subtree', async () => {
    await create('/a', '/a/b', '/a/b/b');

    await move({ from: '/a', to: '/z', descendants: false });
    await move({ from: '/a', to: '/a/b' });

    expect(await draftPaths()).toEqual(['/a/b/b', '/a/b/b/b', '/z']);
  });

  it('publishes the addresses and no other edit, in a release that can be rolled back', async () => {
    const [clean, edited] = await create('/news', '/news/a');
    await t.site.page('/news/secret', 'site', {}, { publish: false });
    await t.site.ok('patch', `/api/pages/${edited.id}`, { contents: { main: 'not yet' } });

    const { release } = await move({ from: '/news', to: '/press', publish: true });

    expect(await t.site.html('/press/a')).toBe('[at /news/a]');
    const visits = await Promise.all(['/news', '/news/a', '/press/secret'].map((path) => t.site.visit(path)));
    expect(visits.map(({ status }) => status)).toEqual([301, 301, 404]);
    expect(await t.site.get(`/api/pages/${clean.id}`)).toMatchObject({ status: 'published' });
    expect(await t.site.get(`/api/pages/${edited.id}`)).toMatchObject({
      status: 'changed',
      publishedPath: '/press/a',
      contents: { main: [{ html: 'not yet' }] },
    });

    await t.site.ok('post', `/api/releases/${release}/rollback`);
    expect(await t.site.html('/news/a')).toBe('[at /news/a]');
    expect(await children('under=/press')).toEqual([
      ['/press/a', 'page', 0],
      ['/press/secret', 'page', 0],
    ]);
  });

  it('is not undone by a release that was prepared before it', async () => {
    const [{ id }] = await create('/news');
    await t.site.ok('patch', `/api/pages/${id}`, { contents: { main: 'prepared' } });
    const prepared = await t.site.ok('post', '/api/releases', { items: [{ type: 'page', id }] });
    await t.site.ok('patch', `/api/pages/${id}`, { contents: { main: 'later' } });

    await move({ from: '/news', to: '/press', publish: true });
    await t.site.ok('post', `/api/releases/${prepared.id}/publish`);

    expect(await t.site.html('/press')).toBe('[prepared]');
  });

  it('moves nothing if one page cannot move', async () => {
    const [, , taken, leaving] = await create('/news', '/news/a', '/press/A', '/old/a');
    await t.site.ok('patch', `/api/pages/${leaving.id}`, { path: '/older' });
    const before = await t.site.all('/api/pages');

    expect(await refusedMove({ from: '/news', to: '/press' })).toMatchObject({
      code: 'path-taken',
      field: 'to',
      pageId: taken.id,
    });
    expect((await refusedMove({ from: '/news', to: '/old', publish: true })).code).toBe('path-taken');
    expect((await refusedMove({ from: '/news', to: '/api' })).code).toBe('reserved-path');
    expect((await refusedMove({ from: '/news', to: `/${'x'.repeat(1_999)}` })).code).toBe('invalid-path');
    expect((await refusedMove({ from: '/nowhere', to: '/x' })).code).toBe('not-found');
    expect((await refusedMove({ from: '/news', to: '/x' }, { 'If-Match': '"old"' })).status).toBe(412);
    expect(await t.site.all('/api/pages')).toEqual(before);
  });
});
