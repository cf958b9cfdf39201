import { eventually, startApp, useSite } from '../support/app.js';
import { query } from '../support/database.js';

const t = useSite();

beforeEach(() => t.site.layout('site', '{{placeholder "main"}}'));

it('answers GET, HEAD and a conditional request alike, until a publish', async () => {
  const { id } = await t.site.page('/', 'site', { main: 'é' });
  const page = await t.site.visit('/?utm=1');
  const { etag } = page.headers;
  expect(page.headers).toMatchObject({ 'content-type': 'text/html; charset=utf-8', 'content-length': '2' });
  expect(await t.site.visit('/', { method: 'HEAD' })).toMatchObject({
    status: 200,
    text: '',
    headers: { etag, 'content-length': '2' },
  });
  const conditional = () => t.site.visit('/', { headers: { 'if-none-match': `"other", W/${etag}` } });
  expect(await conditional()).toMatchObject({ status: 304, text: '', headers: { etag } });

  await t.site.ok('patch', `/api/pages/${id}`, { contents: { main: 'new' }, publish: true });
  expect(await conditional()).toMatchObject({ status: 200, text: 'new' });
});

it('finds a page however its path is spelled', async () => {
  await t.site.page('/Über uns/Привет', 'site', { main: 'here' });
  const encoded = encodeURI('/Über uns/привет');
  for (const path of [
    encodeURI('/über UNS/ПРИВЕТ'),
    encodeURI('/U\u0308ber uns/Привет'),
    `http://${t.site.host}${encoded}`,
  ]) {
    expect(await t.site.html(path)).toBe('here');
  }
  expect((await t.site.visit(encodeURI(encodeURI('/Über uns/Привет')))).status).toBe(404);
});

it('redirects stray slashes in one hop, keeping the query, and only to a page', async () => {
  await t.site.page('/Café', 'site');
  for (const path of ['/CAF%C3%89/?a=%26&b', '//caf%C3%A9//?a=%26&b']) {
    expect(await t.site.visit(path)).toMatchObject({
      status: 301,
      headers: { location: '/Caf%C3%A9?a=%26&b' },
    });
  }
  expect((await t.site.visit('/Caf%C3%A9?a=%26&b')).status).toBe(200);
  expect((await t.site.visit('//example.com/')).status).toBe(404);
});

it.each(['/%', '/%00', '/a/../b', '*'])('answers %j with 400', async (path) => {
  expect((await t.site.visit(path)).status).toBe(400);
});

it('allows only reading', async () => {
  await t.site.page('/', 'site');
  expect(await t.site.visit('/', { method: 'POST' })).toMatchObject({
    status: 405,
    headers: { allow: 'GET, HEAD' },
  });
});

it('has a 404 page that a page at /404 replaces', async () => {
  expect(await t.site.visit('/gone')).toMatchObject({
    status: 404,
    text: expect.stringContaining('Page not found'),
  });
  const { id } = await t.site.page('/404', 'site', { main: 'Lost at sea' });
  for (const path of ['/gone', '/404'])
    expect(await t.site.visit(path)).toMatchObject({ status: 404, text: 'Lost at sea' });
  await t.site.ok('post', `/api/pages/${id}/unpublish`);
  expect((await t.site.visit('/gone')).text).toContain('Page not found');
});

it('gives visitors a request id for a failed render, and the log its cause', async () => {
  await t.site.page('/', 'site');
  await t.site.ok('patch', '/api/layouts/site', {
    source: 'secret {{date site.settings.day}}',
    publish: true,
  });
  // The API would refuse this, as it would make the page fail.
  await query(t.app.databaseUrl, `UPDATE sites SET settings = '{"day": "never"}' WHERE key = $1`, [
    t.site.key,
  ]);
  await t.site.component('other', '');

  const { status, text, headers } = await t.site.visit('/');
  const requestId = headers['x-request-id'];
  expect([status, headers['cache-control']]).toEqual([500, 'no-store']);
  expect(text).toContain(requestId);
  expect(text).not.toMatch(/secret|ISO|layout/);
  expect(t.app.log.find((entry) => entry.requestId === requestId).err).toMatchObject({
    code: 'invalid-argument',
    at: { template: 'layout "site"', line: 1, column: 8 },
  });
});

it('serves an imported page under the admin prefix, and any page there once the prefix is changed', async () => {
  await t.site.page('/Admin/Users.aspx', 'site', { main: 'users' });
  expect(await t.site.html('/admin/users.aspx')).toBe('users');

  const moved = await startApp({ databaseUrl: t.app.databaseUrl, adminPath: '/studio' });
  try {
    await t.site.with(moved).page('/admin', 'site', { main: 'ours' });
    expect(await t.site.with(moved).html('/admin')).toBe('ours');
    expect(await moved.atAdmin.html('/studio')).toContain('<base href="/studio/">');
  } finally {
    await moved.close();
  }
});

it('serves a warm page without reading the database', async () => {
  const uncached = await startApp({ databaseUrl: t.app.databaseUrl, outputCache: false });
  const clients = [t.site, t.site.with(uncached)];
  await clients[1].page('/', 'site', { main: 'warm' });
  for (const client of clients) await eventually(() => client.html('/'));

  await query(t.app.databaseUrl, 'ALTER TABLE pages RENAME TO hidden');
  try {
    for (const client of clients) expect(await client.html('/')).toBe('warm');
    expect((await t.site.visit('/cold')).status).toBe(500);
  } finally {
    await query(t.app.databaseUrl, 'ALTER TABLE hidden RENAME TO pages');
    await uncached.close();
  }
});

it('shows each publish on the very next request, while others are reading', async () => {
  const { id } = await t.site.page('/', 'site', { main: '0' });
  let publishing = true;
  const readers = Array.from({ length: 4 }, async () => {
    while (publishing) await t.site.html('/');
  });
  try {
    for (let round = 1; round <= 25; round++) {
      await t.site.ok('patch', `/api/pages/${id}`, { contents: { main: `${round}` }, publish: true });
      expect(await t.site.html('/')).toBe(`${round}`);
    }
  } finally {
    publishing = false;
    await Promise.all(readers);
  }
});

it("follows another node's publishes, also after losing every connection", async () => {
  const other = await startApp({ databaseUrl: t.app.databaseUrl });
  try {
    await t.site.page('/', 'site', { main: 'x' });
    await eventually(() => t.site.with(other).html('/'));
    await query(
      t.app.databaseUrl,
      'SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()',
    );
    await eventually(() =>
      t.site.ok('patch', '/api/layouts/site', { source: '[{{placeholder "main"}}]', publish: true }),
    );
    await eventually(async () => expect(await t.site.with(other).html('/')).toBe('[x]'));
  } finally {
    await other.close();
  }
});

it('reports its health', async () => {
  for (const path of ['/healthz', '/readyz'])
    expect(await t.site.visit(path)).toMatchObject({ status: 200, text: '{"status":"ok"}' });
});
