import fc from 'fast-check';
import { pathsIn, pointAtLink } from '../../../src/changes/previews/addresses.js';
import { BYTES, upload, uploadImage } from '../../content/media/support.js';
import { startApp, useSite } from '../../support/app.js';
import { query } from '../../support/database.js';
import { addFile, folderIn, makeLink } from './support.js';

const t = useSite();
const PRIVATE = { published: false };

const asset = (name, source, publish = false) => t.site.ok('post', '/api/assets', { name, source, publish });
const edit = (name, source) => t.site.ok('patch', `/api/assets/${name}`, { source });

/** Opens a link to a page of this markup. `read` gives the text of files in its folder, or their status. */
async function preview(markup, fields = {}, site = t.site) {
  await site.layout('frame', markup, { publish: false });
  const page = await site.page('/news/plan', 'frame', {}, { publish: false });
  const { address } = await makeLink(site, site, { page: page.id, ...fields });
  const html = await site.html(address);
  return { page, address, html, read: (...paths) => readBelow(folderIn(html), paths) };
}

function readBelow(folder, paths) {
  return Promise.all(
    paths.map(async (path) => {
      const { status, text } = await t.app.atAdmin.visit(folder + path);
      return status === 200 ? text : status;
    }),
  );
}

it('opens the draft assets that its page loads and imports, and no other draft or revision', async () => {
  await asset('js/deep.js', 'deep');
  await asset('js/menu.js', 'import "./deep.js"');
  await asset('js/app.js', 'an earlier draft');
  await edit('js%2Fapp.js', 'import("./menu.js")');
  await asset('js/launch.js', 'secret');
  await asset('other.css', 'live', true);
  await edit('other.css', 'secret');
  const rows = await query(
    t.app.databaseUrl,
    `SELECT r.id, a.name, fingerprint FROM asset_revisions r JOIN assets a ON a.id = asset_id JOIN sites s ON s.id = a.site_id
     WHERE s.key = $1 AND source ~ 'secret|earlier'`,
    [t.site.key],
  );

  const { read } = await preview('<script src="{{asset "js/app.js"}}"></script>', { drafts: 'all' });

  expect(
    await read('assets/js/menu.js', 'assets/js/deep.js', 'assets/other.css', 'assets/js/launch.js'),
  ).toEqual(['import "./deep.js"', 'deep', 'live', 404]);
  expect(rows).toHaveLength(3);
  for (const { id, name, fingerprint } of rows) {
    const guesses = await read(
      `assets/${name.replace('.', `.${fingerprint}.`)}`,
      `assets/${name}?revisions=${id}`,
    );
    expect([guesses[0], /secret|earlier/.test(guesses[1])]).toEqual([404, false]);
  }
});

it('shows the drafts of media and files only in a link that asks for them', async () => {
  const { id } = await upload(t.site, 'a.txt', 'live');
  await t.site.ok('put', `/api/media/${id}/file?draft=true`, Buffer.from('draft'), BYTES);
  await addFile(t.site, '/b.txt', 'live');
  await t.site.ok('post', '/api/files?path=/b.txt&replace=true&draft=true', Buffer.from('draft'), BYTES);
  await addFile(t.site, '/private.txt', 'secret', PRIVATE);
  const links = `<a href="/_masterpage/media/${id}/a.txt"></a><a href="/b.txt"></a><a href="/private.txt"></a>`;
  const paths = [`media/${id}/a.txt`, 'files/b.txt', 'files/private.txt'];

  const { page, read } = await preview(links, { drafts: 'all' });
  const plain = await t.site.html((await makeLink(t.site, t.site, { page: page.id })).address);

  expect(await read(...paths)).toEqual(['draft', 'draft', 404]);
  expect(await readBelow(folderIn(plain), paths)).toEqual(['live', 'live', 404]);
});

it('opens the files and media that the page and its stylesheets name, and no others', async () => {
  const [shown, styled, unused] = [
    await upload(t.site, 'a.txt', 'a'),
    await upload(t.site, 'b.txt', 'b'),
    await uploadImage(t.site),
  ];
  for (const path of [
    '/news/near.png',
    '/img/by sheet.png',
    '/img/deep.png',
    '/img/set.png',
    '/img/inline.png',
    '/clip.mp4',
    '/img/unused.png',
    '/minutes.pdf',
  ])
    await addFile(t.site, path, path, PRIVATE);
  await addFile(t.site, '/css/deep.css', 'a{background:url(../img/deep.png)}', PRIVATE);
  await addFile(t.site, '/public.txt', 'public');
  await asset(
    'site.css',
    `@import "/css/deep.css"; a{background:url("/img/by sheet.png"),url(../media/${styled.id}/b.txt),image-set("/img/set.png" 2x)}`,
  );

  const { read } = await preview(
    `<link href="{{asset "site.css"}}"><img src="near.png"><video src="/clip.mp4"></video>
     <p style="background: url(&quot;/img/inline.png&quot;)"></p>
     <a href="/minutes.pdf">Members</a><a href="${shown.permalink}">A</a>`,
  );

  const named = [
    '/news/near.png',
    '/img/by sheet.png',
    '/img/deep.png',
    '/img/set.png',
    '/img/inline.png',
    '/clip.mp4',
  ];
  expect(await read(...named.map((path) => `files${encodeURI(path)}`))).toEqual(named);
  expect(await read(`media/${shown.id}/a.txt`, `media/${styled.id}/b.txt`, 'files/public.txt')).toEqual([
    'a',
    'b',
    'public',
  ]);
  const others = [
    'files/img/unused.png',
    'files/IMG//Unused.png',
    'files/minutes.pdf',
    `media/${unused.id}/a.jpg`,
  ];
  expect(await read(...others, `media/${shown.id}/../${unused.id}/a.jpg`)).toEqual([404, 404, 404, 404, 400]);
});

it('stops opening a file once the page has been shown without it', async () => {
  await addFile(t.site, '/a.png', 'a', PRIVATE);
  const { address, read } = await preview('<img src="/a.png">');
  expect(await read('files/a.png')).toEqual(['a']);

  await t.site.ok('patch', '/api/layouts/frame', { source: 'Nothing' });
  await t.site.html(address);

  expect(await read('files/a.png')).toEqual([404]);
});

it("holds a release's preview, and each side of a comparison, to its own page", async () => {
  await asset('site.css', 'before', true);
  await t.site.layout('frame', '<link href="{{asset "site.css"}}">');
  const page = await t.site.page('/', 'frame');
  await edit('site.css', 'after');
  await asset('unused.css', 'secret');
  await addFile(t.site, '/unused.png', 'secret', PRIVATE);
  const items = ['site.css', 'unused.css'].map((id) => ({ type: 'asset', id }));
  const release = (await t.site.ok('post', '/api/releases', { items })).id;

  const { before, after } = await t.site.get(`/api/releases/${release}/impact/pages/${page.id}`);
  const linked = await t.site.html((await makeLink(t.site, t.site, { page: page.id, release })).address);

  const paths = ['assets/site.css', 'assets/unused.css', 'files/unused.png'];
  expect(
    await Promise.all([before.html, after.html, linked].map((html) => readBelow(folderIn(html), paths))),
  ).toEqual([
    ['before', 404, 404],
    ['after', 404, 404],
    ['after', 404, 404],
  ]);
});

it("gives the library's paths the site's images, and no draft of anything else", async () => {
  for (const path of ['/a.png', '/a.js', '/a.pdf']) await addFile(t.site, path, path, PRIVATE);
  const { filesPath } = await t.site.get('/api/media-library');
  expect(await readBelow(filesPath, ['a.png', 'a.js', 'a.pdf'])).toEqual(['/a.png', 404, 404]);
});

it('makes the URLs in stylesheets work on the admin’s host, under a base path and in any encoding', async () => {
  const app = await startApp({ databaseUrl: t.app.databaseUrl, basePath: '/cms' });
  try {
    const site = t.site.with({ origin: app.origin });
    await addFile(site, '/font.woff2', 'font');
    await addFile(
      site,
      '/old.css',
      Buffer.from('/* \xe9 */a{src:url(/cms/font.woff2#a),url(/cms/none.png)}', 'latin1'),
    );
    await asset('new.css', 'a{src:url(../../font.woff2)}');
    const { html } = await preview('<link href="/cms/old.css"><link href="{{asset "new.css"}}">', {}, site);

    const sheets = [];
    for (const [, address] of html.matchAll(/href="(.*?)"/g))
      sheets.push((await app.atAdmin.visit(address)).bytes.toString('latin1'));

    const font = `${folderIn(html)}files/font.woff2`;
    expect(sheets).toEqual([`/* \xe9 */a{src:url(${font}#a),url(/cms/none.png)}`, `a{src:url(${font})}`]);
    expect(await app.atAdmin.html(font)).toBe('font');
  } finally {
    await app.close();
  }
});

it("runs nothing that was written or uploaded as a document of the admin's host", async () => {
  const script = '<script xmlns="http://www.w3.org/1999/xhtml">alert(1)</script>';
  const endings =
    'html htm shtml xhtml xht xml xsl xslt svg svgz rss atom rdf mml mht eml txt js css json unknown';
  const files = [];
  for (const ending of endings.split(' ')) files.push(await addFile(t.site, `/a.${ending}`, script));
  const uploads = [
    script,
    `<?xml version="1.0"?>${script}`,
    `<svg xmlns="http://www.w3.org/2000/svg">${script}</svg>`,
  ];
  const media = await Promise.all(uploads.map((content) => upload(t.site, 'a.html', content)));
  await asset('a.js', script);
  const { address, html } = await preview(
    `{{asset "a.js"}} ${media.map(({ permalink }) => permalink).join(' ')}`,
  );
  const folder = folderIn(html);

  const opened = [address, ...html.split(' '), ...files.map(({ path }) => `${folder}files${path}`)];
  for (const path of opened) {
    const { status, headers } = await t.app.client.visit(path);
    expect([path, status, headers['content-security-policy']]).toEqual([
      path,
      200,
      expect.stringMatching(/^sandbox\b(?!.*same-origin)/),
    ]);
  }
  for (const { id } of files) {
    expect((await t.site.call('get', `/api/files/${id}/content`)).headers).toMatchObject({
      'content-type': 'application/octet-stream',
      'content-disposition': expect.stringMatching(/^attachment/),
      'x-content-type-options': 'nosniff',
    });
  }
});

it('gives its secret to no other host, and changes no source that names nothing of its site', () => {
  const hosts = fc.constantFrom('https://other.test', '//other.test', 'HTTP://other.test/deep');
  const paths = fc.constantFrom('/a.png', '/_masterpage/media/a/b.png', '/_masterpage/assets/a.css');
  const wrappers = fc.constantFrom(
    'url($)',
    'url("$")',
    '@import "$";',
    '<img src="$">',
    '<img srcset="$ 2x">',
    'import "$"',
  );
  const mention = fc
    .tuple(wrappers, hosts, paths)
    .map(([wrapper, ...url]) => wrapper.replace('$', url.join('')));
  const kinds = fc.constantFrom('page', 'stylesheet', 'script');
  const property = fc.property(fc.array(mention), kinds, (mentions, kind) => {
    const source = { kind, path: '/a/b', text: mentions.join('\n') };
    expect([pathsIn(source, ''), pointAtLink(source, '', 'secret', new Set(['/a.png']))]).toEqual([
      [],
      source.text,
    ]);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});
