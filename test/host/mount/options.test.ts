import fc from 'fast-check';
import { parse } from 'parse5';
import { encodeHtml } from '../../../src/delivery/http/charsets.js';
import { RESPONSE_ENCODINGS } from '../../../src/engine/index.js';
import { startApp } from '../../support/app.js';
import { cms } from '../../support/code.js';
import { query } from '../../support/database.js';
import { Browser, useFramework } from './support.js';

const t = useFramework();
let script;
const scripted = (cacheSeconds) =>
  t.register(
    class extends cms.Page {
      static cacheSeconds = cacheSeconds;
      async onPreInit() {
        this.data.out = await script(this);
      }
    },
  );
const [Scripted, Cacheable] = [scripted(0), scripted(60)];
const show = (given, fields, code = Scripted) => (
  (script = given),
  t.show(code, '{{json data.out}}', fields)
);
const outOf = ({ text }) => JSON.parse(text.replace('Title', ''));
const count = ({ session }) => (session.set('n', 1 + (session.get('n') ?? 0)), session.get('n'));

describe('session state', () => {
  it('follows one visitor across nodes, and reaches no other visitor or site', async () => {
    const { browser, headers } = await show(count);
    expect(headers['set-cookie']).toEqual([
      expect.stringMatching(/^masterpage-session=[\w-]{43}; Path=\/; HttpOnly; SameSite=Lax$/),
    ]);
    const other = await startApp({ databaseUrl: t.app.databaseUrl, config: t.config });
    browser.origin = other.origin;
    expect(outOf(await browser.open().finally(other.close))).toBe(2);
    expect(outOf(await new Browser(t.site).open())).toBe(1);

    t.site = await t.app.newSite();
    await show(count);
    expect(outOf(await Object.assign(browser, { origin: t.site.origin, host: t.site.host }).open())).toBe(1);
  });

  it('makes no cookie until something is stored, and a stricter one over HTTPS', async () => {
    expect((await show(({ session }) => session.get('n'))).headers['set-cookie']).toBeUndefined();
    script = count;
    const { headers } = await new Browser(t.site).open('/', { 'x-forwarded-proto': 'https' });
    expect(headers['set-cookie'][0]).toMatch(/^__Host-masterpage-session=.*; Secure/);
  });

  it('keeps any JSON, changes made in place, and the keys of requests side by side', async () => {
    const odd = { '\0': ['\ud800', null, 1.5] };
    const { browser } = await show(({ session }) => (session.set('__proto__', odd), session.set('list', [])));
    script = ({ session, request }) =>
      new Promise((done) => setTimeout(done, 20)).then(() => session.set(request.query.get('key'), true));
    await Promise.all(['a', 'b', 'c'].map((key) => browser.open(`/?key=${key}`)));
    script = ({ session }) => session.get('list').push(1);
    await browser.open();
    script = ({ session }) => ['a', 'b', 'c', 'list', '__proto__'].map((key) => session.get(key));
    expect(outOf(await browser.open())).toEqual([true, true, true, [1], odd]);
  });

  it('ends when abandoned or expired, takes up no invented cookie, and can change its own', async () => {
    const { browser } = await show(count);
    const secretOf = () => browser.cookies.get('masterpage-session');
    const first = secretOf();
    script = (page) => (page.session.regenerate(), count(page));
    expect(outOf(await browser.open())).toBe(2);
    const second = secretOf();

    script = count;
    browser.cookies.set('masterpage-session', first);
    expect([outOf(await browser.open()), secretOf() === first]).toEqual([1, false]);
    await query(t.app.databaseUrl, 'UPDATE visitor_sessions SET expires_at = now() WHERE data @> $1', [
      { '"n"': '1' },
    ]);
    expect(outOf(await browser.open())).toBe(1);

    browser.cookies.set('masterpage-session', second);
    script = ({ session }) => session.abandon();
    await browser.open();
    browser.cookies.set('masterpage-session', second);
    script = count;
    expect(outOf(await browser.open())).toBe(1);
  });

  it.each([
    ['none', ({ session }) => session.get('n'), /option is "none"/],
    ['read-only', count, /set it to "read-write"/],
    ['read-write', ({ session }) => session.set('n', 'x'.repeat(100_000)), /100,000 characters/],
  ])('as %s refuses what it does not allow', async (session, given, message) => {
    expect([(await show(given, { options: { session } })).status, t.lastError()]).toEqual([
      500,
      expect.stringMatching(message),
    ]);
  });

  it('stores nothing from a request that failed', async () => {
    const { browser } = await show(count);
    script = (page) => count(page) && Promise.reject(new Error('No'));
    expect((await browser.open()).text).not.toContain('No\n');
    script = count;
    expect(outOf(await browser.open())).toBe(2);
  });
});

describe('the output cache', () => {
  let renders;
  beforeEach(() => (renders = 0));
  const twice = async (given, code) => {
    const first = await show((page) => (given(page), ++renders), {}, code);
    return [first.headers['cache-control'], 'etag' in first.headers, outOf(await new Browser(t.site).open())];
  };

  it('shares a page whose classes all allow it', async () => {
    expect(await twice(() => undefined, Cacheable)).toEqual(['public, max-age=0, must-revalidate', true, 1]);
  });

  it.each([
    ['has code that does not say so', () => undefined, Scripted],
    ['reads the session', (page) => page.session.get('n'), Cacheable],
    [
      'reads the request, whatever header its code sets',
      (page) => page.request && page.response.headers.set('Cache-Control', 'public'),
      Cacheable,
    ],
    ['sets a cookie', (page) => page.response.headers.append('Set-Cookie', 'a=b'), Cacheable],
    [
      'has a form to send',
      (page) => page.addContentTemplate('main', (main) => main.add(new cms.HtmlInput())),
      Cacheable,
    ],
  ])('never shares one that %s', async (_, given, code) => {
    expect(await twice(given, code)).toEqual(['private, no-store', false, 2]);
  });

  it('reads no session for a page without code', async () => {
    const { browser } = await show(count);
    await t.site.page('/plain', 'frame', { main: 'plain' });
    await browser.open('/plain');
    await query(t.app.databaseUrl, 'ALTER TABLE visitor_sessions RENAME TO away');
    const [plain, coded] = [await browser.open('/plain'), await browser.open('/')];
    await query(t.app.databaseUrl, 'ALTER TABLE away RENAME TO visitor_sessions');
    expect([plain.status, coded.status]).toEqual([200, 500]);
  });
});

it('validates the query when code reads it, unless the page opts out', async () => {
  const { browser } = await show(({ request }) => request.query.get('q'));
  expect(outOf(await browser.open('/?q=1<2'))).toBe('1<2');
  expect(await browser.open('/?q=<b>')).toMatchObject({
    status: 400,
    text: expect.stringContaining('"q" holds what looks like HTML'),
  });
  await t.site.ok('patch', `/api/pages/${t.page.id}`, { options: { validateRequest: false }, publish: true });
  expect(outOf(await browser.open('/?q=<b>'))).toBe('<b>');
});

it("links a theme's stylesheets in any head, follows a change to it, and lets preInit switch it", async () => {
  const setThemes = (themes) => t.site.ok('patch', `/api/sites/${t.site.key}/themes`, { themes });
  const links = async () =>
    Array.from(
      (await t.site.html('/')).matchAll(/<link rel="stylesheet" href="(.*?)">(?=.*<\/head>)/g),
      ([, url]) => url,
    );
  await setThemes({ day: ['~/day.css', 'https://cdn.example/a.css?a=1&b=2'], night: ['/night.css'] });
  await show(() => undefined, { options: { theme: 'day' } }, Cacheable);
  expect(await links()).toEqual(['day.css', 'https://cdn.example/a.css?a=1&amp;b=2']);

  await setThemes({ day: ['/dawn.css'], night: ['/night.css'] });
  expect(await links()).toEqual(['/dawn.css']);
  script = (page) => (page.theme = 'night');
  await t.site.ok('patch', '/api/layouts/frame', {
    source: '<head></head>{{placeholder "main"}}',
    publish: true,
  });
  expect(await links()).toEqual(['/night.css']);
});

describe('a response encoding', () => {
  it('is used and named, and forms still post UTF-8', async () => {
    const { headers, bytes } = await show(() => 'é港', { options: { encoding: 'windows-1252' } });
    expect(headers['content-type']).toBe('text/html; charset=windows-1252');
    expect(bytes.toString('latin1')).toMatch(/accept-charset="utf-8".*é&#28207;/);
  });

  it('loses no character in text or in a script', () => {
    const text = fc.string({ unit: 'grapheme' }).map((any) => `€¥${any.replace(/[<&"\\]/g, '')}`);
    fc.assert(
      fc.property(text, fc.constantFrom(...RESPONSE_ENCODINGS), (given, encoding) => {
        const html = new TextDecoder(encoding).decode(
          encodeHtml(`<body><p>${given}</p><script>"${given}"</script>`, encoding),
          { stream: true },
        );
        const [paragraph, code] = parse(html).childNodes[0].childNodes[1].childNodes.map(
          ({ childNodes }) => childNodes[0].value,
        );
        expect([paragraph, JSON.parse(code)]).toEqual([given, given]);
      }),
      { seed: 5, numRuns: 400 },
    );
  });
});
