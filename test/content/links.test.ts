// Links stay whole when pages go or move.
import { slots, useSite } from '../support/app.js';

const t = useSite();
beforeEach(() => t.site.layout('site', slots('main')));

const link = (path) => ({ main: `<a href="${path}">Book</a>` });
const statusOf = async (path) => (await t.site.visit(path)).status;
const move = (from, to, more) => t.site.ok('post', '/api/pages/move', { from, to, ...more });
const unpublishing = ({ id }, more) => ({ items: [{ type: 'page', id, action: 'unpublish' }], ...more });

describe('a page that something live links to', () => {
  let page;
  beforeEach(async () => (page = await t.site.page('/book', 'site')));

  it.each([
    ['delete', ({ id }, on) => ['delete', `/api/pages/${id}?breakLinks=${on}`]],
    ['unpublish', ({ id }, on) => ['post', `/api/pages/${id}/unpublish?breakLinks=${on}`]],
    ['release', (one, on) => ['post', '/api/releases', unpublishing(one, { publish: true, breakLinks: on })]],
  ])('stays through a %s until the links may break', async (_, callOf) => {
    await t.site.page('/', 'site', link('/book'));
    await t.site.component('button', '<a href="/Book/?from=button">Book</a>');

    const refusal = await t.site.refused(...callOf(page, false));
    expect(refusal).toMatchObject({ status: 409, code: 'in-use', breaksLinks: true });
    expect(refusal.users.map(({ name }) => name)).toEqual(['button', '/']);
    expect(await statusOf('/book')).toBe(200);

    await t.site.ok(...callOf(page, true));
    expect(await statusOf('/book')).toBe(404);
  });

  it('cannot be scheduled to go, unasked', async () => {
    await t.site.page('/', 'site', link('/book'));
    const body = unpublishing(page, { at: '2100-01-01T00:00:00Z' });

    expect((await t.site.refused('post', '/api/releases', body)).code).toBe('in-use');
    await t.site.ok('post', '/api/releases', { ...body, breakLinks: true });
  });

  it('goes once a redirect takes its place', async () => {
    await t.site.page('/', 'site', link('/book'));
    await t.site.ok('post', '/api/redirects', { from: '/book', to: '/' });

    await t.site.ok('delete', `/api/pages/${page.id}`);
    expect((await t.site.visit('/book')).headers.location).toBe('/');
  });

  it('hands its earlier addresses to that redirect, and has them again after a rollback', async () => {
    await t.site.page('/', 'site', link('/book'));
    await move('/book', '/tickets', { publish: true });
    await t.site.ok('post', '/api/redirects', { from: '/tickets', to: '/' });
    const nextAfter = async (path) => (await t.site.visit(path)).headers.location;

    await t.site.ok('delete', `/api/pages/${page.id}`);
    const [, written] = /href="(.*?)"/.exec(await t.site.html('/'));
    expect([written, await nextAfter('/book'), await nextAfter('/tickets')]).toEqual([
      '/book',
      '/tickets',
      '/',
    ]);

    const [deletion] = (await t.site.get('/api/releases?limit=1')).items;
    await t.site.ok('post', `/api/releases/${deletion.id}/rollback`);
    await move('/tickets', '/fares', { publish: true });
    expect(await nextAfter('/book')).toBe('/fares');
  });

  it('counts links to its earlier address', async () => {
    await t.site.layout('old', '<a href="/book">Book</a>');
    await move('/book', '/tickets', { publish: true });

    expect((await t.site.refused('delete', `/api/pages/${page.id}`)).users).toMatchObject([{ name: 'old' }]);
  });

  it('goes if only drafts, menus, itself and pages that go with it link to it', async () => {
    await t.site.page('/draft', 'site', link('/book'), { publish: false });
    await t.site.ok('post', '/api/menus', { name: 'main', items: [{ page: page.id }] });
    await t.site.ok('patch', `/api/pages/${page.id}`, { contents: link('/book'), publish: true });
    const other = await t.site.page('/other', 'site', link('/book'));

    const items = [page, other].flatMap((one) => unpublishing(one).items);
    await t.site.ok('post', '/api/releases', { items, publish: true });
    expect([await statusOf('/book'), await statusOf('/other')]).toEqual([404, 404]);
  });
});

describe('a section that moves', () => {
  it('takes its feed along', async () => {
    await t.site.page('/news', 'site');
    await move('/news', '/Blög', { publish: true });

    const { status, headers } = await t.site.visit('/news/feed.xml');
    expect([status, headers.location]).toEqual([301, '/Bl%C3%B6g/feed.xml']);
    expect([await statusOf(headers.location), await statusOf('/none/feed.xml')]).toEqual([200, 404]);
  });

  it('goes live with the pages that moved with it, but not with their other edits', async () => {
    const section = await t.site.page('/news', 'site');
    const plain = await t.site.page('/news/a', 'site', { main: 'a' });
    const edited = await t.site.page('/news/a/b', 'site', { main: 'b' });
    const astray = await t.site.page('/news/c', 'site');
    await t.site.page('/news/draft', 'site', {}, { publish: false });
    await t.site.ok('patch', `/api/pages/${edited.id}`, { contents: { main: 'unfinished' } });
    await move('/news', '/blog');
    await t.site.ok('patch', `/api/pages/${astray.id}`, { path: '/elsewhere' });

    await t.site.ok('post', `/api/pages/${section.id}/publish`);

    expect([await t.site.html('/blog/a'), await t.site.html('/blog/a/b')]).toEqual(['[a]', '[b]']);
    expect(await Promise.all(['/news/a/b', '/news/c', '/blog/draft'].map(statusOf))).toEqual([301, 200, 404]);
    expect((await t.site.get(`/api/pages/${plain.id}`)).status).toBe('published');
    const [release] = (await t.site.get('/api/releases?limit=1')).items;
    await t.site.ok('post', `/api/releases/${release.id}/rollback`);
    expect([await t.site.html('/news/a'), await t.site.html('/news/a/b')]).toEqual(['[a]', '[b]']);
    await t.site.ok('post', `/api/pages/${edited.id}/publish`);
    expect(await t.site.html('/blog/a/b')).toBe('[unfinished]');
  });
});

it('lists content as unplaced for as long as the live page hides it', async () => {
  const states = async () => (await t.site.all('/api/unplaced')).map(({ live, draft }) => ({ live, draft }));
  const reassign = (publish) =>
    t.site.ok('post', '/api/unplaced/reassign', { layout: 'site', move: { main: 'body' }, publish });
  await t.site.page('/', 'site', { main: 'text' });
  await t.site.ok('patch', '/api/layouts/site', {
    source: slots('body'),
    publish: true,
    allowUnplaced: true,
  });
  expect(await states()).toEqual([{ live: true, draft: true }]);

  await t.site.ok('patch', '/api/layouts/site', { source: slots('body', 'main') });
  expect(await states()).toEqual([{ live: true, draft: false }]);
  await t.site.ok('patch', '/api/layouts/site', { source: slots('body') });
  await reassign(false);
  expect([await states(), await t.site.html('/')]).toEqual([[{ live: true, draft: false }], '[]']);
  await reassign(true);
  expect([await states(), await t.site.html('/')]).toEqual([[], '[text]']);
});
