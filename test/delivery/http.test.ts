import { readdirSync } from 'node:fs';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { CSRF, newUser, PASSWORD, withRole } from '../access/support.js';
import { post, publishForm } from '../content/forms/support.js';
import { BYTES, upload, uploadImage } from '../content/media/support.js';
import { ADMIN_TOKEN, Client, eventually, startApp, useSite } from '../support/app.js';
import { cms, nest } from '../support/code.js';

const SANDBOX = 'sandbox allow-scripts allow-forms allow-popups';
const REVALIDATE = 'public, max-age=0, must-revalidate';
const TOKEN = { authorization: `Bearer ${ADMIN_TOKEN}` };

class Shared extends cms.Page {
  static cacheSeconds = 60;
}
class Empty extends cms.Page {
  onLoad() {
    this.response.status = 204;
  }
}

@nest.Controller()
class Routes {
  @nest.Get(['shared', '_masterpage/preview/route'])
  @nest.Header('CDN-Cache-Control', 'max-age=60')
  @nest.Header('Vary', 'Origin')
  shared(@nest.Req() request) {
    if (request.query.cookie) request.res.cookie('a', 'b');
    return new cms.TemplateResult('frame', { page: Shared });
  }
}

const config = { controllers: [Routes], codeBehind: { Empty } };
const t = useSite({ requestLog: true, config });

const addFile = (path, content) => t.site.ok('post', `/api/files?path=${path}`, Buffer.from(content), BYTES);
const adminScript = () =>
  `/admin/assets/${readdirSync(new URL('../../admin/dist/assets', import.meta.url)).find((name) => name.endsWith('.js'))}`;

/** For what no HTTP client will send. Gives the status and the body. */
async function sendLines(...lines) {
  const socket = connect(new URL(t.app.origin).port, '127.0.0.1');
  socket.write([...lines, 'Connection: close', '', ''].join('\r\n'));
  const [head, body] = (await text(socket)).split('\r\n\r\n');
  return [Number(head.split(' ')[1]), body];
}

/** Another node of the same installation. */
async function onNode(options, use) {
  const node = await startApp({ databaseUrl: t.app.databaseUrl, ...options });
  await use(node).finally(() => node.close());
}

beforeEach(async () => {
  await t.site.layout('frame', 'Own');
  t.home = await t.site.page('/', 'frame');
});

describe('the host', () => {
  it('picks the site in any spelling, and an absolute target outranks it', async () => {
    const { host } = t.site;
    for (const lines of [
      ['GET / HTTP/1.1', `hOsT: ${host.toUpperCase()}.:8080`],
      ['GET / HTTP/1.1', `Host: ${host}:`],
      [`GET HTTP://${host}:80?a HTTP/1.1`, 'Host: other.test'],
      [`GET http://${host} HTTP/1.0`],
    ])
      expect([lines, await sendLines(...lines)]).toEqual([lines, [200, 'Own']]);
    for (const lines of [
      ['GET http://other.test/ HTTP/1.1', `Host: ${host}`],
      ['GET / HTTP/1.1', 'Host: [::1]:80'],
      ['GET / HTTP/1.1', 'Host:'],
      ['GET / HTTP/1.0'],
    ])
      expect([lines, (await sendLines(...lines))[0]]).toEqual([lines, 404]);
  });

  it.each(['/', '/api/setup'])('is refused at %s if it is missing, doubled or malformed', async (path) => {
    const malformed = ['a@b.test', 'a.test/x', 'a b', 'a.test,b.test', '%61.test', 'a.test:x', '[::1', '"><'];
    for (const lines of [
      [`GET ${path} HTTP/1.1`],
      [`GET ${path} HTTP/1.1`, 'Host: a.test', 'HOST: b.test'],
      [`GET http://a@b.test${path} HTTP/1.1`, 'Host: b.test'],
      [`GET http://${path} HTTP/1.1`, 'Host: b.test'],
      ...malformed.map((host) => [`GET ${path} HTTP/1.1`, `Host: ${host}`]),
    ])
      expect([lines, (await sendLines(...lines))[0]]).toEqual([lines, 400]);
  });

  it('reaches no shared cache through the documents of a site that has no origin', async () => {
    const headers = { host: 'made-up.test', 'x-forwarded-proto': 'https' };
    expect((await t.app.client.visit('/robots.txt', { headers })).text).toContain('https://made-up.test/');
    for (const path of ['/robots.txt', '/sitemap.xml']) {
      expect((await t.app.client.visit(path, { headers })).headers['cache-control']).toBe('no-store');
      const own = await t.site.visit(path, { headers: { host: `${t.site.host}:666` } });
      expect([own.headers['cache-control'], own.text.includes(':666')]).toEqual([REVALIDATE, false]);
    }
  });
});

describe("a proxy's headers", () => {
  const claims = {
    'x-forwarded-for': '192.0.2.1, 192.0.2.2',
    'x-forwarded-proto': 'https',
    'x-forwarded-host': 'front.test',
    'x-forwarded-port': '666',
    'x-forwarded-prefix': '/prefix',
    forwarded: 'for=192.0.2.9;host=other.test;proto=http',
  };

  it.each([
    [undefined, '127.0.0.1', 'http://direct.test'],
    [['10.0.0.0/8'], '127.0.0.1', 'http://direct.test'],
    [['loopback'], '192.0.2.2', 'https://front.test'],
    [2, '192.0.2.1', 'https://front.test'],
  ])(
    'with %j trusted give the client %s and links on %s, and never the site',
    async (trustProxy, address, origin) => {
      const form = await publishForm(t.site, { rateLimit: 1 });
      await onNode({ trustProxy }, async (node) => {
        const site = t.site.with(node);
        const call = (path, body) =>
          node.client.call('post', path, body, { ...claims, ...CSRF, host: 'direct.test' });
        const email = `${site.key}@example.com`;
        const { link, user } = (await call('/api/users', { email, role: 'viewer' })).body;
        await call('/api/sign-ins', { email, password: 'wrong' });
        const [failure] = await node.client.all(`/api/audit?action=sign-in.fail&subject=${user.id}`);

        expect([failure.details.address, link.url.split('#')[0]]).toEqual([
          address,
          `${origin}/admin/invite`,
        ]);
        expect((await site.visit('/', { headers: claims })).text).toBe('Own');
        // Pages are answered before Express, and must count the same client.
        const send = async (client) =>
          (await post(site, form, { name: 'A' }, { 'x-forwarded-for': client })).status;
        expect([await send('192.0.2.1'), await send('192.0.2.2')]).toEqual([
          303,
          address === '127.0.0.1' ? 429 : 303,
        ]);
      });
    },
  );

  it('let no other origin post a form when they are absent', async () => {
    const form = await publishForm(t.site);
    expect((await post(t.site, form, { name: 'A' }, { origin: 'http://undefined' })).status).toBe(403);
  });
});

describe("a preview's pass", () => {
  it("runs nothing of a designer's as the admin's host", async () => {
    const files = { 'a.html': '<script></script>', 'a.svg': '<svg/>', 'a.mht': 'x', 'a.pdf': '%PDF-1.7' };
    for (const [name, content] of Object.entries(files)) await addFile(`/${name}`, content);
    const { filesPath } = await t.site.get('/api/media-library');
    await onNode({ adminOrigin: 'https://admin.test', config }, async ({ origin }) => {
      const admin = new Client(origin, { host: 'admin.test' });
      for (const name of Object.keys(files)) {
        const whole = await admin.visit(filesPath + name);
        const again = await admin.visit(filesPath + name, {
          headers: { 'if-none-match': whole.headers.etag },
        });
        const policy = name === 'a.pdf' ? undefined : SANDBOX;
        expect([
          name,
          ...[whole, again].map(({ status, headers }) => [status, headers['content-security-policy']]),
        ]).toEqual([name, [200, policy], [304, policy]]);
      }
      await t.app.client.layout('frame', 'Of the default site');
      expect((await t.app.client.visit('/_masterpage/preview/route')).status).toBe(200);
      expect((await admin.visit('/_masterpage/preview/route')).status).toBe(404);
    });
  });

  it('reaches no log, and neither does a token or a cookie', async () => {
    const { filesPath } = await t.site.get('/api/media-library');
    const link = new URL((await t.site.ok('post', '/api/previews', { page: t.home.id })).url);
    const token = link.searchParams.get('masterpage-preview');
    const viewer = await newUser(t.app, 'viewer');
    await viewer.role();
    for (const path of [`/${link.search}`, `/api/previews/${token}`, `${filesPath}last.css`])
      await t.site.visit(path);
    await eventually(() => expect(t.app.log.at(-1).path).toBe('/_masterpage/preview/…/files/last.css'));

    const written = JSON.stringify([t.app.log, await t.app.client.all('/api/audit?limit=1000')]);
    const secrets = [filesPath.split('/')[3], token, ADMIN_TOKEN, PASSWORD, ...viewer.cookies.values()];
    expect(secrets.filter((secret) => written.includes(secret))).toEqual([]);
  });
});

it('lets no shared cache keep what was asked for with a password', async () => {
  const image = await uploadImage(t.site);
  const caching = async (site, path) =>
    (await site.visit(path, { headers: { authorization: 'Basic YTpi' } })).headers['cache-control'];

  expect(await caching(t.site, image.url)).toBe('private, max-age=31536000, immutable');
  await onNode({ cdnSeconds: 600 }, async ({ origin }) => {
    const site = t.site.with({ origin });
    for (const path of ['/', '/', image.permalink, '/api/public/page?path=/'])
      expect([path, await caching(site, path)]).toEqual([path, 'private, max-age=0, must-revalidate']);
    expect((await site.visit('/')).headers['cache-control']).toMatch(/^public/);
  });
});

it('says of every kind of answer how it may be cached, sniffed and run, and sets no cookie on it', async () => {
  const image = await uploadImage(t.site);
  const svg = await upload(t.site, 'a.svg', '<svg xmlns="http://www.w3.org/2000/svg"/>');
  const asset = await t.site.ok('post', '/api/assets', { name: 'a.css', source: 'a{}', publish: true });
  await addFile('/a.txt', 'text');
  const preview = new URL((await t.site.ok('post', '/api/previews', { page: t.home.id })).url);
  const [year, api] = ['public, max-age=31536000, immutable', 'private, no-cache'];
  const [inert, own] = ["sandbox; default-src 'none'", "default-src 'self'"];
  const cases = [
    ['GET /', 200, REVALIDATE],
    ['GET /missing', 404, 'no-store'],
    ['GET /%', 400, 'no-store'],
    ['PUT /', 405, 'no-store'],
    ['POST /_masterpage/updates.js', 405, 'no-store'],
    ['GET /a.txt', 200, REVALIDATE],
    [`GET ${asset.url}`, 200, year],
    [`GET ${image.variants.at(-1).url}`, 200, year, inert],
    [`GET ${svg.permalink}`, 200, REVALIDATE, inert],
    [`GET /${preview.search}`, 200, 'private, no-store', SANDBOX],
    ['GET /admin', 200, 'no-store', "default-src 'none'; script-src 'self'"],
    ['POST /admin', 404, 'no-store', own],
    [`GET ${adminScript()}`, 200, year, own],
    ['GET /admin/assets/gone.js', 404, 'no-store', own],
    ['GET /api/docs', 200, api, own],
    ['GET /api/me', 401, api, own],
    ['GET /api/public/page?path=/', 200, REVALIDATE, own],
    ['GET /healthz', 200, 'no-store', own],
    ['GET /healthz/more', 404, 'no-store', own],
    ['GET /metrics', 401, 'no-store', own],
  ];
  for (const [line, status, caching, policy] of cases) {
    const [method, path] = line.split(' ');
    const visitor = path.startsWith('/admin') ? t.app.atAdmin : t.site;
    const { headers, ...answer } = await visitor.visit(path, { method });
    expect([
      line,
      answer.status,
      headers['cache-control'],
      headers['content-security-policy']?.slice(0, policy?.length),
    ]).toEqual([line, status, caching, policy]);
    expect([
      line,
      headers['x-content-type-options'],
      headers.allow,
      headers['www-authenticate'],
      headers['set-cookie'],
      headers['x-powered-by'],
    ]).toEqual([
      line,
      'nosniff',
      status === 405 ? 'GET, HEAD' : undefined,
      status === 401 ? 'Bearer' : undefined,
      undefined,
      undefined,
    ]);
  }
});

describe('conditions', () => {
  it('are evaluated alike for pages, routes, files and media, and a 304 keeps what a cache must not lose', async () => {
    const file = await addFile('/a.bin', '0123456789');
    await addFile('/a.txt', 'text');
    const image = await uploadImage(t.site);
    const download = `/api/files/${file.id}/content?site=${t.site.key}`;
    for (const path of [
      '/',
      '/shared',
      '/robots.txt',
      '/a.bin',
      '/a.txt',
      download,
      image.url,
      image.variants.at(-1).url,
    ]) {
      const ask = (headers, method) => t.site.visit(path, { method, headers: { ...TOKEN, ...headers } });
      const whole = await ask({});
      const { etag } = whole.headers;
      const cases = [
        [{ 'if-none-match': `"a", W/${etag}` }, 304],
        [{ 'if-none-match': '*' }, 304],
        [{ 'if-none-match': '"a"', 'if-modified-since': 'Fri, 01 Jan 2100 00:00:00 GMT' }, 200],
        [{ 'if-match': `"a", ${etag}` }, 200],
        [{ 'if-match': '*', 'if-none-match': etag }, 304],
        [{ 'if-match': `W/${etag}` }, 412],
        [{ 'if-match': '"a"', 'if-none-match': etag }, 412],
      ];
      for (const [headers, status] of cases)
        expect([path, headers, (await ask(headers)).status]).toEqual([path, headers, status]);

      const some = ({ headers }, ...more) => [
        path,
        ...['etag', 'cache-control', 'vary', 'content-security-policy', ...more].map((name) => headers[name]),
      ];
      expect(some(await ask({ 'if-none-match': etag }))).toEqual(some(whole));
      expect(some(await ask({}, 'HEAD'), 'content-type', 'content-length')).toEqual(
        some(whole, 'content-type', 'content-length'),
      );
    }
  });

  it("that fail on one of the admin's files leave nothing for a cache to keep in its place", async () => {
    for (const [condition, status] of [
      [{ 'if-match': '"a"' }, 412],
      [{ range: 'bytes=99999999-' }, 416],
    ]) {
      const { headers, ...answer } = await t.app.atAdmin.visit(adminScript(), {
        headers: { 'accept-encoding': 'gzip', ...condition },
      });
      expect([answer.status, headers['cache-control'], headers['content-encoding']]).toEqual([
        status,
        'no-store',
        undefined,
      ]);
    }
  });
});

it("keeps a route's page from shared caches once the route sets a cookie, and keeps its Vary", async () => {
  const caching = async (path) => {
    const { headers } = await t.site.visit(path);
    return [headers['cache-control'], headers['cdn-cache-control'], headers.vary];
  };
  expect(await caching('/shared')).toEqual([REVALIDATE, 'max-age=60', 'Origin, Accept-Encoding']);
  expect(await caching('/shared?cookie=1')).toEqual([
    'private, no-store',
    undefined,
    'Origin, Accept-Encoding',
  ]);
});

it('gives a 204 no length', async () => {
  await t.site.page('/empty', 'frame', {}, { codeBehind: 'Empty' });
  const { status, headers } = await t.site.visit('/empty');
  expect([status, headers['content-length']]).toEqual([204, undefined]);
});

it('lets no editor bring a file back through its release', async () => {
  await t.site.ok('delete', `/api/files/${(await addFile('/a.html', '<script></script>')).id}`);
  const [deletion] = await t.site.all('/api/releases');
  const editor = await withRole(t.site, 'editor');
  expect((await editor.refused('post', `/api/releases/${deletion.id}/rollback`)).code).toBe('forbidden');
});
