import { once } from 'node:events';
import { mkdir, readdir, readFile, symlink, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { publishForm } from '../../content/forms/support.js';
import { upload, uploadImage } from '../../content/media/support.js';
import { ADMIN_TOKEN, useSite } from '../../support/app.js';
import { launchBrowser } from '../../support/browser.js';
import { cleanUp, onCleanUp, temporaryFolder } from '../../support/process.js';

const { default: express } = await globalThis.loadNatively('express');
const { default: yazl } = await globalThis.loadNatively('yazl');
const { exportSite } = await globalThis.loadNatively('../../dist/transfer/static-export/export-site.js');
const { OutputFolder } = await globalThis.loadNatively('../../dist/transfer/static-export/output-folder.js');
const { ExportedDocument } = await globalThis.loadNatively('../../dist/transfer/static-export/documents.js');

const context = useSite();
afterEach(cleanUp);

async function exportTo(folder) {
  const { origin, databaseUrl } = context.app;
  const paths = { basePath: '', adminPath: '/admin' };
  const rest = { token: ADMIN_TOKEN, signal: new AbortController().signal, progress: () => undefined };
  const output = typeof folder === 'string' ? await OutputFolder.open(folder) : folder;
  return exportSite({ origin, databaseUrl, site: context.site.key, ...paths, ...rest }, output);
}

const asset = (name, source) => context.site.ok('post', '/api/assets', { name, source, publish: true });

async function filesIn(folder) {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => !entry.isDirectory());
  return files.map(({ parentPath, name }) => join(parentPath, name).slice(folder.length + 1)).sort();
}

it('gives a site that works from a plain file server, and says what cannot', async () => {
  const { site } = context;
  const image = await uploadImage(site);
  await asset(
    'css/colours.css',
    `body { color: rgb(1, 2, 3); background: url("../../media/${image.id}/photo.jpg") }`,
  );
  await asset('css/site.css', '@import "colours.css";');
  await asset('words.js', 'export const words = "From a module";');
  await asset(
    'app.js',
    'import { words } from "./Words.js"; document.querySelector("footer").append(words);',
  );
  await site.layout(
    'site',
    `<!doctype html><html><head><meta charset="utf-8">{{seo}}<link rel="stylesheet" href="{{asset "css/site.css"}}">
     <script type="module" src="{{asset "app.js"}}"></script></head>
     <body><h1>{{page.title}}</h1>{{placeholder "main"}}<footer></footer></body></html>`,
  );
  const page = (path, source = '') =>
    site.page(path, 'site', { main: { type: 'template', source } }, { title: path });
  await page(
    '/',
    '<a href="/OLD">Old</a> <a href="/gone">Gone</a> <a href="/api/docs">API</a> <form><input name="q"></form>',
  );
  await page(
    '/News',
    '{{#with (listing perPage=1 order="title")}}{{#each items}}<a href="{{url}}">{{title}}</a>{{/each}}{{#if next}}<a href="{{next}}">Next</a>{{/if}}{{/with}}',
  );
  await page('/News/a');
  await page('/News/Über 100%25', '<a href="../about.ASPX#team">About</a>');
  await site.page('/About.aspx', 'site', { main: { type: 'image', media: image.id } }, { title: 'About' });
  await page('/404');
  await site.page('/draft', 'site', {}, { publish: false });
  await site.ok('post', '/api/redirects', { from: '/old', to: '/news' });
  await publishForm(site);
  const folder = join(temporaryFolder(), 'public');

  const exported = await exportTo(folder);

  expect(exported).toMatchObject({ pages: 8, redirects: 1, consistent: true });
  expect(exported.findings).toEqual({
    brokenLinks: ['/gone (on /)'],
    serverLinks: ['/api/docs (on /)'],
    search: ['/'],
    forms: ['/contact'],
  });
  expect((await filesIn(folder)).filter((file) => !file.startsWith('_masterpage/'))).toEqual([
    ...[
      '.masterpage-export',
      '404.html',
      'About.aspx/index.html',
      'News/a/index.html',
      'News/feed.xml',
      'News/index.html',
    ],
    ...[
      'News/page/2/index.html',
      'News/Über 100%/index.html',
      'contact/index.html',
      'feed.xml',
      'index.html',
    ],
    ...['old/index.html', 'robots.txt', 'sitemap.xml'],
  ]);
  expect(await readFile(join(folder, 'About.aspx/index.html'), 'utf8')).toBe(await site.html('/About.aspx'));
  expect(await readFile(join(folder, 'sitemap.xml'), 'utf8')).toBe(await site.html('/sitemap.xml'));

  const server = express().use(express.static(folder)).listen(0, '127.0.0.1');
  onCleanUp(async () => server.close());
  const [browser] = await Promise.all([launchBrowser(), once(server, 'listening')]);
  onCleanUp(() => browser.close());
  const [tab, missing] = [await browser.newPage(), []];
  tab.on(
    'response',
    (answer) => answer.status() >= 400 && !answer.url().endsWith('.ico') && missing.push(answer.url()),
  );
  await tab.goto(`http://127.0.0.1:${server.address().port}/`);
  for (const name of ['Old', 'Next', '/News/Über 100%25', 'About'])
    await tab.getByRole('link', { name, exact: true }).click();
  await tab.getByRole('heading', { name: 'About' }).waitFor();
  await tab.waitForLoadState();
  await tab.waitForFunction('document.images[0].naturalWidth > 0');
  expect(await tab.evaluate('[location.hash, getComputedStyle(document.body).color]')).toEqual([
    '#team',
    'rgb(1, 2, 3)',
  ]);
  expect(await tab.textContent('footer')).toBe('From a module');
  expect(missing).toEqual([]);
});

it('gives an imported site its folders, its files and the letter case that they have', async () => {
  const aspx = (body) => `<%@ Page Language="C#" %><html><body>${body}</body></html>`;
  const style = (url) => Buffer.from(`/* caf\xe9 */ body { background: url(${url}) }`, 'latin1');
  const zip = new yazl.ZipFile();
  for (const [path, content] of Object.entries({
    'Default.aspx': aspx('<a href="shop/">Shop</a>'),
    'Shop/Default.aspx': aspx(
      '<link rel="stylesheet" href="../styles/SITE.css?v=2"><img src="../images/logo.GIF">',
    ),
    'Styles/Site.css': 'body { background: url(../IMAGES/logo.gif) }',
    'Help/index.html': Buffer.concat([
      Buffer.from('<style>'),
      style('../images/logo.gif'),
      Buffer.from('</style>'),
    ]),
    'Old.aspx': aspx('<meta charset="gb2312">港'),
    'Images/Logo.gif': 'GIF89a',
    'Unlinked.pdf': '%PDF-1.4',
  }))
    zip.addBuffer(Buffer.from(content), path);
  zip.end();
  const body = Buffer.concat(await zip.outputStream.toArray());
  await context.site.ok('post', '/api/imports?publish=true&wait=true', body, {
    'Content-Type': 'application/zip',
  });
  const folder = temporaryFolder();
  const read = (file) => readFile(join(folder, file), 'latin1');

  expect((await exportTo(folder)).findings).toEqual({});

  expect(await read('index.html')).toContain('<a href="/Shop">');
  for (const file of ['Shop/index.html', 'Shop/Default.aspx/index.html'])
    expect(await read(file)).toMatch(/href="\/Styles\/Site.css\?v=2".*src="\/Images\/Logo.gif"/);
  expect(await readFile(join(folder, 'Old.aspx/index.html'), 'utf8')).toMatch(/^\uFEFF<html>.*港/);
  expect(await read('Styles/Site.css')).toBe('body { background: url(/Images/Logo.gif) }');
  expect(await read('Help/index.html')).toContain(style('/Images/Logo.gif').toString('latin1'));
  expect([await read('Images/Logo.gif'), await read('Unlinked.pdf')]).toEqual(['GIF89a', '%PDF-1.4']);
});

it('replaces only its own files, and writes through no link', async () => {
  const { site } = context;
  await site.layout('site', '{{page.title}}');
  const gone = await site.page('/docs/gone', 'site');
  const [folder, outside] = [temporaryFolder(), temporaryFolder()];
  await writeFile(join(outside, 'notes.txt'), 'Mine');
  await expect(exportTo(outside)).rejects.toThrow('has files that no export made');

  const working = temporaryFolder();
  await writeFile(join(working, '.env'), '');
  await expect(exportTo(working)).rejects.toThrow('holds .env, which must not be served');

  await mkdir(join(folder, '.git'));
  await exportTo(folder);
  await writeFile(join(folder, 'docs/mine.txt'), 'Mine');
  await site.ok('post', `/api/pages/${gone.id}/unpublish`);
  await site.page('/..%2F..%2Fescape', 'site');
  const linked = await site.page('/linked/page', 'site');
  await symlink(outside, join(folder, 'linked'));
  await expect(exportTo(folder)).rejects.toThrow('linked is in the way');
  expect(await readFile(join(folder, 'docs/gone/index.html'), 'utf8')).toBe('Title');

  await site.ok('post', `/api/pages/${linked.id}/unpublish`);
  expect((await exportTo(folder)).findings).toEqual({ unwritable: ['/..%2F..%2Fescape'] });
  expect(await readdir(folder)).toEqual([
    '.git',
    '.masterpage-export',
    '404.html',
    'docs',
    'linked',
    'robots.txt',
    'sitemap.xml',
  ]);
  expect([await readdir(join(folder, 'docs')), await readdir(outside)]).toEqual([
    ['mine.txt'],
    ['notes.txt'],
  ]);
});

it('starts again if the site is published to meanwhile, and says so if that never stops', async () => {
  const { site } = context;
  await site.layout('site', 'Version 0');
  await site.page('/', 'site');
  const folder = temporaryFolder();
  let version = 0;
  async function exportWhilePublishing(until) {
    const output = await OutputFolder.open(folder);
    const write = output.write.bind(output);
    output.write = async (file, body) => {
      if (file === 'index.html' && version < until)
        await site.ok('patch', '/api/layouts/site', { source: `Version ${++version}`, publish: true });
      return write(file, body);
    };
    return (await exportTo(output)).consistent;
  }

  expect(await exportWhilePublishing(1)).toBe(true);
  expect(await readFile(join(folder, 'index.html'), 'utf8')).toBe('Version 1');
  expect(await exportWhilePublishing(Infinity)).toBe(false);
});

it('finds the URLs of HTML and CSS wherever they stand, and changes nothing else', () => {
  const around = {
    addresses: { follow: (url) => ({ url: url.replace(/^u(\d)/, '/U$1') }) },
    want: () => undefined,
  };
  const here = new URL('http://site/');
  const convert = (type, text) =>
    new ExportedDocument(around, '/', here, here).convert(type, Buffer.from(text)).toString();
  const css = `/* url(u0) */ @import 'u1'; a { content: "url(u0)"; background: URL( u2 ), url("u3?a"),
    image-set("u4" 1x, 'u5' 2x, url(u6) type("u0")) } a[title="x" href="u0"] { font-family: a, "u0" }`;
  const html = `<!-- <a href=u0> --><BODY Background=u1 title=u0><p><a href='u2?a&amp;b'>x<p>y</a>
    <img srcset="u3 1x,u4, u5 2x" style='background:url(u6)'><noscript><img src=u7></noscript>
    <template><video poster="u8"></video></template><style>\r\na{background:url(u9)}</style><script>"<a href=u0>"</script>
    <p data=u0 data-src=u0 title="see href=u0 or url(u0)">href="u0"<object data=u1></object><use xlink:href="u2"/>
    <meta content="u3" property="og:image"><meta name=a content=u0><meta http-equiv=refresh content="0; url=u4">`;

  expect(convert('text/css', css)).toBe(css.replace(/u([1-9])/g, '/U$1'));
  expect(convert('text/html', html)).toBe(html.replace(/u([1-9])/g, '/U$1'));
});

it('leaves out the media that would run script without its sandbox', async () => {
  const { site } = context;
  const svg = (inside, before = '') => `${before}<svg xmlns="http://www.w3.org/2000/svg">${inside}</svg>`;
  const harmless = {
    'logo.svg': svg('<a href="/?a=1&amp;b=2"><text>On time</text></a>'),
    'drawn.svg': svg('<g xmlns:x="&ns;"/>', '<!DOCTYPE svg [<!ENTITY ns "http://example.com/">]>'),
    'tides.xml': '<?xml version="1.0"?><tides><high at="12:00"/></tides>',
  };
  const scripted = {
    'element.svg': svg('<script>run()</script>'),
    'handler.svg': svg('<g onload="run()"/>'),
    'link.svg': svg('<a href="java&#9;&#115;cript:run()"/>'),
    'pieces.svg': svg('<a href="&a;&b;"/>', '<!DOCTYPE svg [<!ENTITY a "java"><!ENTITY b "script:run()">]>'),
    'wide.xml': Buffer.from(
      '\ufeff<x:script xmlns:x="http://www.w3.org/1999/xhtml">run()</x:script>',
      'utf16le',
    ),
    'page.html': '<!doctype html><p>Hello</p>',
  };
  const links = [];
  for (const [name, content] of Object.entries({ ...harmless, ...scripted }))
    links.push(`<a href="${(await upload(site, name, content)).permalink}">File</a>`);
  await site.layout('site', links.join(''));
  await site.page('/', 'site');
  const folder = temporaryFolder();

  const { findings } = await exportTo(folder);

  const namesOf = (paths) =>
    paths
      .filter((path) => path.includes('/media/'))
      .map((path) => basename(path))
      .sort();
  expect(namesOf(await filesIn(folder))).toEqual(Object.keys(harmless).sort());
  expect(namesOf(findings.scripted)).toEqual(Object.keys(scripted).sort());
});
