import supertest from 'supertest';
import { ADMIN_TOKEN, startApp, useSite } from '../support/app.js';

const t = useSite();

describe('authentication', () => {
  it.each([
    '/api/layouts',
    '/API/Layouts',
    '/api/no-such-route',
    '/api',
    '/api/docs/../layouts',
    '/api/docs-x',
  ])('closes %s', async (path) => {
    for (const headers of [
      {},
      { authorization: 'Bearer wrong' },
      { authorization: `Basic ${ADMIN_TOKEN}` },
    ]) {
      const { status, text, headers: answer } = await t.site.visit(path, { headers });
      expect([status, JSON.parse(text).code, answer['www-authenticate']]).toEqual([
        401,
        'unauthorized',
        'Bearer',
      ]);
    }
  });

  it('accepts no token when none is set', async () => {
    const app = await startApp({ databaseUrl: t.app.databaseUrl, adminToken: undefined });
    const statuses = [];
    for (const token of ['undefined', '', ADMIN_TOKEN])
      statuses.push((await app.client.with({ token }).call('get', '/api/pages')).status);
    await app.close();
    expect(statuses).toEqual([401, 401, 401]);
  });
});

describe.each([
  ['layout', async (site) => `/api/layouts/${(await site.layout('a', 'x')).id}`],
  ['component', async (site) => `/api/components/${(await site.component('a', 'x')).id}`],
  ['page', async (site) => `/api/pages/${(await site.page('/', (await site.layout('a', 'x')).id)).id}`],
])("a %s's version", (_, create) => {
  it('is needed to change or delete it', async () => {
    const url = await create(t.site);
    for (const method of ['patch', 'delete']) {
      expect(await t.site.refused(method, url, {}, { 'If-Match': '' })).toMatchObject({
        status: 428,
        code: 'version-required',
      });
    }
  });

  it('turns a stale call away with what is needed to merge', async () => {
    const url = await create(t.site);
    const stale = { 'If-Match': (await t.site.call('get', url)).headers.etag };
    const saved = await t.site.call('patch', url, { description: 'theirs' }, stale);
    expect(saved.headers.etag).toBe((await t.site.call('get', url)).headers.etag);

    const conflict = await t.site.refused('patch', url, { description: 'mine' }, stale);
    expect(conflict).toMatchObject({
      status: 412,
      etag: saved.headers.etag,
      current: saved.body,
      base: { description: '' },
    });
    for (const [method, action] of [
      ['delete', ''],
      ['post', '/publish'],
      ['post', '/unpublish'],
      ['post', '/duplicate'],
    ]) {
      expect((await t.site.refused(method, url + action, undefined, stale)).status).toBe(412);
    }
    expect(
      (await t.site.ok('patch', url, { description: 'both' }, { 'If-Match': conflict.etag })).description,
    ).toBe('both');
  });

  it('lets exactly one of several simultaneous saves through', async () => {
    const url = await create(t.site);
    const headers = { 'If-Match': (await t.site.call('get', url)).headers.etag };
    const answers = await Promise.all(
      ['a', 'b', 'c'].map((description) => t.site.call('patch', url, { description }, headers)),
    );
    expect(answers.map(({ status }) => status).sort()).toEqual([200, 412, 412]);
  });

  it('answers a repeated read with 304', async () => {
    const url = await create(t.site);
    const { etag } = (await t.site.call('get', url)).headers;
    expect((await t.site.call('get', url, undefined, { 'If-None-Match': etag })).status).toBe(304);
  });
});

it('does not take the ETag of a deleted layout for its namesake', async () => {
  const { etag } = (await t.site.call('post', '/api/layouts', { name: 'a' })).headers;
  await t.site.ok('delete', '/api/layouts/a');
  await t.site.ok('post', '/api/layouts', { name: 'a' });
  expect((await t.site.refused('delete', '/api/layouts/a', undefined, { 'If-Match': etag })).status).toBe(
    412,
  );
});

describe('a request body', () => {
  const post = (bytes, type = 'application/json') =>
    supertest(t.app.origin)
      .post('/api/components')
      .query({ site: t.site.key })
      .auth(ADMIN_TOKEN, { type: 'bearer' })
      .type(type)
      .serialize((body) => body)
      .send(bytes);
  const json = '{\r\n"name": "café", "source": "\uFEFFé"}';

  it.each(
    [
      ['UTF-8 with a byte order mark', Buffer.from(`\uFEFF${json}`)],
      ['UTF-16', Buffer.from(`\uFEFF${json}`, 'utf16le')],
      ['big-endian UTF-16', Buffer.from(`\uFEFF${json}`, 'utf16le').swap16()],
      [
        'a declared code page',
        Buffer.from(json.replace('\uFEFF', ''), 'latin1'),
        'application/json; charset=windows-1252',
      ],
    ].map(([what, bytes, type]) => ({ what, bytes, type })),
  )('is read as $what', async ({ bytes, type }) => {
    expect((await post(bytes, type)).body).toMatchObject({ name: 'café', source: 'é' });
  });

  it.each([
    ['an undeclared code page', Buffer.from('{"name":"café"}', 'latin1'), 400, 'UTF-8'],
    ['broken JSON', '{"name":', 400, 'not valid JSON'],
    ['a list', '[]', 400, 'expected object'],
    ['a missing field', '{"name":"a"}', 400, '"source": This is required'],
    ['a misspelt field', '{"name":"a","source":"","publsh":true}', 400, 'Did you mean "publish"'],
    ['a NUL', '{"name":"a","source":"\\u0000"}', 400, '"source" holds a NUL'],
    ['half a surrogate pair', '{"name":"a","source":"\\ud800"}', 400, '"source"'],
    ['__proto__', '{"name":"a","source":"","__proto__":{}}', 400, '__proto__'],
    ['an endless number', '{"properties":[{"default":1e999}]}', 400, 'properties.0.default'],
    ['deep nesting', '['.repeat(5000) + ']'.repeat(5000), 400, 'nested'],
    ['too many bytes', `"${'x'.repeat(5_000_000)}"`, 413, '5,000,000'],
  ])('is refused for %s', async (_, bytes, status, cause) => {
    expect((await post(bytes)).body).toMatchObject({ status, detail: expect.stringContaining(cause) });
  });

  it('is refused when it is not marked as JSON', async () => {
    expect((await post(json, 'text/plain')).body).toMatchObject({
      status: 415,
      code: 'unsupported-media-type',
    });
  });
});

it.each([
  ['/api/nothing', 404],
  ['/api/pages/not-an-id', 404],
  ['/api/layouts/%E0%A4', 400],
  ['/api/layouts/%00', 400],
  ['/api/pages?limit=0', 400],
  ['/api/pages?cursor=AA', 400],
  ['/api/pages?stauts=draft', 400],
  ['/api/layouts/a?site=x', 400],
])('answers GET %s with a %i problem', async (path, status) => {
  expect((await t.site.refused('get', path)).status).toBe(status);
});

it('refuses "allowUnplaced" on a save that does not publish', async () => {
  await t.site.layout('a', 'x');
  expect((await t.site.refused('patch', '/api/layouts/a', { allowUnplaced: true })).field).toBe(
    'allowUnplaced',
  );
});
