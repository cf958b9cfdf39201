import { connect } from 'node:net';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { encodeUtf8 } from '../../src/delivery/http/charsets.js';
import { acceptedCodings } from '../../src/delivery/http/compression.js';
import { eventually, fill, slots, startApp, useSite } from '../support/app.js';
import { cms, nest } from '../support/code.js';

let slowHook;
class Slow extends cms.Page {
  static cacheSeconds = 60;
  async onLoad() {
    this.data.out = await slowHook(this);
  }
}

const t = useSite({ cacheMegabytes: 1, cdnSeconds: 3_600, config: { codeBehind: { Slow } } });
const template = (source) => ({ main: { type: 'template', source } });
const setSite = (fields) => t.site.ok('patch', `/api/sites/${t.site.key}`, fields);
const republish = (path, fields) => t.site.ok('patch', `/api/${path}`, { ...fields, publish: true });

/** How much a figure grows while `work` runs. */
async function growthOf(name, work) {
  const before = await t.site.metric(name);
  await work();
  return (await t.site.metric(name)) - before;
}

beforeEach(() => t.site.layout('site', slots('main')));

it('renders again exactly the pages that read what has changed', async () => {
  await setSite({ settings: { phone: '1', fax: '1' } });
  await t.site.component('card', 'card');
  await t.site.component('unused', '');
  await t.site.layout('inner', fill('main', slots('main')), { parent: 'site' });
  await t.site.layout('other', '{{layout.name}}');
  const pages = {
    plain: await t.site.page('/plain', 'site', { main: 'x' }),
    nested: await t.site.page('/nested', 'inner'),
    other: await t.site.page('/other', 'other'),
    card: await t.site.page('/card', 'site', template('{{component "card"}}')),
    phone: await t.site.page('/phone', 'site', template('{{site.settings.phone}}')),
    whole: await t.site.page('/whole', 'site', template('{{json site}}')),
    date: await t.site.page('/date', 'site', template('{{date "2030-01-01T23:00:00Z" "iso"}}')),
  };
  const uncached = await startApp({ databaseUrl: t.app.databaseUrl, outputCache: false });
  const rendered = async () => {
    const names = [];
    for (const name of Object.keys(pages)) {
      let html;
      if ((await growthOf('renders_total', async () => (html = await t.site.html(`/${name}`)))) > 0)
        names.push(name);
      await eventually(async () => expect(html).toBe(await t.site.with(uncached).html(`/${name}`)), 5_000);
    }
    return names.join(' ');
  };
  try {
    await rendered();
    for (const [change, expected] of [
      [() => republish('components/unused', { source: 'new' }), ''],
      [() => republish('components/card', { source: 'new' }), 'card'],
      [() => republish('layouts/inner', { source: fill('main', 'new') }), 'nested'],
      [
        () => republish('layouts/site', { source: `new${slots('main')}` }),
        'plain nested card phone whole date',
      ],
      [() => t.site.ok('patch', '/api/layouts/other', { name: 'Other' }), 'other'],
      [() => republish(`pages/${pages.plain.id}`, { contents: { main: 'new' } }), 'plain'],
      [() => setSite({ settings: { phone: '1', fax: '2' } }), 'whole'],
      [() => setSite({ settings: { phone: '2', fax: '2' } }), 'phone whole'],
      [() => setSite({ timeZone: 'Asia/Tokyo' }), 'whole date'],
    ]) {
      await change();
      expect([String(change), await rendered()]).toEqual([String(change), expected]);
    }
  } finally {
    await uncached.close();
  }
});

it('stays within its bytes, and makes a page that left it again without a query', async () => {
  const paths = Array.from({ length: 5 }, (_, index) => `/${index}`);
  for (const path of paths)
    await t.site.page(
      path,
      'site',
      template(
        '{{#each (range 1 2000)}}{{page.path}}........................................................................................................{{/each}}',
      ),
    );
  for (const path of paths) await t.site.html(path);
  expect(await t.site.metric('output_cache_bytes')).toBeLessThanOrEqual(1_000_000);
  const queries = await growthOf('page_queries_total', async () => {
    expect(
      await growthOf('renders_total', async () => expect(await t.site.html('/0')).toContain('/0...')),
    ).toBe(1);
  });
  expect(queries).toBe(0);
});

it('is not filled by random queries or addresses, which soon cost the database nothing and hide no new page', async () => {
  await t.site.page('/', 'site');
  await t.site.page('/cold', 'site', { main: 'cold' });
  await t.site.html('/');
  let next = 0;
  const flood = (pathOf, count) =>
    Promise.all(Array.from({ length: count }, async () => (await t.site.visit(pathOf(next++))).status));
  expect(await growthOf('output_cache_bytes', () => flood((n) => `/?q=${n}`, 30))).toBe(0);
  expect(await growthOf('page_queries_total', () => flood((n) => `/no-${n}`, 210))).toBeLessThan(210);

  await eventually(async () => {
    expect(
      await growthOf('page_queries_total', async () =>
        expect(new Set(await flood((n) => `/no-${n}`, 20))).toEqual(new Set([404])),
      ),
    ).toBe(0);
  });
  await t.site.page(`/no-${next - 1}`, 'site', { main: 'new' });
  expect([await t.site.html(`/no-${next - 1}`), await t.site.html('/cold')]).toEqual(['[new]', '[cold]']);
});

describe('a page with async code', () => {
  let page, release, runs;
  beforeEach(async () => {
    page = await t.site.page('/', 'site', template('{{data.out}}'), { codeBehind: 'Slow' });
    runs = 0;
    const gate = new Promise((resolve) => (release = resolve));
    slowHook = () => (runs++, gate.then(() => 'done'));
  });

  it('is rendered once for all who miss it together', async () => {
    const visits = Promise.all(Array.from({ length: 8 }, () => t.site.html('/')));
    await eventually(() => expect(runs).toBe(1));
    await t.site.visit('/healthz');
    release();
    expect([new Set(await visits), runs]).toEqual([new Set(['[done]']), 1]);
  });

  it('is not kept, here or by a CDN, if it was replaced meanwhile', async () => {
    const early = t.site.visit('/');
    await eventually(() => expect(runs).toBe(1));
    await republish(`pages/${page.id}`, { contents: { main: 'new' }, codeBehind: null });
    expect(await t.site.html('/')).toBe('[new]');
    release();
    const { text, headers } = await early;
    expect([text, await t.site.html('/')]).toEqual(['[done]', '[new]']);
    expect(headers['cache-control']).toBe('public, max-age=0, must-revalidate');
  });

  it("keeps its code's headers in a 304, and loses those for CDNs if it is one visitor's", async () => {
    const given = { 'content-security-policy': "img-src 'self'", 'cdn-cache-control': 'max-age=60' };
    let isPersonal = true;
    slowHook = (page) => {
      for (const [name, value] of Object.entries(given)) page.response.headers.set(name, value);
      return isPersonal ? page.request.query.get('n') : '';
    };
    expect((await t.site.visit('/')).headers).not.toHaveProperty('cdn-cache-control');
    isPersonal = false;
    const { etag } = (await t.site.visit('/')).headers;
    expect(await t.site.visit('/', { headers: { 'if-none-match': etag } })).toMatchObject({
      status: 304,
      headers: given,
    });
  });

  it('is rendered for each of them if it turns out to be their own', async () => {
    slowHook = async ({ request }) => request.query.get('n');
    const numbers = ['1', '2', '3'];
    expect(await Promise.all(numbers.map((n) => t.site.html(`/?n=${n}`)))).toEqual(
      numbers.map((n) => `[${n}]`),
    );
  });

  it("can end in the site's 404 page, or another status", async () => {
    await t.site.page('/404', 'site', { main: 'lost' });
    slowHook = () => Promise.reject(new nest.NotFoundException());
    expect(await t.site.visit('/')).toMatchObject({ status: 404, text: '[lost]' });
    slowHook = () => Promise.reject(new nest.ForbiddenException('secret'));
    expect(await t.site.visit('/')).toMatchObject({
      status: 403,
      text: expect.not.stringContaining('secret'),
    });
  });
});

it('compresses a page once for each coding, with a tag for each, and not the next time that it comes out the same', async () => {
  await t.site.page('/', 'site', { main: 'é tide '.repeat(500) });
  const plain = await t.site.visit('/');
  const inCoding = (coding, more) => t.site.visit('/', { headers: { 'accept-encoding': coding, ...more } });
  const tags = [plain.headers.etag];
  const made = await growthOf('compressions_total', async () => {
    for (const [coding, decompress] of [
      ['gzip', gunzipSync],
      ['br', brotliDecompressSync],
    ]) {
      await eventually(async () => expect((await inCoding(coding)).headers['content-encoding']).toBe(coding));
      const { bytes, headers } = await inCoding(coding);
      expect([decompress(bytes).toString(), headers.vary, Number(headers['content-length'])]).toEqual([
        plain.text,
        'Accept-Encoding',
        bytes.length,
      ]);
      tags.push(headers.etag);
    }
    await republish('layouts/site', { source: `{{!-- the same --}}${slots('main')}` });
    expect((await inCoding('gzip, br')).headers.etag).toBe(tags[2]);
  });
  expect([made, new Set(tags).size]).toEqual([2, 3]);
  for (const etag of tags)
    expect(await inCoding('gzip, br', { 'if-none-match': etag })).toMatchObject({
      status: 304,
      headers: { etag, vary: 'Accept-Encoding' },
    });
  // A shared cache offers the tags of all its copies, and must not be told to use one that this client cannot read.
  expect((await inCoding('gzip', { 'if-none-match': tags[2] })).status).toBe(200);
});

it.each([
  ['gzip, deflate, br, zstd', 'br,gzip'],
  ['GZIP;q=1, br;q=0.5', 'gzip,br'],
  ['*, br;q=0', 'gzip'],
  ['identity, gzip;q=0.5', ''],
  ['br;q=x,;', ''],
])('reads Accept-Encoding: %s', (header, codings) => {
  expect(acceptedCodings(header).join()).toBe(codings);
});

it('tells a CDN the keys of what a page used, and keeps it no longer than the clock that it read', async () => {
  const card = await t.site.component('card', '{{site.name}}');
  const [site, layout] = [
    await t.site.get(`/api/sites/${t.site.key}`),
    await t.site.get('/api/layouts/site'),
  ];
  const page = await t.site.page('/', 'site', template('{{component "card"}}'));
  await t.site.page('/clock', 'site', template('{{date now}}'));
  const keys = Object.entries({ site, page, layout, component: card, settings: site }).map(
    ([kind, { id }]) => `${kind}-${id.slice(0, 8)}`,
  );

  await eventually(async () => {
    expect((await t.site.visit('/')).headers).toMatchObject({
      'cache-control': 'public, max-age=0, s-maxage=3600, must-revalidate',
      'surrogate-key': keys.join(' '),
      'cache-tag': keys.join(),
    });
    expect((await t.site.visit('/clock')).headers['cache-control']).toMatch(/s-maxage=[1-5]?\d,/);
  });
  expect((await t.site.visit('/gone')).headers['cache-control']).toBe('no-store');
});

it('gives each kind of request its own headers, though it reuses those of the usual kind', async () => {
  await t.site.page('/', 'site', { main: 'x' });
  const ask = (line, more = '') => `${line}\r\nHost: ${t.site.host}\r\n${more}\r\n`;
  const usual = ask('GET / HTTP/1.1');
  for (const last of [ask('GET / HTTP/1.1', 'Connection: close\r\n'), ask('GET / HTTP/1.0')]) {
    const socket = connect(new URL(t.site.origin).port, '127.0.0.1');
    socket.write(
      usual +
        usual +
        ask('HEAD / HTTP/1.1') +
        ask('GET / HTTP/1.1', 'X-Request-Id: given-by-a-proxy\r\n') +
        usual +
        last,
    );
    const answers = Buffer.concat(await socket.toArray())
      .toString()
      .split('HTTP/1.1 200 OK')
      .slice(1);
    expect(
      answers.map((answer) =>
        [/^Date: /m, /given-by/, /Connection: close/, /\[x\]$/]
          .map((sign) => Number(sign.test(answer)))
          .join(''),
      ),
    ).toEqual(['1001', '1001', '1000', '1101', '1001', '1011']);
  }
});

it('encodes in pieces to the same bytes, or not at all if the length is wrong', () => {
  const text = fc.tuple(
    fc.integer({ min: 2_040, max: 2_050 }),
    fc.string({ unit: 'binary' }),
    fc.constantFrom('', '😀😀😀😀😀😀', '\ud800'),
  );
  fc.assert(
    fc.property(text, ([padding, any, end]) => {
      const whole = 'x'.repeat(padding) + end + any;
      const bytes = Buffer.from(whole);
      expect(encodeUtf8(whole, bytes.length)).toEqual(bytes);
      for (const wrong of [-5, -1, 1]) expect(encodeUtf8(whole, bytes.length + wrong)).toBeUndefined();
    }),
    { seed: 6, numRuns: 100 },
  );
});
