import { fill, slots, useSite } from '../support/app.js';

const t = useSite();

describe.each([
  ['layouts', (site) => site.layout('a', 'one\ntwo')],
  ['components', (site) => site.component('a', 'one\ntwo')],
])('the history of %s', (kind, create) => {
  const url = `/api/${kind}/a`;
  beforeEach(async () => {
    await create(t.site);
    await t.site.ok('patch', url, { source: 'one\n2' });
  });

  it('is listed and read', async () => {
    expect(await t.site.all(`${url}/revisions?limit=1`)).toMatchObject([
      { number: 2, draft: true, published: false, publishedAt: null },
      { number: 1, draft: false, published: true, publishedAt: expect.any(String) },
    ]);
    expect(await t.site.get(`${url}/revisions/1`)).toMatchObject({ number: 1, source: 'one\ntwo' });
    expect((await t.site.refused('get', `${url}/revisions/3`)).status).toBe(404);
    expect((await t.site.refused('get', `${url}/revisions/99999999999`)).status).toBe(400);
  });

  it('compares the draft with what is live, or any two', async () => {
    expect(await t.site.get(`${url}/compare`)).toEqual({
      from: 1,
      to: 2,
      changes: [
        { field: 'source', before: 'one\ntwo', after: 'one\n2', diff: '@@ -1,2 +1,2 @@\n one\n-two\n+2\n' },
      ],
    });
    expect((await t.site.get(`${url}/compare?from=2&to=2`)).changes).toEqual([]);
  });

  it('discards the draft when the live revision is restored, and can bring it back', async () => {
    const discarded = await t.site.ok('post', `${url}/revisions/1/restore`);
    expect(discarded).toMatchObject({ revision: 1, source: 'one\ntwo', status: 'published' });
    const back = await t.site.ok('post', `${url}/revisions/2/restore`);
    expect(back).toMatchObject({ revision: 3, source: 'one\n2', status: 'changed' });
  });

  it('restores by adding a revision, and checks the version', async () => {
    await t.site.ok('post', `${url}/publish`);
    const headers = { 'If-Match': (await t.site.call('get', url)).headers.etag };
    const restored = await t.site.ok('post', `${url}/revisions/1/restore`, { publish: true }, headers);
    expect(restored).toMatchObject({ revision: 3, source: 'one\ntwo', status: 'published' });
    expect((await t.site.get(`${url}/revisions/3`)).note).toBe('Restored from revision 1');
    expect((await t.site.refused('post', `${url}/revisions/2/restore`, {}, headers)).status).toBe(412);
  });
});

it("compares a page's placeholders one by one, and restores it where its old path is taken", async () => {
  await t.site.layout('site', slots('main', 'aside'));
  const url = `/api/pages/${(await t.site.page('/old', 'site', { main: '<p>a</p><p>b</p>', aside: 'same' })).id}`;
  await t.site.ok('patch', url, { path: '/new', contents: { main: '<p>a</p><p>c</p>' }, publish: true });
  expect((await t.site.get(`${url}/compare`)).changes).toMatchObject([
    { field: 'path', before: '/old', after: '/new' },
    { field: 'contents.main', diff: expect.stringContaining(' <p>a</p>\n-<p>b</p>\n+<p>c</p>') },
  ]);

  await t.site.page('/old', 'site');
  expect((await t.site.refused('post', `${url}/revisions/1/restore`)).code).toBe('path-taken');
  await t.site.ok('post', `${url}/revisions/1/restore`, { path: '/new', publish: true });
  expect(await t.site.html('/new')).toBe('[<p>a</p><p>b</p>][same]');
});

it("gives up a draft's path when the draft is discarded", async () => {
  await t.site.layout('site', slots('main'));
  const url = `/api/pages/${(await t.site.page('/old', 'site')).id}`;
  await t.site.ok('patch', url, { path: '/new' });

  expect(await t.site.ok('post', `${url}/revisions/1/restore`)).toMatchObject({ path: '/old' });
  expect(await t.site.all('/api/pages?status=changed')).toEqual([]);
  await t.site.page('/new', 'site');
});

it('refuses a restore that would make a cycle', async () => {
  await t.site.layout('a', undefined, { placeholderCount: 1 });
  await t.site.layout('b', undefined, { parent: 'a', placeholderCount: 1 });
  await t.site.ok('patch', '/api/layouts/b', { parent: null });
  await t.site.ok('patch', '/api/layouts/a', { parent: 'b' });
  expect((await t.site.refused('post', '/api/layouts/b/revisions/1/restore')).code).toBe('master-cycle');
});

describe('the trash', () => {
  const restore = ({ id }, body) => t.site.call('post', `/api/trash/${id}/restore`, body);

  it('gives back a page, its layout and its component whole, as drafts, in an order that it names', async () => {
    const component = await t.site.component('logo', 'L');
    const layout = await t.site.layout('site', `{{component "logo"}}${slots('main')}`);
    const page = await t.site.page('/', 'site', { main: 'm' });
    for (const path of [`pages/${page.id}`, 'layouts/site', 'components/logo'])
      await t.site.ok('delete', `/api/${path}`);
    expect((await t.site.all('/api/trash?limit=1')).map(({ type, name }) => `${type} ${name}`)).toEqual([
      'component logo',
      'layout site',
      'page /',
    ]);

    expect((await restore(page)).body).toMatchObject({ code: 'wrong-state', trashed: { id: layout.id } });
    for (const item of [layout, component, page]) expect((await restore(item)).status).toBe(200);
    expect([(await t.site.visit('/')).status, await t.site.all('/api/trash')]).toEqual([404, []]);

    const items = [
      { type: 'page', id: page.id },
      { type: 'layout', id: layout.id },
      { type: 'component', id: component.id },
    ];
    await t.site.ok('post', '/api/releases', { items, publish: true });
    expect(await t.site.html('/')).toBe('L[m]');
    expect((await restore(page)).status).toBe(404);
  });

  it('takes another name or path when the old one is in use', async () => {
    const layout = await t.site.layout('a', '');
    await t.site.ok('delete', '/api/layouts/a');
    await t.site.layout('A', '');
    const page = await t.site.page('/', 'a');
    await t.site.ok('delete', `/api/pages/${page.id}`);
    await t.site.page('/', 'a');

    expect([(await restore(layout)).body.code, (await restore(page)).body.code]).toEqual([
      'name-taken',
      'path-taken',
    ]);
    expect([
      (await restore(layout, { name: 'b' })).body.name,
      (await restore(page, { path: '/b' })).body.name,
    ]).toEqual(['b', '/b']);
  });

  it('gives back a layout whose parent has moved on, with the names it has now', async () => {
    await t.site.layout('site', slots('main', 'aside'));
    const child = await t.site.layout('child', fill('main', 'm') + fill('aside', 'a'), { parent: 'site' });
    await t.site.ok('delete', '/api/layouts/child');
    await t.site.ok('patch', '/api/layouts/site', { source: slots('main'), publish: true });
    await t.site.ok('post', '/api/layouts/site/placeholders/main/rename', { to: 'body' });

    await restore(child);
    expect((await t.site.get('/api/layouts/child')).source).toBe(fill('body', 'm') + fill('aside', 'a'));
    expect((await t.site.refused('post', '/api/layouts/child/publish')).code).toBe('unknown-placeholder');
  });

  it('refuses to give back a component that would close a cycle', async () => {
    await t.site.component('b', 'b');
    const a = await t.site.component('a', '{{component "b"}}');
    for (const name of ['a', 'b']) await t.site.ok('delete', `/api/components/${name}`);
    expect((await restore(a, { name: 'b' })).body.code).toBe('component-cycle');
  });
});
