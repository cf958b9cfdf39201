/** What visitors can ask of a site, and the places in those requests. */
import fc from 'fast-check';
import { block, Browser } from '../host/mount/support.js';
import { cms } from '../support/code.js';
import { BROKEN_ENCODINGS, INHERITED_NAMES, NUMERALS, TEXTS, toUrlPart } from './bad-values.js';
import { freshAddress } from './good-requests.js';
import { damaged } from './mutations.js';
import { runs } from './run.js';

/** Reads all that a visitor can send, and keeps it in their session. */
export class Echo extends cms.Page {
  onLoad() {
    const { query, cookies, headers } = this.request;
    this.data.seen = [query.get('q'), cookies.a, headers.get('user-agent')].join();
  }

  send() {
    this.session.set('text', this.control('text').value);
  }
}

const FINDER = `{{#with (search)}}{{query}}{{#each items}}{{highlight snippet}}{{/each}}{{next}}{{/with}}
{{#with (listing "/" perPage=1)}}{{#each items}}{{title}}{{/each}}<a href="{{next}}"></a>{{/with}}`;

const SERVER_FORM = `<form runat="server">{{data.seen}}<mp:ScriptManager runat="server" /><mp:UpdatePanel id="panel" runat="server">
<input id="text" runat="server" value="a"><input id="size" runat="server" type="number" min="1" step="0.1" value="1">
<input id="day" runat="server" type="date" min="2000-01-01" value="2030-01-31"><input id="mail" runat="server" type="email">
<select id="kind" runat="server" multiple><option selected>a</option></select><mp:ValidationSummary runat="server" />
<button id="go" runat="server" onserverclick="send"></button></mp:UpdatePanel></form>`;

const LISTS = ['', ',', ';', '=', '*', '"', ',,, ,'.repeat(500), ...INHERITED_NAMES];
const HOSTS = [
  '',
  ':',
  '[',
  '[::',
  'a:99999999999',
  'xn--',
  'xn--a.',
  '.',
  '%',
  'a b',
  'é',
  'a.'.repeat(900),
  ...INHERITED_NAMES,
];
const HEADERS = {
  Host: HOSTS,
  'X-Forwarded-Host': HOSTS,
  'X-Forwarded-For': [...HOSTS, '1.2.3', '::ffff:1', 'fe80::1%a', '[::1]:1'],
  Origin: ['null', 'http://', 'https://[', ...LISTS],
  Cookie: ['masterpage-session', 'masterpage-form', 'a', '__proto__'].flatMap((name) =>
    ['', '%', '%00', '"', 'a'.repeat(43), 'é'].map((value) => `${name}=${value}`),
  ),
  Range: [
    ...NUMERALS.flatMap((n) => [`bytes=${n}-`, `bytes=-${n}`, `bytes=0-${n}`]),
    'bytes=',
    'bytes=3-1',
    'bytes=0-0,2-2',
    'a=0-1',
  ],
  'If-Range': LISTS,
  'If-None-Match': [...LISTS, 'W/', 'W/""'],
  'Accept-Encoding': [...LISTS, 'br;q=1e400', 'gzip;q=NaN', '*;q=0', 'identity;q=0', 'br;;q'],
  'Content-Type': [
    'multipart/form-data',
    'multipart/form-data; boundary=',
    'multipart/form-data-a;"',
    ...LISTS,
  ],
  'Content-Encoding': ['gzip', ...LISTS],
  'User-Agent': ['é', '%00', '<a'],
  'X-Masterpage-Partial': ['1'],
};
const BOUNDARY = '----FormBoundary7MA4YWxk';
const VALUES = [...TEXTS, ...NUMERALS, ...BROKEN_ENCODINGS];

/** Requests that succeed, as {method, path, query, header, fields, isMultipart}. */
export async function goodVisits({ site, one }) {
  await site.page('/find', 'frame', { main: block(FINDER) });
  await site.page('/code', 'frame', { main: block(SERVER_FORM) }, { codeBehind: 'Echo' });
  const browser = new Browser(site);
  const postback = Object.fromEntries((await browser.open('/code')).fields('go'));
  const cookie = Array.from(browser.cookies, (pair) => pair.join('=')).join('; ');
  const typed = { name: 'A', size: '1', kind: 'a', day: '2030-01-31' };
  const entry = { ...Object.fromEntries((await browser.open('/')).fields()), ...typed };
  const preview = new URL((await site.ok('post', '/api/previews', { page: one.pages.id })).url, site.origin);
  const { previewPath, filesPath } = await site.get('/api/media-library');
  const files = [
    ...['/sitemap.xml', '/robots.txt', '/feed.xml', '/_masterpage/updates.js', '/api/docs', '/healthz'],
    ...[one.files.path, one.assets.url, one.redirects.from, filesPath + one.files.path.slice(1)],
    ...[one.media.url, one.media.permalink, one.media.variants.at(-1).url],
    one.media.url.replace('/_masterpage/media/', previewPath),
  ];
  return [
    ...files.map((path) => ({ path })),
    { path: '/admin/pages', header: { Host: 'masterpage-admin.localhost' } },
    { path: '/', query: { 'form-sent': one.forms.id } },
    { path: '/find', query: { q: 'tides', page: '1' } },
    { path: '/code', query: { q: 'a' } },
    { path: preview.pathname, query: Object.fromEntries(preview.searchParams) },
    ...[false, true].flatMap((isMultipart) => [
      { method: 'POST', path: '/', fields: entry, isMultipart },
      { method: 'POST', path: '/code', header: { Cookie: cookie }, fields: postback, isMultipart },
    ]),
  ];
}

/** Each place is {where, values, weight, spoil}, and `spoil(value)` gives what to send. */
export function placesOfVisit(good) {
  const change = (changes) => toRequest({ ...good, ...changes });
  const members = (part) =>
    Object.entries(good[part] ?? {}).map(([name, text]) => ({
      where: `${part} ${name}`,
      weight: 4,
      values: [...VALUES, text.slice(0, -1), text.slice(1), `${text}.`],
      spoil: (value) => change({ [part]: { ...good[part], [name]: value } }),
    }));
  // The parts of an address end at slashes and dots.
  const pieces = good.path.split(/([/.])/);
  const { body } = toRequest(good);
  return [
    ...members('query'),
    ...members('fields'),
    ...pieces.flatMap((piece, at) =>
      at === 0 || at % 2 === 1
        ? []
        : {
            where: `path ${piece}`,
            weight: 2,
            values: VALUES,
            spoil: (value) => change({ path: pieces.with(at, toUrlPart(value)).join('') }),
          },
    ),
    ...Object.entries(HEADERS).map(([name, values]) => ({
      where: `header ${name}`,
      weight: 0.5,
      values,
      spoil: (value) => change({ header: { ...good.header, [name]: value } }),
    })),
    {
      where: 'method',
      values: ['HEAD', 'POST', 'PUT', 'OPTIONS', 'TRACE'],
      spoil: (method) => change({ method }),
    },
    {
      where: 'another parameter',
      values: VALUES,
      spoil: (value) => change({ query: { ...good.query, [toUrlPart(value)]: value } }),
    },
    ...(body === undefined
      ? []
      : [
          {
            where: 'body',
            weight: 8,
            values: fc.sample(damaged(body), runs(8)),
            spoil: (bytes) => ({ ...change(), body: bytes }),
          },
        ]),
  ];
}

export function toRequest({ method, path, query, header, fields, isMultipart }) {
  const encoded = (values) =>
    Object.entries(values)
      .map(([name, value]) => `${name}=${toUrlPart(value)}`)
      .join('&');
  const part = ([name, value]) =>
    `--${BOUNDARY}\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value.text ?? value}\r\n`;
  const type = isMultipart
    ? `multipart/form-data; boundary=${BOUNDARY}`
    : 'application/x-www-form-urlencoded';
  return {
    method,
    target: query === undefined ? path : `${path}?${encoded(query)}`,
    header: { 'X-Forwarded-For': freshAddress(), 'Content-Type': fields && type, ...header },
    body:
      fields &&
      Buffer.from(
        isMultipart ? `${Object.entries(fields).map(part).join('')}--${BOUNDARY}--\r\n` : encoded(fields),
      ),
  };
}
