import { AsyncLocalStorage } from 'node:async_hooks';
import { gunzipSync } from 'node:zlib';
import { cms, nest } from '../../support/code.js';
import { startHost } from '../../support/host.js';
import { block, FRAME } from './support.js';

const [compression, session, onHeaders] = await Promise.all(
  ['compression', 'express-session', 'on-headers'].map(
    async (name) => (await globalThis.loadNatively(name)).default,
  ),
);

class Shared extends cms.Page {
  static cacheSeconds = 60;
}

/** It tries to leave what the visitor sent in everything that markup hands it. */
class Scribbler extends cms.Page {
  scribble(control) {
    for (const target of [
      control.dataItem.fields,
      control.attributes.value('title'),
      control.attributes.value('lang'),
    ])
      Reflect.set(target, 'note', this.request.query.get('note') ?? target.note);
  }
}

@nest.Controller()
class Routes {
  @nest.Get('shared')
  shared() {
    return new cms.TemplateResult('plain', { page: Shared });
  }
}

let host;
beforeAll(async () => {
  const visitors = new AsyncLocalStorage();
  host = await startHost({
    controllers: [Routes],
    options: { cdnSeconds: 600, codeBehind: { Scribbler } },
    prepare(app) {
      app.disable('x-powered-by');
      app.use(compression());
      app.use((request, response, next) => {
        const { 'x-visitor': name, 'x-theme': theme } = request.headers;
        if (theme !== undefined) response.cookie('theme', theme).vary('X-Theme');
        if (name !== undefined)
          onHeaders(response, () => response.setHeader('x-visitor', visitors.getStore()));
        visitors.run(name, next);
      });
      const sessions = session({ secret: 'not a secret', resave: false, saveUninitialized: true });
      app.use((request, response, next) =>
        request.query.bare === undefined ? sessions(request, response, next) : next(),
      );
    },
  });
  const { client } = host;
  await client.ok('patch', '/api/sites/default', { origin: 'https://www.test', settings: { note: 'clean' } });
  await client.layout('plain', '{{placeholder "main"}}', { fields: [{ name: 'note' }] });
  await client.layout('frame', FRAME);
  await client.page('/404', 'frame', { main: [block('<button runat="server">Send</button>')] });
  await client.page('/news', 'plain');
  for (let number = 0; number < 20; number++)
    await client.page(`/news/story-${number}`, 'plain', {}, { fields: { note: 'clean' } });
});
afterAll(() => host?.close());

const visit = (path, headers) => host.client.visit(path, { headers: { accept: 'text/html', ...headers } });
const PATHS = ['/sitemap.xml', '/robots.txt', '/news/feed.xml', '/shared'];

it.each(PATHS)('gives each visitor of %s a cookie of their own, which no cache may pass on', async (path) => {
  const answers = [await visit(path), await visit(path), ...(await Promise.all([visit(path), visit(path)]))];

  expect(new Set(answers.map(({ headers }) => headers['set-cookie'][0].split(';')[0])).size).toBe(4);
  expect(answers.map(({ headers }) => headers['cache-control'])).toEqual(Array(4).fill('private, no-store'));
  expect((await visit(`${path}?bare`)).headers['cache-control']).toMatch(/^public/);
});

it('gives each visitor a body in the coding that its head names', async () => {
  const plain = (await visit('/sitemap.xml?bare')).text;

  for (const coding of ['gzip', 'gzip', 'identity', 'gzip']) {
    const { headers, bytes } = await visit('/sitemap.xml?bare', { 'accept-encoding': coding });
    expect(headers['content-encoding'] ?? 'identity').toBe(coding);
    expect(String(coding === 'gzip' ? gunzipSync(bytes) : bytes)).toBe(plain);
  }
});

it("sends each answer in its own request's async context", async () => {
  const names = Array.from({ length: 16 }, (_, number) => `visitor ${number}`);
  const round = () => Promise.all(names.map((name) => visit('/robots.txt?bare', { 'x-visitor': name })));

  // The first round opens the connections, so that the second's requests arrive together.
  for (const answers of [await round(), await round()])
    expect(answers.map(({ headers }) => headers['x-visitor'])).toEqual(names);
});

it("keeps the host's cookies and Vary beside its own", async () => {
  const missing = await visit('/missing?bare', { 'x-theme': 'dark' });
  const sitemap = await visit('/sitemap.xml?bare', { 'x-theme': 'dark' });

  expect(missing.headers['set-cookie']).toEqual([
    expect.stringMatching(/^theme=dark/),
    expect.stringMatching(/^masterpage/),
  ]);
  expect(sitemap.headers.vary).toMatch(/X-Theme.*Accept-Encoding/);
});

it('lets no code leave a value for the next visitor in what all renders share', async () => {
  const source =
    '{{#each (lookup (listing "/news" limit=1) "items")}}' +
    '<mp:Group runat="server" title="{{site.settings}}" lang="{{page.fields}}" onserverprerender="scribble" />' +
    '{{fields.note}} {{site.settings.note}} {{page.fields.note}}{{/each}}';
  await host.client.page(
    '/notes',
    'plain',
    { main: [block(source)] },
    { codeBehind: 'Scribbler', fields: { note: 'clean' } },
  );

  await host.client.html('/notes?note=mine');

  expect(await host.client.html('/notes')).toBe('clean clean clean');
});
