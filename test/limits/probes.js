// For each row of docs/operators/limits.md that can be driven: a call that brings exactly `n` of what the row counts.
// The tests and the benchmark share them.
import { readFileSync } from 'node:fs';
import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import sharp from 'sharp';
import { ZipFile } from 'yazl';

/** The rows of the table, as `{ what, limit, code }`. */
export function documentedLimits() {
  const manual = readFileSync(new URL('../../docs/operators/limits.md', import.meta.url), 'utf8');
  const rows = manual
    .slice(0, manual.indexOf('\n## '))
    .matchAll(/^\| ([^|*]+?) +\| +([\d,]+)[^|]*\|([^|]*)\|/gm);
  return Array.from(rows, ([, what, limit, refusal]) => ({
    what,
    limit: Number(limit.replaceAll(',', '')),
    code: /`([\w-]+)`/.exec(refusal)?.[1],
  }));
}

export const times = (n, make) => Array.from({ length: n }, (_, index) => make(index));
const text = (n) => 'x'.repeat(n);
let names = 0;
const fresh = () => `n${process.pid}-${++names}`;
/** The server remembers sources, so each starts differently. */
const unseen = (source) => fresh().padEnd(16) + source;

/** Every answer is `{ status, text, body }`, and every item gets a name of its own. */
export class ProbedSite {
  constructor(origin, token, signal) {
    Object.assign(this, { origin, token, signal, key: fresh() });
  }

  async open() {
    await this.post('/api/sites', { key: this.key, name: 'Probed', hosts: [`${this.key}.test`] });
    await this.layout('{{placeholder "main"}}', { name: 'plain' });
    await this.page('Quiet', { path: '/quiet' });
    return this;
  }

  send(method, path, body, headers = {}) {
    const options = {
      method,
      headers: { host: `${this.key}.test`, connection: 'keep-alive', ...headers },
      signal: this.signal?.(),
    };
    // Preparing a call can take so long that the server is just closing the last one's connection.
    if (method !== 'GET' || 'authorization' in headers) options.agent = false;
    return new Promise((resolve, reject) => {
      const call = request(this.origin + path, options, async (response) => {
        const text = String(await buffer(response));
        const isJson = /json/.test(response.headers['content-type']);
        resolve({
          status: response.statusCode,
          text,
          get body() {
            return isJson ? JSON.parse(text) : {};
          },
        });
        if (Number(headers['content-length']) > 0) call.destroy();
      });
      call.on('error', reject).end(body);
    });
  }

  api(method, path, body, headers = {}) {
    const query = path.startsWith('/api/sites') ? '' : `${path.includes('?') ? '&' : '?'}site=${this.key}`;
    const isJson = typeof body === 'object' && !Buffer.isBuffer(body);
    return this.send(method, path + query, isJson ? JSON.stringify(body) : body, {
      host: new URL(this.origin).host,
      authorization: `Bearer ${this.token}`,
      'content-type': 'application/json',
      ...(method === 'PATCH' && { 'if-match': '*' }),
      ...headers,
    });
  }

  post(path, body, headers) {
    return this.api('POST', path, body, headers);
  }

  create(kind, fields) {
    return this.post(`/api/${kind}`, { name: fresh(), ...fields });
  }

  layout(source, fields) {
    return this.create('layouts', { source, publish: true, ...fields });
  }

  page(main, fields) {
    const page = { path: `/${fresh()}`, title: '', layout: 'plain', contents: { main }, publish: true };
    return this.post('/api/pages', { ...page, ...fields });
  }

  form(field, fields) {
    return this.create('forms', { fields: [{ type: 'text', label: 'Name', ...field }], ...fields });
  }

  settle(fields) {
    return this.api('PATCH', `/api/sites/${this.key}`, fields);
  }

  upload(name, bytes, headers) {
    return this.post(`/api/media?name=${name}`, bytes, {
      'content-type': 'application/octet-stream',
      ...headers,
    });
  }

  redirects(csv) {
    return this.post('/api/redirects/import', csv, { 'content-type': 'text/csv' });
  }

  async import(files) {
    const zip = new ZipFile();
    for (const [path, content] of files) zip.addBuffer(Buffer.from(content), path, { compress: false });
    zip.end();
    const headers = { 'content-type': 'application/zip' };
    return this.post('/api/imports?wait=true&strict=true', await buffer(zip.outputStream), headers);
  }
}

/** The answer to the last of `n` calls, or the first refusal. */
async function repeatedly(n, call) {
  let answer;
  for (let index = 0; index < n && !(answer?.status >= 400); index++) answer = await call(answer, index);
  return answer;
}

/** Pieces of at most `size` that add up to `n`. */
const split = (n, size) => times(Math.ceil(n / size), (index) => Math.min(size, n - index * size));
const template = (source) => ({ type: 'template', source });
const nested = (n, open, close) => open.repeat(n) + close.repeat(n);
const tree = (n) => (n === 0 ? [] : [{ label: 'Level', children: tree(n - 1) }]);
const picture = (width, height) =>
  sharp({ create: { width, height, channels: 3, background: 'white' } })
    .png()
    .toBuffer();
const svg = (inside) => Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg">${inside}</svg>`);
const formPost = (site, body, type = 'application/x-www-form-urlencoded') =>
  site.send('POST', '/quiet', body, { 'content-type': type });
/** A refusal that goes by the declared length comes before the body. */
const declaring = (n) => ({ 'content-length': n });

export const PROBES = {
  'Bytes of a JSON body': (site, n) => site.post('/api/layouts', `{"name":"${fresh()}"}`.padEnd(n)),
  'Values in a JSON body': async (site, n) => {
    const { body } = await site.create('components', {
      source: 'x',
      properties: [{ name: 'a', type: 'list' }],
    });
    // The rest of the body has 11 values.
    const block = { type: 'component', name: body.name, properties: { a: times(n - 11, () => '",[\\') } };
    return site.page(block, { publish: false });
  },
  'Nesting of a JSON body': (site, n) => site.post('/api/layouts', nested(n, '[', ']')),
  'Bytes of a body without credentials': (site, n) =>
    site.send('POST', '/api/sign-ins', '{}'.padEnd(n), {
      'content-type': 'application/json',
      'x-masterpage-csrf': '1',
    }),
  'Items on one page of a list': (site, n) => site.api('GET', `/api/pages?limit=${n}`),
  'Characters of a name': (site, n) => site.layout('x', { name: text(n) }),
  'Characters of a description': (site, n) => site.layout('x', { description: text(n) }),

  'Characters of a source': (site, n) =>
    site.layout(
      unseen('')
        .padEnd(n, '<b>a</b>')
        .replace(/<[^>]*$/, (cut) => text(cut.length)),
    ),
  'Tags in a source': (site, n) => site.layout(unseen('<p>{{page.title}}</p>\n'.repeat(n))),
  'Names, values and brackets in those tags': (site, n) => site.layout(`{{concat${' 1'.repeat(n - 3)}}}`),
  'Server elements in a source': (site, n) =>
    site.layout(unseen('<a runat="server" href="~/a">a</a>\n'.repeat(n))),
  'Blocks and parentheses inside one another': (site, n) => site.layout(nested(n, '{{#if 1}}', '{{/if}}')),
  'Server elements inside one another': (site, n) => site.layout(nested(n, '<div runat="server">', '</div>')),
  'Placeholders in a layout': (site, n) =>
    site.layout(unseen(times(n, (i) => `{{placeholder "p${i}"}}`).join('\n'))),
  'Layouts in a chain': (site, n) =>
    repeatedly(n, (above) => site.layout(undefined, { parent: above?.body.name, placeholderCount: 1 })),
  'Properties of a component': (site, n) =>
    site.create('components', { source: 'x', properties: times(n, (i) => ({ name: `p${i}` })) }),
  'Custom fields of a layout': (site, n) =>
    site.layout('x', { fields: times(n, (i) => ({ name: `p${i}` })) }),
  'Fields of a list property': (site, n) => {
    const fields = times(n, (i) => ({ name: `p${i}` }));
    return site.create('components', { source: 'x', properties: [{ name: 'a', type: 'list', fields }] });
  },
  'Options of a choice property': (site, n) =>
    site.create('components', {
      source: 'x',
      properties: [{ name: 'a', type: 'choice', options: times(n, String) }],
    }),
  'Bytes of a stylesheet or script': (site, n) =>
    site.create('assets', { name: `${fresh()}.css`, source: text(n) }),

  'Steps of a render': (site, n) => site.layout(`{{#each (range 1 ${n})}}{{/each}}`),
  'Nesting of a render': async (site, n) => {
    const around = (inner) => `${'{{#if 1}}'.repeat(90)}${inner}${'{{/if}}'.repeat(90)}`;
    return repeatedly(n / 90, (inner) =>
      site.create('components', {
        source: around(inner ? `{{component "${inner.body.name}"}}` : ''),
        publish: true,
      }),
    );
  },
  'Bytes of a rendered page': (site, n) =>
    site.layout(`{{#each (range 1 1000)}}${text(n / 1000)}{{/each}}${text(n % 1000)}`),
  'Lookups in a render': (site, n) =>
    site.layout(`{{#each (range 1 ${n})}}{{#each (menu (concat "m" this))}}{{/each}}{{/each}}`),

  'Blocks in a page': (site, n) => site.page(times(n, (i) => `<p>Ferry ${i} leaves the pier.</p>`)),
  'Bytes of content in a page': async (site, n) => {
    const { body } = await site.layout('{{placeholder "main"}}{{placeholder "more"}}');
    const half = split(n / 2, 500_000).map(text);
    const page = await site.page(half, { layout: body.name, publish: false });
    return site.api('PATCH', `/api/pages/${page.body.id}`, { contents: { more: half } });
  },
  "Characters of a page's template blocks": (site, n) => site.page(split(n, 10_000).map(text).map(template)),
  "Tags in a page's template blocks": (site, n) =>
    site.page(split(n, 100).map((count) => template(unseen('{{page.title}}'.repeat(count))))),
  'Characters of a rich text block': (site, n) =>
    site.page(
      '<p>Ferries <b>leave</b> the north pier at nine, weather permitting.</p>'.repeat(n / 71).padEnd(n, 'x'),
    ),
  'Elements of rich text in a save': (site, n) => site.page('<br>'.repeat(n)),
  'Nesting of rich text': (site, n) => site.page(nested(n, '<div>', '</div>')),
  'Characters of a title': (site, n) => site.page('x', { title: text(n) }),
  'Bytes of a path': (site, n) => site.page('x', { path: `/${text(n - 1)}` }),

  'Items in a release': async (site, n) => {
    const { body } = await site.page('x');
    return site.post('/api/releases', { items: times(n, () => ({ type: 'page', id: body.id })) });
  },
  'Files in a push': (site, n) =>
    site.post('/api/pushes', {
      ...{ mode: 'drafts', folder: 'f' },
      changes: times(n, (i) => ({ type: 'layout', name: `l${i}`, content: null })),
    }),
  'Bytes of a push': (site, n) => site.post('/api/pushes', '{}'.padEnd(n)),

  'Hosts of a site': (site, n) => site.settle({ hosts: times(n, (i) => `h${i}.${site.key}.test`) }),
  'Locales of a site': (site, n) => site.settle({ locales: ['en', ...times(n - 1, (i) => `en-${100 + i}`)] }),
  'Settings of a site': (site, n) =>
    site.settle({ settings: Object.fromEntries(times(n, (i) => [`s${i}`, 'x'])) }),
  'Characters of a setting': (site, n) => site.settle({ settings: { s: text(n) } }),
  'Characters of robots.txt': (site, n) => site.settle({ robots: text(n) }),
  'Themes of a site': (site, n) =>
    site.settle({ themes: Object.fromEntries(times(n, (i) => [`t${i}`, []])) }),
  'Stylesheets of a theme': (site, n) => site.settle({ themes: { t: times(n, (i) => `/${i}.css`) } }),
  'Menus of a site': (site, n) => repeatedly(n, () => site.create('menus')),
  'Items in a menu': (site, n) =>
    site.create('menus', { items: times(n, (i) => ({ label: 'Go', url: `/p${i}` })) }),
  'Levels of a menu': (site, n) => site.create('menus', { items: tree(n) }),
  'Rows of a file of redirects': (site, n) => {
    const folder = fresh();
    return site.redirects(times(n, (i) => `/${folder}/${i},/quiet`).join('\n'));
  },
  'Bytes of a file of redirects': (site, n) => site.redirects('/a,/quiet'.padEnd(n)),
  'Characters of a translation': (site, n) =>
    site.post('/api/strings', { locale: 'en', strings: { a: text(n) } }),
  "Characters of one locale's strings": (site, n) => {
    const strings = split(n, 5_000).map((size, i) => [
      String.fromCharCode(0x4e00 + i),
      text(Math.max(1, size - 1)),
    ]);
    return site.post('/api/strings', { locale: 'en', strings: Object.fromEntries(strings) });
  },
  'Webhooks of a site': (site, n) =>
    repeatedly(n, () =>
      site.post('/api/webhooks', { url: 'https://hooks.example.invalid/', enabled: false }),
    ),

  'Forms of a site': (site, n) => repeatedly(n, () => site.form()),
  'Fields of a form': (site, n) =>
    site.form({}, { fields: times(n, (i) => ({ type: 'text', label: `F${i}` })) }),
  'Choices of a field': (site, n) => site.form({ type: 'select', options: times(n, String) }),
  'Recipients of a form': (site, n) =>
    site.form({}, { recipients: times(n, (i) => `r${i}@example.invalid`) }),
  'Characters of a label or help text': (site, n) => site.form({ label: text(n) }),
  'Characters of a choice': (site, n) => site.form({ type: 'select', options: [text(n)] }),
  'Characters of a thank-you message': (site, n) => site.form({}, { successMessage: text(n) }),
  'Characters of an answer': (site, n) => site.form({ maxLength: n }),
  'Bytes of a posted form': (site, n) => formPost(site, text(n)),
  'Bytes of a posted form with files': (site, n) =>
    formPost(site, text(n), 'multipart/form-data; boundary=b'),
  'Fields in a posted form': (site, n) => formPost(site, 'a=1&'.repeat(n)),

  'Bytes of an uploaded file': (site, n) => site.upload(`${fresh()}.txt`, Buffer.alloc(n, `${fresh()} `)),
  'Bytes of an image': async (site, n) => site.upload('a.png', Buffer.concat([await picture(1, 1)], n)),
  'Pixels on a side of an image': async (site, n) => site.upload('a.png', await picture(n, 1)),
  'Pixels of an image': async (site, n) => site.upload('a.png', await picture(8_000, Math.ceil(n / 8_000))),
  'Bytes of an SVG': (site, n) => site.upload('a.svg', svg(' '.repeat(n - svg('').length))),
  'Nesting of folders': (site, n) => site.post('/api/media-folders', { path: times(n, () => 'f').join('/') }),

  'Bytes of an archive, packed or unpacked': (site, n) =>
    site.post('/api/imports', 'PK', { 'content-type': 'application/zip', ...declaring(n) }),
  'Files in an archive': (site, n) => site.import(times(n, (i) => [`${i}.txt`, ''])),
};
