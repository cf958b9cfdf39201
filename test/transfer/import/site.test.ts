import { createHash } from 'node:crypto';
import iconv from 'iconv-lite';
import { eventually, useSite } from '../../support/app.js';
import { bodyOf, importSite, master, page, placesOf, send, treeOf, zipOf } from './support.js';

const context = useSite();
const BASE = { 'Site.master': master(), 'Default.aspx': page('<p>Home</p>') };
const PICTURE = Buffer.concat(
  Array.from({ length: 20_000 }, (_, index) => createHash('sha256').update(String(index)).digest()),
);

const config = (web, rest = '') => `<configuration><system.web>${web}</system.web>${rest}</configuration>`;
const DENY = '<authorization><deny users="?"/></authorization>';
const statuses = async (...paths) =>
  Object.fromEntries(
    await Promise.all(paths.map(async (path) => [path, (await context.site.visit(path)).status])),
  );
const outcomes = ({ items }) => Object.fromEntries(items.map(({ file, outcome }) => [file, outcome]));
const idOf = ({ items }, file) => items.findLast((item) => item.file === file).id;

describe('addresses', () => {
  it('serves pages in any letter case, for their folder, and without their ending where a link omits it', async () => {
    const { site } = context;
    await importSite(site, {
      ...BASE,
      'Site.master': master('<a runat="server" href="~/About">About</a>'),
      'About.aspx': page('About us'),
      'News/Default.aspx': page('News'),
      'Admin/Users.aspx': page('Users'),
      'Admin/staff.css': 'p{}',
      '50% off #1.aspx': page('Sale'),
      'old/index.html': '<p>Old</p>',
    });

    expect(bodyOf(await site.html('/'))).toBe('<a href="About">About</a><p>Home</p>');
    expect(bodyOf(await site.html('/NEWS/'))).toBe('<a href="../About">About</a>News');
    expect(await site.html('/about')).toBe(await site.html('/ABOUT.aspx'));
    const targets = await Promise.all(['/news?a=1', '/about/', '/old/'].map((path) => site.visit(path)));
    expect(targets.map(({ headers }) => headers.location)).toEqual([
      '/News/?a=1',
      '/About.aspx',
      '/old/index.html',
    ]);
    expect(Object.values(await statuses('/admin/users.aspx', '/50%25%20off%20%231.aspx'))).toEqual([
      200, 200,
    ]);
    expect(await site.html('/Admin/staff.css')).toBe('p{}');
    expect((await site.visit('/admin/other.css')).status).toBe(404);
  });

  it('serves files byte for byte, in any letter case, and lets designers edit the stylesheets', async () => {
    const { site } = context;
    const css = '@import "Print.css";\r\nh1 { background: url(../IMAGES/big.png) }';
    const report = await importSite(site, {
      ...BASE,
      'Site.master': master('<img src="/gone.gif">', '<link rel="stylesheet" href="css/SITE.css">'),
      'Css/Site.css': css,
      'Css/print.css': 'p{}',
      'Images/Big.PNG': PICTURE,
      'empty.js': '',
    });

    const picture = await site.visit('/images/big.png');
    expect([picture.headers['content-type'], picture.bytes.equals(PICTURE)]).toEqual(['image/png', true]);
    const part = await site.visit('/images/big.png', { headers: { range: 'bytes=300000-300009' } });
    expect(part.bytes).toEqual(PICTURE.subarray(300_000, 300_010));
    expect(
      (await site.visit('/Images/Big.PNG', { headers: { 'if-none-match': picture.headers.etag } })).status,
    ).toBe(304);
    expect([await site.html('/css/site.css'), await site.html('/empty.js')]).toEqual([css, '']);
    expect(placesOf(report)).toEqual(['missing-file Site.master:4']);

    await site.ok('patch', '/api/assets/Css%2Fprint.css', { source: 'b{}', publish: true });
    expect(await site.html('/css/PRINT.css')).toBe('b{}');
  });

  it('serves no configuration, code, database, library or dot-file, and data only if a page names it', async () => {
    const hidden = [
      'web.config',
      'Default.aspx.cs',
      'App_Data/a.png',
      'App_Code/a.txt',
      'bin/a.js',
      'a.dll',
      'a.mdb',
      '.env',
      '.git/a.txt',
      'appsettings.json',
      'users.xml',
      'dump.zip',
      'Site.master',
      'C.ascx',
      'h.ashx',
      'code.htm',
      'include.htm',
    ];
    const texts = { 'code.htm': '<%@ Page %>', 'include.htm': '<script></script><% Dim key %>' };
    const links = hidden
      .slice(0, 10)
      .map((path) => `<a href="${path}">x</a>`)
      .join('');
    await importSite(context.site, {
      ...Object.fromEntries(hidden.map((path) => [path, texts[path] ?? '<a/>'])),
      ...BASE,
      'Default.aspx': page(`${links} See users.xml <script src="a.js"></script>`),
      'a.js': 'load(folder + "tides.json")',
      'data/tides.json': '[]',
    });

    expect((await context.site.all('/api/files')).map(({ path }) => path)).toEqual([
      '/a.js',
      '/data/tides.json',
    ]);
    expect(new Set(Object.values(await statuses(...hidden.map((path) => `/${path}`))))).toEqual(
      new Set([404]),
    );
  });

  it('holds back what visitors had to sign in for', async () => {
    const { site } = context;
    const deny = '<authorization><allow roles="Staff"/><deny users="*"/></authorization>';
    const allow = (path) =>
      `<location path="${path}"><system.web><authorization><allow users="?"/></authorization></system.web></location>`;
    const report = await importSite(site, {
      ...BASE,
      'Web.config': config(
        '<authentication mode="Forms"><forms loginUrl="~/Staff/In.aspx"/></authentication>',
        `<location path="Pay"><system.web>${deny}</system.web></location>`,
      ),
      'Pay.aspx': page(''),
      'Staff/web.config': config(deny, allow('Open.aspx')),
      'Staff/Open.aspx': page('<img src="logo.png"><a href="plan.pdf">Plan</a>'),
      'Staff/In.aspx': page(''),
      'Staff/Deep/Default.aspx': page('<img src="../face.png">'),
      ...Object.fromEntries(['logo.png', 'face.png', 'plan.pdf'].map((name) => [`Staff/${name}`, name])),
      'Iis/web.config': config(
        '',
        '<system.webServer><security><authorization><remove users="*"/></authorization></security></system.webServer>',
      ),
      'Iis/A.aspx': page(''),
      'Torn/web.config': '<configuration><system.web><authorization <deny users="?"',
      'Torn/A.aspx': page(''),
    });

    const [open, closed] = [
      ['/', '/Staff/Open.aspx', '/Staff/In.aspx', '/Staff/logo.png'],
      ['/Pay.aspx', '/Staff/Deep/', '/Staff/face.png', '/Staff/plan.pdf', '/Iis/A.aspx', '/Torn/A.aspx'],
    ];
    expect(await statuses(...open, ...closed)).toEqual(
      Object.fromEntries([...open.map((path) => [path, 200]), ...closed.map((path) => [path, 404])]),
    );
    await site.ok('post', `/api/pages/${idOf(report, 'Staff/Deep/Default.aspx')}/publish`);
    const [face] = await site.all('/api/files?q=FACE&published=false');
    await site.ok('patch', `/api/files/${face.id}`, { published: true });
    expect(Object.values(await statuses('/Staff/Deep/', '/Staff/face.png'))).toEqual([200, 200]);
  });

  it('heeds rules above the root, rules that are links, and hidden segments, also for plain HTML', async () => {
    const { site } = context;
    const html = (body) => `<!doctype html><html><head><title>T</title></head><body>${body}</body></html>`;
    const hidden = '<hiddenSegments><add segment="Hid"/></hiddenSegments>';
    const files = {
      'web.config': config('', `<location path="www/above"><system.web>${DENY}</system.web></location>`),
      'www/web.config': config(
        '',
        `<system.webServer><security><requestFiltering>${hidden}</requestFiltering></security></system.webServer>`,
      ),
      'www/index.html': html('<img src="a.png">'),
      'www/a.png': 'a',
      'www/above/a.html': html('A'),
      'www/above/a.png': 'face',
      'www/above/a.pdf': 'pay',
      'www/linked/web.config': '../rules',
      'www/linked/a.html': html('B'),
      'www/x/hid/a.pdf': 'C',
    };
    const zip = await zipOf(files, (path) => (path.includes('linked/web') ? { mode: 0o120777 } : {}));
    const report = await importSite(site, zip, { root: 'www' });

    const paths = ['/', '/above/a.html', '/above/a.pdf', '/linked/a.html', '/x/hid/a.pdf'];
    expect(Object.values(await statuses(...paths))).toEqual([200, 404, 404, 404, 404]);
    const { url } = await site.ok('post', '/api/previews', { page: idOf(report, 'index.html') });
    const picture = new URL(/src="([^"]*)"/.exec(await (await fetch(url)).text())[1], url);
    const withPass = (path) => fetch(new URL(path + picture.search, picture)).then(({ status }) => status);
    expect(await Promise.all(['a.png', 'above/a.png', 'above/a.pdf'].map(withPass))).toEqual([200, 404, 404]);
  });

  it('takes a page off the site once a rule denies it, unless a person then publishes it', async () => {
    const { site } = context;
    const open = { ...BASE, 'm/A.aspx': page('A') };
    const closed = { ...open, 'm/web.config': config(DENY) };
    const first = await importSite(site, open);
    const waiting = await importSite(
      site,
      { ...open, 'm/A.aspx': page('B'), 'C.aspx': page('') },
      { publish: false },
    );
    await importSite(site, closed, { publish: false });
    await importSite(site, closed);
    await site.ok('post', `/api/releases/${waiting.release}/publish`);
    expect(await statuses('/m/A.aspx', '/C.aspx')).toEqual({ '/m/A.aspx': 404, '/C.aspx': 200 });

    await site.ok('post', `/api/pages/${idOf(first, 'm/A.aspx')}/publish`);
    await importSite(site, closed);
    expect(await statuses('/m/A.aspx')).toEqual({ '/m/A.aspx': 200 });
  });
});

it('brings the theme, the site map, the strings and the bundles', async () => {
  const { site } = context;
  const resx = (pairs) =>
    `<root>${Object.entries(pairs)
      .map(([name, value]) => `<data name="${name}"><value>${value}</value></data>`)
      .join('')}</root>`;
  const report = await importSite(site, {
    ...BASE,
    'web.config': config('<pages theme="sea"/>'),
    'App_Themes/Sea/b.css': 'b{}',
    'App_Themes/Sea/a/a.css': 'a{}',
    'App_Themes/Sea/Sea.skin': '<asp:Label runat="server" CssClass="skinned" />',
    'Web.sitemap':
      '<siteMap><siteMapNode url="~/default.aspx" title="Start"><siteMapNode title="Port"><siteMapNode url="De.aspx" title="Hafen"/></siteMapNode></siteMapNode></siteMap>',
    'App_GlobalResources/Words.resx': resx({ Hi: 'Say "hi"' }),
    'App_GlobalResources/Words.de.resx': resx({ Hi: 'Moin' }),
    'App_LocalResources/De.aspx.resx': resx({ 'Pier.Text': 'Pier' }),
    'App_Start/BundleConfig.cs':
      'bundles.Add(new ScriptBundle("~/bundles/js").Include("~/Scripts/lib-{version}.js"));',
    ...Object.fromEntries(
      ['lib-1.2.js', 'lib-1.2.min.js', 'lib-ui.js'].map((name) => [`Scripts/${name}`, '']),
    ),
    'Site.master': master(
      '<h1><%= Resources.Words.Hi %></h1><asp:SiteMapPath runat="server" /><asp:TreeView runat="server" DataSourceID="Map" /><asp:SiteMapDataSource ID="Map" runat="server" ShowStartingNode="false" />',
      '<%: Scripts.Render("~/bundles/js") %>',
    ),
    'De.aspx': page('<asp:Label runat="server" meta:resourcekey="Pier" Text="x" />', 'UICulture="de"'),
  });

  expect(report.problems).toEqual([]);
  expect(await site.html('/')).toContain('<h1>Say &quot;hi&quot;</h1>');
  expect(treeOf(await site.html('/De.aspx'))).toEqual(
    treeOf(`<!DOCTYPE html><title>Hafen</title><script src="/Scripts/lib-1.2.js"></script>
      <link rel="stylesheet" href="App_Themes/Sea/a/a.css"><link rel="stylesheet" href="App_Themes/Sea/b.css">
      <h1>Moin</h1><span><span><a href="/Default.aspx">Start</a></span><span> &gt; </span><span>Port</span><span> &gt; </span><span>Hafen</span></span>
      <div><div role="list"><div role="listitem"><a class="level1" tabindex="0">Port</a>
      <div role="list" style="padding-inline-start:1.2em"><div role="listitem"><a class="level2 selected" href="/De.aspx">Hafen</a></div></div></div></div></div>
      <span class="skinned">Pier</span>`),
  );
});

it('does not claim that nothing is at "/" when the import has no home page', async () => {
  const files = { 'Site.master': master(''), 'About.aspx': page('') };

  const { problems } = await importSite(context.site, files, { dryRun: true });

  expect(problems).toMatchObject([
    { code: 'no-home-page', message: expect.stringContaining('the import puts nothing at "/"') },
  ]);
});

it('decodes each file for itself', async () => {
  const { site } = context;
  const files = {
    'Site.master': `\uFEFF${master('Ü')}`.replaceAll('\n', '\r'),
    'Wide.aspx': iconv.encode(page('港'), 'utf-16be', { addBOM: true }),
    'Resaved.aspx': page('<meta charset="iso-8859-1">äöü'),
    'Declared.aspx': iconv.encode(page('<meta charset="gb2312">港口'), 'gbk'),
    'Default.aspx': iconv.encode(page('\nПорт'), 'windows-1251'),
  };
  const guessed = await importSite(site, files, { dryRun: true });
  const chosen = await importSite(site, files, { encoding: '1251' });

  expect([placesOf(guessed), placesOf(chosen)]).toEqual([['guessed-encoding Default.aspx:3'], []]);
  const bodies = await Promise.all(
    ['/Wide.aspx', '/Declared.aspx', '/', '/Resaved.aspx'].map((path) => site.html(path)),
  );
  expect(bodies.map(bodyOf)).toEqual([
    'Ü港',
    'Ü<meta charset="gb2312">港口',
    'Ü\nПорт',
    'Ü<meta charset="iso-8859-1">äöü',
  ]);
});

it.each([
  ['Windows-1252', iconv.encode(page('“5 €”'), 'windows-1252'), 'windows-1252', '“5 €”'],
  ['UTF-16 with no mark', iconv.encode(page('港'), 'utf-16be'), 'utf-16be', '港'],
])('reports a page in %s until its encoding is named', async (_what, bytes, encoding, text) => {
  const files = { 'Site.master': master(''), 'Default.aspx': bytes };

  const { problems } = await importSite(context.site, files, { dryRun: true });
  const named = await importSite(context.site, files, { encoding });

  expect(problems).toContainEqual(
    expect.objectContaining({ code: 'guessed-encoding', file: 'Default.aspx' }),
  );
  expect([named.problems, bodyOf(await context.site.html('/'))]).toEqual([[], text]);
});

it("reports a code-behind whose strings are in no named encoding, but not one's comments", async () => {
  const code = (line) => iconv.encode(`class A {\n${line}\n}`, 'windows-1251');
  const files = { 'Site.master': master(''), 'Default.aspx': page(''), 'A.aspx': page('') };
  const behind = {
    'Default.aspx.cs': code('// Порт'),
    'A.aspx.cs': code('void Page_Load() { Title = "Порт"; }'),
  };

  const report = await importSite(context.site, { ...files, ...behind }, { dryRun: true });

  expect(placesOf(report)).toEqual(['guessed-encoding A.aspx.cs:2']);
});

describe('archives', () => {
  const under = (folder, files) =>
    Object.fromEntries(Object.entries(files).map(([path, text]) => [folder + path, text]));
  /** The writer refuses such names, so they are put in afterwards. */
  const renamed = async (files, from, to, optionsOf) =>
    Buffer.from((await zipOf(files, optionsOf)).toString('latin1').replaceAll(from, to), 'latin1');

  it("finds the site's root in a repository, or takes the one given", async () => {
    const files = {
      'repo/README.md': '',
      ...under('repo/src/Web/', { ...BASE, 'Sub/web.config': '<a/>', 'Sub/A.aspx': page('') }),
      ...under('repo/old/', BASE),
    };
    const [found, given] = [
      await importSite(context.site, files),
      await importSite(context.site, files, { root: 'REPO\\old', dryRun: true }),
    ];

    expect(found).toMatchObject({
      root: 'repo/src/Web',
      roots: ['repo/old'],
      masters: ['Site.master'],
      problems: [{ code: 'other-site' }],
    });
    expect(Object.keys(outcomes(given))).toEqual(['Site.master', 'Default.aspx']);
    expect(await statuses('/Sub/A.aspx')).toEqual({ '/Sub/A.aspx': 200 });
  });

  it('refuses entries that climb out, links and damaged ones, and takes the rest', async () => {
    const files = {
      ...BASE,
      'XX/up.txt': '',
      'link.txt': '/etc/hostname',
      'torn.txt': 'WHOLE',
      'a_b.txt': 'in a folder',
    };
    const zip = await renamed(
      files,
      /XX\/|WHOLE|a_b/g,
      (found) => ({ 'XX/': '../', WHOLE: 'BROKE', a_b: 'a\\b' })[found],
      (path) => (path === 'link.txt' ? { mode: 0o120777 } : {}),
    );

    const strict = await send(context.site, zip, { strict: true });
    const report = await importSite(context.site, zip);

    expect([strict.status, strict.body.code]).toEqual([422, 'unsafe-entry']);
    expect(placesOf(report)).toEqual([
      'unsafe-entry ../up.txt',
      'unsafe-entry link.txt',
      'unreadable-file torn.txt',
    ]);
    expect((await context.site.all('/api/files')).map(({ path }) => path)).toEqual(['/a/b.txt']);
  });

  it('refuses what is no zip, holds no site or is past the limits, and unpacks no more than is declared', async () => {
    const { site } = context;
    const declaring = async (size) => {
      const zip = await zipOf({ 'big.txt': Buffer.alloc(100_000), ...BASE }, () => ({ compress: true }));
      zip.writeUInt32LE(size, zip.indexOf('PK\x01\x02') + 24);
      return zip;
    };
    const many = await zipOf(BASE);
    many.writeUInt16LE(50_000, many.length - 12);
    const answers = [Buffer.from('text'), await zipOf({ 'a.txt': '' }), await declaring(1_000_000_001), many];
    const codes = [];
    for (const zip of answers) codes.push((await send(site, zip)).body.code);

    expect(codes).toEqual(['invalid-archive', 'invalid-archive', 'request-too-large', 'request-too-large']);
    expect(placesOf(await importSite(site, await declaring(10)))).toEqual(['unreadable-file big.txt']);
  });
});

describe('as a release', () => {
  const SITE = {
    ...BASE,
    'About.aspx': page('<p>About</p>'),
    'logo.gif': 'one',
    'Web.sitemap': '<siteMap><siteMapNode url="~/" title="Home"/></siteMap>',
  };

  it('is not sunk by bad files, which a chosen master may save', async () => {
    const files = {
      ...BASE,
      'Open.aspx': page('<asp:Panel runat="server">'),
      'Lost.aspx': page('Lost').replace('Site.', 'Gone.'),
    };
    const report = await importSite(context.site, files);

    expect(placesOf(report)).toEqual(['master-not-found Lost.aspx:1', 'unclosed-server-tag Open.aspx:2']);
    expect(outcomes(report)).toMatchObject({ 'Open.aspx': 'created', 'Lost.aspx': 'skipped' });
    expect(Object.values(await statuses('/', '/Open.aspx', '/Lost.aspx'))).toEqual([200, 404, 404]);
    await importSite(context.site, files, { master: 'site.MASTER' });
    expect(bodyOf(await context.site.html('/Lost.aspx'))).toBe('Lost');
  });

  it('changes nothing in a dry run, waits as drafts with files in its previews, goes live whole and rolls back whole', async () => {
    const { site } = context;
    const files = { ...SITE, 'Default.aspx': page('<img src="LOGO.gif">') };
    const live = async () => [
      ...Object.values(await statuses('/', '/logo.gif')),
      (await site.all('/api/menus')).filter(({ status }) => status !== 'draft').length,
    ];
    const dry = await importSite(site, files, { dryRun: true });
    expect([
      dry.release,
      dry.published,
      await site.all('/api/layouts'),
      await site.all('/api/redirects'),
    ]).toEqual([null, false, [], []]);

    const { id } = await importSite(site, files, { wait: false, publish: false });
    const report = await eventually(async () => {
      const read = await site.get(`/api/imports/${id}`);
      expect(read.status).toBe('done');
      return read;
    });
    expect([report.counts, await live()]).toEqual([dry.counts, [404, 404, 0]]);
    const { url } = await site.ok('post', '/api/previews', {
      page: idOf(report, 'Default.aspx'),
      drafts: 'all',
    });
    const [, picture] = /src="([^"]*)"/.exec(await (await fetch(url)).text());
    expect(await (await fetch(new URL(picture, url))).text()).toBe('one');
    expect((await site.visit('/_masterpage/files/logo.gif')).status).toBe(404);

    const release = await site.ok('post', `/api/releases/${report.release}/publish`);
    expect([release.itemCount, release.otherChanges, await live()]).toEqual([
      6,
      [
        { kind: 'file', count: 1 },
        { kind: 'menu', count: 1 },
        { kind: 'redirect', count: 1 },
      ],
      [200, 200, 1],
    ]);
    await site.ok('post', `/api/releases/${report.release}/rollback`);
    expect(await live()).toEqual([404, 404, 0]);
    await importSite(site, files);
    expect(await live()).toEqual([200, 200, 1]);
  });

  it('updates in place, and keeps and reports what people have changed, unless told to overwrite', async () => {
    const { site } = context;
    await site.layout('site', 'Not from the import');
    const first = await importSite(site, { ...SITE, 'Gone.aspx': page(''), 'Off.aspx': page('') });
    const same = await importSite(site, SITE);
    expect([same.release, placesOf(same)]).toEqual([null, ['not-in-import ']]);

    await site.ok('patch', `/api/pages/${idOf(first, 'About.aspx')}`, {
      contents: { Main: '<p>Edited</p>' },
      publish: true,
    });
    await site.ok('delete', `/api/pages/${idOf(first, 'Gone.aspx')}`);
    await site.ok('post', `/api/pages/${idOf(first, 'Off.aspx')}/unpublish`);
    await site.ok('patch', '/api/menus/sitemap', { items: [] });
    const next = {
      ...SITE,
      'Site.master': master('New'),
      'About.aspx': page('Theirs'),
      'Gone.aspx': page(''),
      'Off.aspx': page(''),
      'logo.gif': 'two',
    };
    const second = await importSite(site, next);

    expect(second.items.filter(({ id }) => id !== null).map(({ id }) => id)).toEqual(
      first.items.filter(({ id }) => id !== null).map(({ id }) => id),
    );
    expect(placesOf(second).sort()).toEqual(
      ['About.aspx', 'Gone.aspx', 'Off.aspx', 'Web.sitemap'].map((file) => `changed-since-import ${file}`),
    );
    expect([bodyOf(await site.html('/About.aspx')), await site.html('/logo.gif')]).toEqual([
      'New<p>Edited</p>',
      'two',
    ]);
    expect(Object.values(await statuses('/Gone.aspx', '/Off.aspx'))).toEqual([404, 404]);
    expect((await site.get('/api/layouts/site')).source).toBe('Not from the import');

    await site.ok('post', `/api/releases/${second.release}/rollback`);
    expect([bodyOf(await site.html('/About.aspx')), await site.html('/logo.gif')]).toEqual([
      '<p>Edited</p>',
      'one',
    ]);
    await importSite(site, next, { overwrite: true });
    expect([bodyOf(await site.html('/About.aspx')), await statuses('/Gone.aspx', '/Off.aspx')]).toEqual([
      'NewTheirs',
      { '/Gone.aspx': 200, '/Off.aspx': 200 },
    ]);
  });

  it('changes no address while it waits, and then leaves alone a file that a person has replaced', async () => {
    const { site } = context;
    const old = { 'Site.master': master(), 'Index.aspx': page('Old'), 'a.gif': '1', 'b.gif': '1' };
    const next = { ...old, ...BASE, 'd/index.html': 'D', 'a.gif': '2', 'b.gif': '2' };
    const live = async () => [
      bodyOf(await site.html('/')),
      (await site.visit('/d/')).status,
      await site.html('/a.gif'),
      await site.html('/b.gif'),
    ];
    await importSite(site, old);
    const earlier = await importSite(site, next, { publish: false });
    const later = await importSite(site, { ...next, 'b.gif': '3' }, { publish: false });
    await site.call('post', '/api/files?path=/a.gif&replace=true', Buffer.from('Ours'), {
      'Content-Type': 'image/gif',
    });
    expect(await live()).toEqual(['Old', 404, 'Ours', '1']);

    for (const { release } of [earlier, later]) await site.ok('post', `/api/releases/${release}/publish`);
    expect(await live()).toEqual(['<p>Home</p>', 302, 'Ours', '3']);
    for (const { release } of [later, earlier]) await site.ok('post', `/api/releases/${release}/rollback`);
    expect(await live()).toEqual(['Old', 404, 'Ours', '1']);
  });

  it('puts content back in a placeholder whose rename it overwrites', async () => {
    const { site } = context;
    await importSite(site, BASE);
    await site.ok('post', '/api/layouts/Site/placeholders/Main/rename', { to: 'Body' });
    const report = await importSite(site, BASE, { overwrite: true });

    expect([report.published, bodyOf(await site.html('/'))]).toEqual([true, '<p>Home</p>']);
  });

  it('gives site maps of one name a menu each, and refuses a path that is too long to store', async () => {
    const long = `${'港'.repeat(400)}.ascx`;
    const report = await importSite(context.site, { ...SITE, 'A/Web.sitemap': '<siteMap/>', [long]: '' });

    const menus = report.items.filter(({ type }) => type === 'menu').map(({ name, file }) => [name, file]);
    expect(menus).toEqual([
      ['sitemap', 'Web.sitemap'],
      ['sitemap-2', 'A/Web.sitemap'],
    ]);
    expect(report.problems.map(({ code }) => code)).toEqual(['unsafe-entry']);
  });

  it("leaves the site's own pages alone, and waits if it would strand their content", async () => {
    const { site } = context;
    await importSite(site, { 'Site.master': master('<asp:ContentPlaceHolder ID="Side" runat="server" />') });
    await site.page('/', 'Site', { Side: 'Ours' });
    await site.page('/about.aspx', 'Site');
    const report = await importSite(site, SITE);

    expect(placesOf(report)).toEqual([
      'content-would-be-unplaced ',
      'path-taken About.aspx',
      'path-taken Default.aspx',
    ]);
    expect([report.published, (await site.get(`/api/releases/${report.release}`)).status]).toEqual([
      false,
      'draft',
    ]);
    expect(bodyOf(await site.html('/'))).toBe('Ours');
  });
});

it('proposes what plain HTML pages share as a layout', async () => {
  const { site } = context;
  const html = (
    up,
    title,
    current,
    text,
  ) => `<!doctype html><html><head><meta charset="utf-8"><title>${title}</title><link rel="stylesheet" href="${up}site.css"></head>
<body><header><nav><a href="${up}index.html"${current === 0 ? ' class="on"' : ''}>Home</a> <a href="${up}docs/a.html"${current === 1 ? ' class="on"' : ''}>A</a></nav></header>
<main><h1>${title}</h1><p>${text}</p></main><footer>{{ Pier 4 }}</footer></body></html>`;
  const files = {
    'index.html': html('', 'Home', 0, 'One'),
    'docs/a.html': html('../', 'A &amp; B', 1, 'Two'),
    'docs/b.html': html('../', 'C', 2, 'Three'),
  };
  const report = await importSite(site, { ...files, 'site.css': 'p{}', 'part.html': '<li>x</li>' });

  const layouts = report.items.filter(({ type }) => type === 'layout');
  expect([report.kind, layouts]).toMatchObject([
    'html',
    [{ name: 'site', placeholders: ['main'], source: expect.stringContaining('<footer>') }],
  ]);
  expect(treeOf(await site.html('/docs/a.html'))).toEqual(treeOf(html('/', 'A &amp; B', 1, 'Two')));
  expect(treeOf(await site.html('/'))).toEqual(treeOf(html('/', 'Home', 0, 'One')));
  expect((await site.get(`/api/pages/${idOf(report, 'docs/b.html')}`)).contents.main).toMatchObject([
    { type: 'html' },
  ]);
  expect(await site.html('/part.html')).toBe('<li>x</li>');
});

it('adds, replaces and deletes a file, each as a release', async () => {
  const { site } = context;
  const upload = (query, text) =>
    site.call('post', `/api/files?${query}`, Buffer.from(text), {
      'Content-Type': 'application/octet-stream',
    });
  await site.visit('/notes.txt');
  const { body: file } = await upload('path=/Notes.txt', 'één');
  const refusals = await Promise.all(
    ['path=/notes.TXT', 'path=/api/a.txt', 'path=/admin/assets/a.js'].map((query) => upload(query, '')),
  );
  await upload('path=/notes.txt&replace=true', 'twee');

  expect([file.type, refusals.map(({ body }) => body.code)]).toEqual([
    'text/plain; charset=utf-8',
    ['path-taken', 'reserved-path', 'reserved-path'],
  ]);
  expect([
    await site.html('/NOTES.txt'),
    String((await site.call('get', `/api/files/${file.id}/content`)).body),
  ]).toEqual(['twee', 'twee']);
  await site.ok('delete', `/api/files/${file.id}`);
  expect((await site.visit('/notes.txt')).status).toBe(404);
  const [deletion, replacement] = await site.all('/api/releases');
  for (const { id } of [deletion, replacement]) await site.ok('post', `/api/releases/${id}/rollback`);
  expect(await site.html('/notes.txt')).toBe('één');
});
