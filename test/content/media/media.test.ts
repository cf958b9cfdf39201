import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { parseSettings } from '../../../src/platform/settings/settings.js';
import { withRole } from '../../access/support.js';
import { ADMIN_TOKEN, slots, useSite } from '../../support/app.js';
import { query } from '../../support/database.js';
import { BYTES, colourAt, halves, sharp, upload, uploadImage } from './support.js';

const t = useSite({ uploadMegabytes: 30 });

const SECRET = 'Taken-at-home';
const PDF = (text) => `%PDF-1.7\n${text}`;
const sql = (text, values) => query(t.app.databaseUrl, text, values);
const refusal = (bytes, name = 'file', headers = BYTES) =>
  t.site.refused('post', `/api/media?name=${name}`, Buffer.from(bytes), headers);
const bytesAt = async (url, site = t.site) => (await site.visit(url)).bytes;
const urlsIn = (html) => html.match(/\/_masterpage\/media\/[^" ]+/g);
const tagged = (image) =>
  image
    .withExif({
      IFD0: { ImageDescription: SECRET },
      IFD3: { GPSLatitudeRef: 'N', GPSLatitude: '51/1 30/1 0/1' },
    })
    .withXmp(`<x:xmpmeta xmlns:x="adobe:ns:meta/">${SECRET}</x:xmpmeta>`);

async function show(source, fields = {}) {
  await t.site.layout('frame', source);
  await t.site.page('/', 'frame', {}, fields);
  return t.site.html('/');
}

function pngChunk(name, data) {
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(name), Buffer.from(data), Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

function startUpload(headers = {}) {
  const url = `${t.app.origin}/api/media?name=slow.txt&site=${t.site.key}`;
  return request(url, {
    method: 'POST',
    agent: false,
    headers: { authorization: `Bearer ${ADMIN_TOKEN}`, ...headers },
  });
}

describe('an upload', () => {
  it.each(['jpeg', 'png', 'webp', 'avif'])(
    'in %s is turned upright, and no copy of it keeps its metadata',
    async (format) => {
      const given = await tagged(halves(80, 40).withMetadata({ orientation: 6 }))
        .toFormat(format)
        .toBuffer();
      expect(given.includes(SECRET)).toBe(true);

      const media = await upload(
        t.site,
        'wrong.pdf',
        Buffer.concat([given, Buffer.from(format === 'jpeg' ? SECRET : '')]),
      );

      expect(media).toMatchObject({ type: `image/${format}`, width: 40, height: 80 });
      for (const url of [media.url, media.permalink, ...media.variants.map((variant) => variant.url)]) {
        const bytes = await bytesAt(url);
        const { exif, xmp, orientation = 1, width } = await sharp(bytes).metadata();
        expect([exif, xmp, orientation, width, bytes.includes(SECRET)]).toEqual([
          undefined,
          undefined,
          1,
          40,
          false,
        ]);
        expect([await colourAt(bytes, 0.5, 0.1), await colourAt(bytes, 0.5, 0.9)]).toEqual(['red', 'blue']);
      }
    },
  );

  it('in PNG loses its text and keeps every other byte, also the frames of an animation', async () => {
    const png = await halves().png({ palette: true }).toBuffer();
    const bare = await bytesAt((await upload(t.site, 'a.png', png)).url);
    const withChunks = (...chunks) => Buffer.concat([bare.subarray(0, 33), ...chunks, bare.subarray(33)]);
    const [text, frames] = [
      pngChunk('tEXt', `Comment\0${SECRET}`),
      pngChunk('acTL', [0, 0, 0, 1, 0, 0, 0, 0]),
    ];

    const still = await upload(t.site, 'b.png', Buffer.concat([withChunks(text), Buffer.from(SECRET)]));
    const moving = await upload(t.site, 'c.png', withChunks(frames, text));

    expect((await bytesAt(still.url)).equals(bare)).toBe(true);
    expect(moving).toMatchObject({ animated: true, variants: [] });
    expect((await bytesAt(moving.url)).equals(withChunks(frames))).toBe(true);
  });

  it.each(['gif', 'webp'])(
    'that is an animated %s keeps its frames in every size and crop',
    async (format) => {
      const frames = [await halves().png().toBuffer(), await halves().flop().png().toBuffer()];
      const given = await tagged(sharp(frames, { join: { animated: true } }))
        .toFormat(format, { delay: [70, 90] })
        .toBuffer();
      const media = await upload(t.site, 'moving', given);
      expect(media).toMatchObject({ animated: true, width: 400, height: 200 });

      const cropped = urlsIn(await show(`{{image "${media.id}" ratio="1:1"}}`))[0];
      for (const [url, width, pageHeight] of [
        [media.url, 400, 200],
        [media.variants[0].url, 160, 80],
        [cropped, 200, 200],
      ]) {
        const bytes = await bytesAt(url);
        expect(await sharp(bytes, { animated: true }).metadata()).toMatchObject({
          width,
          pageHeight,
          delay: [70, 90],
        });
        expect(bytes.includes(SECRET)).toBe(false);
      }
    },
  );

  it('in SVG is sandboxed, and loses its metadata and that of the photographs in it', async () => {
    const photo = (await tagged(halves(8, 8)).jpeg().toBuffer()).toString('base64');
    const svg = `<?xml version="1.0"?><!-- ${SECRET} --><svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 30 20" width="60">
      <metadata id="m">${SECRET}</metadata><text>Café</text><image href="data:image/jpeg;base64,${photo}"/></svg>`;
    const media = await upload(t.site, 'logo.txt', svg);

    const { headers, text } = await t.site.visit(media.permalink);

    expect(media).toMatchObject({ type: 'image/svg+xml', width: 60, height: 40, variants: [] });
    expect(headers['content-security-policy']).toMatch(/^sandbox; default-src 'none'/);
    expect([text.includes(SECRET), text.includes('<text>Café</text>')]).toEqual([false, true]);
    const { width, exif } = await sharp(Buffer.from(/base64,([^"]+)/.exec(text)[1], 'base64')).metadata();
    expect([width, exif]).toEqual([8, undefined]);
  });

  it('in SVG is cleaned however it is embedded there', async () => {
    const photo = (await tagged(halves(8, 8)).jpeg().toBuffer()).toString('base64');
    const holding = (url) => `<svg xmlns="http://www.w3.org/2000/svg"><image href="${url}"/></svg>`;
    const unpack = (text) => Buffer.from(/base64,([^"]+)/.exec(text)[1], 'base64');
    const plain = holding(`data:image/jpeg;base64,${photo}`);
    for (const url of [
      `data:image/jpeg; base64,${photo}`,
      `data:image/jpeg;base64,${encodeURIComponent(photo)}`,
      `data:image/jpeg;base64,${photo.replaceAll('/', '&#x2F;').replaceAll('+', '&#43;')}`,
      `data:image/svg+xml;base64,${Buffer.from(plain).toString('base64')}`,
    ]) {
      const inner = unpack(
        (await t.site.visit((await upload(t.site, 'a.svg', holding(url))).permalink)).text,
      );
      const { width, exif } = await sharp(url.includes('svg+xml') ? unpack(String(inner)) : inner).metadata();
      expect([width, exif]).toEqual([8, undefined]);
    }
  });

  it.each([
    [
      'a.txt',
      Buffer.from('\ufeffText', 'utf16le'),
      'application/octet-stream',
      'application/octet-stream',
      'attachment',
    ],
    ['photo.jpg', '<!doctype html><p>Hello', 'text/html', 'application/octet-stream', 'attachment'],
    ['a.xml', '<?xml version="1.0"?><feed/>', 'application/xml', 'application/octet-stream', 'attachment'],
    ['run.js', 'console.log(1)', 'text/plain', 'text/plain; charset=utf-8', 'inline'],
    ['cars.csv', 'BMW,1\nMZ,2', 'text/plain', 'text/plain; charset=utf-8', 'inline'],
    ['Übersicht "1".html', PDF('x'), 'application/pdf', 'application/pdf', 'inline'],
    ['a.png', '\0\x01\x02', 'application/octet-stream', 'application/octet-stream', 'attachment'],
  ])('named %s gets its type from its content', async (name, content, type, served, disposition) => {
    const media = await upload(t.site, name, content);
    const { headers, text } = await t.site.visit(media.permalink);
    expect([media.type, media.width, text]).toEqual([type, null, String(content)]);
    expect(headers).toMatchObject({
      'content-type': served,
      'x-content-type-options': 'nosniff',
      'content-disposition': `${disposition}; filename*=UTF-8''${encodeURIComponent(name)}`,
    });
  });

  it('is refused with its cause, and nothing is added', async () => {
    const jpeg = await sharp(randomBytes(30_000), { raw: { width: 100, height: 100, channels: 3 } })
      .jpeg()
      .toBuffer();
    const png = await halves().png().toBuffer();
    const claiming = (width, height) => {
      const header = Buffer.from(png.subarray(16, 29));
      header.writeUInt32BE(width);
      header.writeUInt32BE(height, 4);
      return Buffer.concat([png.subarray(0, 8), pngChunk('IHDR', header), png.subarray(33)]);
    };
    const cases = [
      [refusal(''), 400, 'empty'],
      [refusal('x', 'a%2Fb'), 400, 'slashes'],
      [refusal('x', 'a', { 'Content-Type': 'multipart/form-data; boundary=x' }), 415, 'not in a form'],
      [refusal(jpeg.subarray(0, jpeg.length / 2)), 422, 'damaged'],
      [refusal(png.subarray(0, png.length / 2)), 422, 'damaged'],
      [refusal(await halves().tiff().toBuffer()), 415, 'image/tiff'],
      [
        refusal('<!--ftypavif\x7f--><svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>'),
        422,
        'does not begin as image/avif',
      ],
      [refusal(claiming(9_000, 9_000)), 413, '64,000,000 pixels'],
      [refusal(claiming(17_000, 1)), 413, '16,000 pixels'],
    ];
    for (const [answer, status, cause] of cases)
      expect(await answer).toMatchObject({ status, detail: expect.stringContaining(cause) });
    expect(await t.site.all('/api/media')).toEqual([]);
  });

  it('past the limit is refused before its end, with or without a declared length', async () => {
    for (const [headers, size] of [
      [{ 'content-length': 30_000_001 }, 1],
      [{}, 30_000_001],
    ]) {
      const sending = startUpload({ ...headers, connection: 'keep-alive' });
      sending.write(Buffer.alloc(size));
      const [response] = await once(sending, 'response');
      sending.on('error', () => undefined).destroy();
      expect(response.statusCode).toBe(413);
    }
  });

  it('that is slow, like a slow download, holds up nobody', async () => {
    const { url } = await upload(t.site, 'large.bin', Buffer.alloc(12_000_000));
    const senders = Array.from({ length: 12 }, () => startUpload());
    for (const sender of senders) sender.write('first half, ');
    const readers = Array.from({ length: 4 }, () =>
      request(t.app.origin + url, { agent: false, headers: { host: t.site.host } }).end(),
    );
    await Promise.all(readers.map((reader) => once(reader, 'response')));

    expect(await show('Still served')).toBe('Still served');

    const [response] = await once(senders[0].end('second half'), 'response');
    for (const client of [...senders.slice(1), ...readers]) client.on('error', () => undefined).destroy();
    const { permalink } = JSON.parse(Buffer.concat(await response.toArray()));
    expect((await t.site.visit(permalink)).text).toBe('first half, second half');
    expect(await t.site.all('/api/media')).toHaveLength(2);
    expect(t.app.log.filter(({ level }) => ['warn', 'error'].includes(level))).toEqual([]);
  });
});

describe('a served file', () => {
  it('answers any range, across the chunks that it is stored in', async () => {
    const bytes = Buffer.concat([Buffer.from(PDF('')), randomBytes(800_000)]);
    const { url } = await upload(t.site, 'book.pdf', bytes);
    const ask = (range, more) => t.site.visit(url, { headers: { range, ...more } });
    const place = fc.oneof(fc.nat(bytes.length - 1), fc.constantFrom(0, 262_143, 262_144, bytes.length - 1));
    await fc.assert(
      fc.asyncProperty(place, place, async (one, other) => {
        const [start, end] = [Math.min(one, other), Math.max(one, other)];
        const answer = await ask(`bytes=${start}-${end}`);
        expect([answer.status, answer.headers['content-range']]).toEqual([
          206,
          `bytes ${start}-${end}/${bytes.length}`,
        ]);
        expect(answer.bytes.equals(bytes.subarray(start, end + 1))).toBe(true);
      }),
      { seed: 1, numRuns: 15 },
    );

    const head = await t.site.visit(url, { method: 'HEAD' });
    const { etag } = head.headers;
    expect([head.text, head.headers['content-length']]).toEqual(['', String(bytes.length)]);
    const cases = [
      [ask('bytes=-5'), 206, 5],
      [ask('bytes=-9000000'), 206, bytes.length],
      [ask('BYTES=-9000000, -8000000'), 206, bytes.length],
      [ask('bytes=900000-'), 416, 0],
      [ask('bytes=0-1,5-6'), 200, bytes.length],
      [ask('bytes=0-1', { 'if-range': etag }), 206, 2],
      [ask('bytes=0-1', { 'if-range': '"older"' }), 200, bytes.length],
      [ask('bytes=0-1', { 'if-none-match': etag }), 304, 0],
    ];
    for (const [asked, ...expected] of cases)
      expect([(await asked).status, (await asked).bytes.length]).toEqual(expected);
  });

  it('keeps its permalink when it is replaced, and pages show the new one at once', async () => {
    const old = await uploadImage(t.site);
    const before = await show(`{{image "${old.id}"}}`);
    const [cached, lasting] = [await t.site.visit(old.url), await t.site.visit(old.permalink)];
    expect(cached.headers['cache-control']).toContain('immutable');
    expect(lasting.headers['cache-control']).toContain('must-revalidate');
    expect((await t.site.visit('/')).headers['surrogate-key']).toContain(cached.headers['surrogate-key']);
    const replace = async (bytes) =>
      t.site.call('put', `/api/media/${old.id}/file?name=new.png`, bytes, BYTES);

    expect((await replace(Buffer.from(PDF('')))).body.code).toBe('invalid-image');
    const { body: next } = await replace(await halves(100, 100).png().toBuffer());

    const again = await t.site.visit(old.permalink, { headers: { 'if-none-match': lasting.headers.etag } });
    expect([again.status, again.headers['content-type']]).toEqual([200, 'image/png']);
    expect(await t.site.visit(urlsIn(before)[0])).toMatchObject({
      status: 302,
      headers: { location: next.permalink },
    });
    expect(await t.site.html('/')).toContain('width="100" height="100"');
  });

  it('has each size made once, and none that was made up', async () => {
    const { url, variants } = await uploadImage(t.site);
    const count = async () => Number((await sql('SELECT count(*) FROM media_blobs'))[0].count);
    const before = await count();
    const sized = (size) => url.replace('photo.jpg', size);

    const answers = await Promise.all(Array.from({ length: 6 }, () => t.site.visit(variants[0].url)));
    const madeUp = [
      '161/a.webp',
      '640/a.webp',
      '0160/a.webp',
      '160/a.gif',
      '160-7x5/a.webp',
      '160-1x1/a.webp',
    ];
    const statuses = await Promise.all(madeUp.map(async (size) => (await t.site.visit(sized(size))).status));

    expect(answers.map(({ headers }) => headers['content-type'])).toEqual(Array(6).fill('image/avif'));
    expect(statuses).toEqual([404, 404, 404, 404, 404, 302]);
    expect(await count()).toBe(before + 1);
  });

  it("is served on no other site's host, and shown in none of its pages", async () => {
    const [media, other] = [await uploadImage(t.site), await t.app.newSite()];
    const urls = [media.url, media.permalink, media.variants[3].url];
    for (const url of urls) {
      const statuses = [t.site, other, t.app.client].map(async (site) => (await site.visit(url)).status);
      expect(await Promise.all(statuses)).toEqual([200, 404, 404]);
    }
    const { previewPath } = await other.get('/api/media-library');
    expect((await other.visit(`${previewPath}${media.id}/a`)).status).toBe(404);

    await other.layout(
      'frame',
      `{{image page.image}}{{#with (media page.image)}}{{url}}{{/with}}${slots('main')}`,
    );
    const page = await other.page('/', 'frame', {}, { image: media.id });
    const contents = { main: { type: 'image', media: media.id } };
    expect(await other.html('/')).toBe('[]');
    expect((await other.get('/api/public/page?path=/')).media).toEqual({});
    expect((await other.refused('patch', `/api/pages/${page.id}`, { contents })).code).toBe(
      'image-not-found',
    );
    expect(await t.site.all(`/api/media/${media.id}/used-by`)).toEqual([]);
  });
});

describe('a page', () => {
  it('keeps a file from being purged once a rollback has brought its use back', async () => {
    const { id } = await uploadImage(t.site);
    await t.site.layout('frame', slots('main'));
    const page = await t.site.page('/', 'frame', { main: { type: 'image', media: id } });
    await t.site.ok('patch', `/api/pages/${page.id}`, { contents: { main: 'Gone' }, publish: true });
    await t.site.ok('delete', `/api/media/${id}`);
    await t.site.ok('post', `/api/releases/${(await t.site.get('/api/releases')).items[1].id}/rollback`);

    expect((await t.site.refused('post', `/api/media/${id}/purge`)).code).toBe('in-use');
    await t.site.ok('post', `/api/media/${id}/restore`);
    expect(await t.site.html('/')).toContain('<picture>');
  });

  it("gives no other host a preview's pass, and the library's pass opens no draft", async () => {
    await t.site.ok('post', '/api/assets', { name: 'new.js', source: 'secret' });
    const foreign = 'https://other.example/_masterpage/media/a/b.jpg';
    await t.site.layout('frame', `<img src="${foreign}"><script src="{{asset "new.js"}}"></script>`, {
      publish: false,
    });
    const page = await t.site.page('/', 'frame', {}, { publish: false });
    const { pathname, search } = new URL((await t.site.ok('post', '/api/previews', { page: page.id })).url);
    const [image, script] = Array.from(
      (await t.site.html(pathname + search)).matchAll(/src="(.*?)"/g),
      ([, url]) => url,
    );

    expect([image, await t.site.html(script)]).toEqual([foreign, 'secret']);
    const { previewPath } = await t.site.get('/api/media-library');
    expect((await t.site.visit(previewPath.replace('media/', 'assets/new.js'))).status).toBe(404);
  });

  it('gets a picture whose crop follows the focal point, and whose text stays text', async () => {
    const { id } = await uploadImage(t.site, 'Quay & crane.JPG', { alt: 'A "crane" <b>' });
    const focus = (x) => t.site.ok('patch', `/api/media/${id}`, { focalPoint: { x, y: 50 } });
    await focus(10);

    const html = await show(`{{image "${id}" ratio="1:1" sizes="50vw" class=page.title loading="eager"}}`, {
      title: '"x',
    });

    const set = (ending) => `160-1x1/quay-crane.${ending} 160w, 200-1x1/quay-crane.${ending} 200w`;
    expect(html.replace(/\/_masterpage\/media\/[^/]+\/\w+\//g, '')).toBe(
      `<picture><source type="image/avif" srcset="${set('avif')}" sizes="50vw"><source type="image/webp" srcset="${set('webp')}" sizes="50vw">` +
        `<img src="200-1x1/quay-crane.jpg" srcset="${set('jpg')}" sizes="50vw" width="200" height="200" ` +
        'alt="A &quot;crane&quot; &lt;b&gt;" class="&quot;x" loading="eager" decoding="async"></picture>',
    );
    expect(await colourAt(await bytesAt(urlsIn(html).at(-1)), 0.9, 0.5)).toBe('red');
    await focus(90);
    expect(await colourAt(await bytesAt(urlsIn(await t.site.html('/')).at(-1)), 0.1, 0.5)).toBe('blue');
    const odd = await t.site.refused('post', '/api/layouts', {
      name: 'odd',
      source: '{{image page.image ratio="7:5"}}',
    });
    expect(odd).toMatchObject({
      code: 'invalid-argument',
      line: 1,
      detail: expect.stringContaining('"16:9"'),
    });
  });

  it("gets a file's facts as values, and its own image as the one to share", async () => {
    const image = await uploadImage(t.site, 'photo.jpg', { alt: 'Quay' });
    const file = await upload(t.site, 'Terms.pdf', PDF('ab'));
    const source = `{{seo}}{{#with (media "${file.id}")}}<a href="{{permalink}}">{{name}} {{size}}</a>{{/with}}
      {{#with (media page.image width=200)}}<i>{{width}} {{height}}</i>{{/with}}<u>{{image "${file.id}"}}{{image "none"}}</u>`;

    const html = await show(source, { image: image.id });

    expect(html).toContain(
      `<meta property="og:image" content="https://${t.site.host}${image.variants.at(-1).url}">`,
    );
    for (const part of [
      'og:image:alt" content="Quay"',
      'summary_large_image',
      `"${file.permalink}">Terms.pdf 11<`,
      '<i>320 160</i><u></u>',
    ])
      expect(html).toContain(part);
  });

  it('shows image blocks and images in rich text in sizes: live, in previews and as JSON', async () => {
    const [first, second] = [await uploadImage(t.site), await uploadImage(t.site, 'b.jpg', { alt: 'Usual' })];
    await t.site.layout('frame', slots('main'));
    const main = [
      { type: 'image', media: first.id, alt: '', caption: 'A <b>' },
      `<img src="${second.permalink}" alt="Own"><img src="${second.permalink}">`,
    ];
    const page = await t.site.page('/', 'frame', { main });

    const html = await t.site.html('/');
    const preview = new URL((await t.site.ok('post', '/api/previews', { page: page.id })).url);
    const previewed = /src="([^"]+)"/.exec(await t.app.client.html(preview.pathname + preview.search))[1];
    const { media } = await t.site.get('/api/public/page?path=/');

    expect(html).toMatch(/^\[<figure><picture>.* alt="" .*<figcaption>A &lt;b&gt;<\/figcaption><\/figure>/);
    expect(html).toContain(`alt="Own" srcset="${second.variants[3].url} 160w`);
    expect(html.match(/alt="\w+"/g)).toEqual(['alt="Own"', 'alt="Usual"']);
    expect((await t.app.client.visit(previewed)).headers['content-type']).toBe('image/jpeg');
    expect(Object.keys(media).sort()).toEqual([first.id, second.id].sort());
    expect(media[first.id].variants[0].url).toBe(`https://${t.site.host}${first.variants[0].url}`);
  });
});

describe('the library', () => {
  it('lists every kind of user of a file, and refuses to delete it', async () => {
    const { site } = t;
    const { id, permalink } = await uploadImage(site);
    const photo = { name: 'photo', type: 'image' };
    await site.component('card', 'card', { properties: [photo] });
    await site.component('badge', 'badge', { properties: [{ ...photo, default: id }], publish: false });
    await site.layout('frame', `{{image "${id}"}}${slots('main')}`, { fields: [photo] });
    await site.ok('post', '/api/assets', { name: 'site.css', source: `p { background: url(${permalink}) }` });
    const block = { main: { type: 'image', media: id } };
    await site.page('/block', 'frame', block, { publish: false });
    await site.page('/card', 'frame', {
      main: { type: 'component', name: 'card', properties: { photo: id } },
    });
    await site.page('/detail', 'frame', {}, { image: id });
    await site.page('/field', 'frame', {}, { fields: { photo: id } });
    const edit = (page, more) =>
      site.ok('patch', `/api/pages/${page.id}`, { contents: { main: 'Gone' }, ...more });
    await edit(await site.page('/text', 'frame', { main: `<a href="${permalink}">Photo</a>` }));
    await edit(await site.page('/former', 'frame', block), { publish: true });
    const waiting = await site.page('/waiting', 'frame', block, { publish: false });
    await site.ok('post', '/api/releases', { name: 'Spring', items: [{ type: 'page', id: waiting.id }] });
    await edit(waiting);
    await site.ok('post', '/api/menus', { name: 'main', items: [{ label: 'Photo', url: permalink }] });
    await site.ok('post', '/api/redirects', { from: '/photo', to: `https://${site.host}${permalink}` });
    await site.ok('patch', `/api/sites/${site.key}`, { settings: { logo: id } });

    const users = await site.all(`/api/media/${id}/used-by?limit=4`);

    expect(
      users.map(
        ({ type, name, live, draft }) => `${type} ${name}${live ? ' live' : ''}${draft ? ' draft' : ''}`,
      ),
    ).toEqual([
      'asset site.css draft',
      'component badge draft',
      'layout frame live draft',
      'menu main live draft',
      'redirect /photo live draft',
      'release Spring draft',
      'settings Harbour live draft',
      'page /block draft',
      'page /card live draft',
      'page /detail live draft',
      'page /field live draft',
      'page /text live',
    ]);
    expect(await site.refused('delete', `/api/media/${id}`)).toMatchObject({ code: 'in-use', users });
  });

  it('keeps a deleted file in the trash until an administrator removes it', async () => {
    const { id, permalink } = await uploadImage(t.site);
    const editor = await withRole(t.site, 'editor');
    const state = async () => [
      (await t.site.visit(permalink)).status,
      (await t.site.all('/api/media?trash=true')).length,
    ];
    expect(await state()).toEqual([200, 0]);
    expect((await t.site.refused('post', `/api/media/${id}/purge`)).code).toBe('wrong-state');

    await editor.ok('delete', `/api/media/${id}`);
    expect(await state()).toEqual([404, 1]);
    await editor.ok('post', `/api/media/${id}/restore`);
    expect(await state()).toEqual([200, 0]);
    await editor.ok('delete', `/api/media/${id}`);
    expect((await editor.refused('post', `/api/media/${id}/purge`)).code).toBe('forbidden');
    await t.site.ok('post', `/api/media/${id}/purge`);
    expect(await state()).toEqual([404, 0]);
  });

  it('has folders that move with all that is in them, and go only when empty', async () => {
    const { site } = t;
    const deep = await upload(site, 'a.txt', 'a', { folder: '/Docs/ 2030 /' });
    await upload(site, 'b_1.txt', 'b', { folder: 'docs/2030' });
    await upload(site, 'b-1.txt', 'c');
    const names = async (search) => (await site.all(`/api/media?limit=1&${search}`)).map(({ name }) => name);
    const [docs, year] = await site.all('/api/media-folders?limit=1');
    const move = (path) => site.call('patch', `/api/media-folders/${docs.id}`, { path });

    expect((await move('Docs/2030/x')).body.code).toBe('invalid-move');
    await move('Old/Papers');

    expect(await site.get(`/api/media/${deep.id}`)).toMatchObject({
      folder: 'Old/Papers/2030',
      url: deep.url,
    });
    expect([await names('folder=old/papers/2030'), await names('folder='), await names('q=B_')]).toEqual([
      ['b_1.txt', 'a.txt'],
      ['b-1.txt'],
      ['b_1.txt'],
    ]);
    expect((await site.refused('post', '/api/media-folders', { path: 'OLD' })).code).toBe('name-taken');
    for (const { id } of [docs, year])
      expect((await site.refused('delete', `/api/media-folders/${id}`)).code).toBe('in-use');
    for (const { id } of await site.all('/api/media?folder=Old/Papers/2030'))
      await site.ok('delete', `/api/media/${id}`);
    await site.ok('delete', `/api/media-folders/${year.id}`);
    expect((await site.ok('post', `/api/media/${deep.id}/restore`)).folder).toBe('');
  });
});

describe('S3', () => {
  it('needs all of its settings, and repeats no secret', () => {
    const keys = { MASTERPAGE_S3_KEY: 'key', MASTERPAGE_S3_SECRET: 'hidden' };
    const read = (url, rest = keys) => parseSettings({ MASTERPAGE_S3_URL: url, ...rest }).s3;
    expect(read('http://127.0.0.1:9000/bucket/')).toMatchObject({
      url: 'http://127.0.0.1:9000/bucket',
      region: 'us-east-1',
    });
    expect(() => read('http://127.0.0.1/bucket', {})).toThrow('MASTERPAGE_S3_KEY must be set too');
    expect(() => read('http://key:hidden@127.0.0.1/bucket')).toThrow(
      /^(?!.*hidden)MASTERPAGE_S3_URL must be/,
    );
  });
});
