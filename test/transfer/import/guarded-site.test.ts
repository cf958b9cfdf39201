import { useSite } from '../../support/app.js';
import { bodyOf, importSite, master, page } from './support.js';

const t = useSite();

const behind = (code, base = 'Page') =>
  `public partial class P : ${base}\n{\n  void Page_Load(object sender, EventArgs e)\n  {\n    ${code}\n  }\n}\n`;
const GUARD = behind('if (Session["u"] == null) Response.Redirect("~/Login.aspx");');
const node = (title, url, inner = '') => `<siteMapNode title="${title}" url="${url}">${inner}</siteMapNode>`;

const OPEN = {
  'Site.master': master(
    '<asp:SiteMapDataSource ID="S" runat="server" /><asp:Menu runat="server" DataSourceID="S" StaticDisplayLevels="5" />',
  ),
  'Web.sitemap': `<siteMap>${node(
    'Start',
    '~/Default.aspx',
    node('Secret pay', '~/Pay/Default.aspx', node('Hours', '~/Hours.aspx')) +
      node(
        'Secret heading',
        '',
        node('Secret tab', '~/Pay/Default.aspx?tab=2') + node('Secret list', '~/pay.pdf'),
      ),
  )}</siteMap>`,
  'Default.aspx': page('<img src="logo.png"><script src="a.js"></script>'),
  'Hours.aspx': page('Nine to five'),
  'Pay/Default.aspx': page(
    '<link rel="stylesheet" href="pay.css"><img src="../logo.png"><img src="../icon.png"><a href="../pay.pdf">Secret salaries</a>' +
      '<a href="notes.html">Notes</a><asp:GridView runat="server" BackImageUrl="~/grid.png" />',
    'Title="Secret title" CodeFile="Default.aspx.cs" Inherits="P"',
  ),
  'Pay/Default.aspx.cs': behind(''),
  'Pay/pay.css': 'a { background: url(back.png) }',
  'Pay/notes.html': '<img src="face.png">',
  'a.js': 'show("icon.png")',
  ...Object.fromEntries(
    ['logo.png', 'icon.png', 'grid.png', 'pay.pdf', 'Pay/back.png', 'Pay/face.png'].map((name) => [
      name,
      name,
    ]),
  ),
};
const CLOSED = { ...OPEN, 'Pay/Default.aspx.cs': GUARD };
const PRIVATE = [
  '/Pay/Default.aspx',
  '/Pay/',
  '/pay.pdf',
  '/grid.png',
  '/Pay/pay.css',
  '/Pay/back.png',
  '/Pay/notes.html',
  '/Pay/face.png',
];

async function served(paths) {
  const answers = await Promise.all(paths.map((path) => t.site.visit(path)));
  return paths.filter((_, index) => answers[index].status !== 404);
}

async function expectNoLeak() {
  expect(await served([...PRIVATE, '/logo.png', '/icon.png'])).toEqual(['/logo.png', '/icon.png']);
  const [home, sitemap] = [await t.site.html('/'), (await t.site.visit('/sitemap.xml')).text];
  expect(home).toContain('Hours');
  expect(sitemap).toContain('Hours');
  expect(home + sitemap).not.toMatch(/secret|pay/i);
}

it('leaves a guarded page and the files that only it uses unpublished, and says why', async () => {
  const { items, problems } = await importSite(t.site, CLOSED);

  await expectNoLeak();
  const item = items.find(({ file }) => file === 'Pay/Default.aspx');
  const reason = 'visitors had to sign in. Pay/Default.aspx.cs, line 5, redirects a new visitor.';
  expect(item).toMatchObject({ heldBack: 'private', reason });
  expect(problems).toEqual(
    expect.arrayContaining([
      expect.objectContaining({
        code: 'private-page',
        file: item.file,
        message: expect.stringContaining(reason),
      }),
      expect.objectContaining({
        code: 'private-file',
        file: 'pay.pdf',
        message: expect.stringContaining(item.file),
      }),
    ]),
  );

  await t.site.ok('post', `/api/pages/${item.id}/publish`);
  expect(await t.site.html('/Pay/')).toMatch(/Secret pay[^]*Secret salaries/);
});

it('takes them off the site when a later import finds the guard, whatever release still waits', async () => {
  await importSite(t.site, OPEN);
  expect(await served(PRIVATE)).toEqual(PRIVATE);
  const changed = {
    'pay.pdf': 'new',
    'Web.sitemap': OPEN['Web.sitemap'].replace('Secret list', 'Secret file'),
    'New.aspx': page(''),
  };
  const waiting = await importSite(t.site, { ...OPEN, ...changed }, { publish: false });

  await importSite(t.site, CLOSED);
  await t.site.ok('post', `/api/releases/${waiting.release}/publish`);

  await expectNoLeak();
});

it('publishes a page without the part, and the file, that code showed only to insiders', async () => {
  await importSite(t.site, {
    'Site.master': master(
      '<a id="staff" runat="server" href="~/staff.pdf">Staff</a>',
      '',
      'CodeFile="Site.master.cs" Inherits="P"',
    ),
    'Site.master.cs': behind('staff.Visible = Page.User.IsInRole("Staff");', 'MasterPage'),
    'A.aspx': page(
      '<p>Opening hours</p><asp:MultiView ID="views" runat="server"><asp:View ID="a" runat="server">Door code</asp:View>' +
        '<asp:View ID="b" runat="server">Ring</asp:View></asp:MultiView>',
      'CodeFile="A.aspx.cs" Inherits="P"',
    ),
    'A.aspx.cs': behind('views.ActiveViewIndex = Session["u"] == null ? 1 : 0;'),
    'staff.pdf': 'Staff',
  });

  expect(bodyOf(await t.site.html('/A.aspx'))).toBe('<p>Opening hours</p>Ring');
  expect(await served(['/staff.pdf'])).toEqual([]);
});

it('holds back a page whose base class is only in a DLL, unless it is assumed to be public', async () => {
  const files = {
    ...CLOSED,
    'A.aspx': page('A', 'CodeFile="A.aspx.cs" Inherits="P"'),
    'A.aspx.cs': behind('', 'Corp.Base'),
  };
  const paths = ['/A.aspx', '/Pay/Default.aspx'];

  expect((await importSite(t.site, files)).problems).toContainEqual(
    expect.objectContaining({
      code: 'maybe-private',
      file: 'A.aspx',
      message: expect.stringContaining('A.aspx.cs, line 1, builds on the class Corp.Base'),
    }),
  );
  expect(await served(paths)).toEqual([]);
  await importSite(t.site, files, { assumePublic: true });
  expect(await served(paths)).toEqual(['/A.aspx']);
});

it.each([
  ['nobody can sign in', {}, ['/About.aspx']],
  ['someone can sign in', { 'Enter.aspx': page('<asp:TextBox runat="server" TextMode="Password" />') }, []],
])('judges a site without its source by whether %s', async (_, more, expected) => {
  await importSite(t.site, {
    'Site.master': master('', '', 'Inherits="Web.SiteMaster"'),
    'About.aspx': page('About', 'CodeBehind="About.aspx.cs" Inherits="Web.About"'),
    'Admin/Orders.aspx': page('Orders', 'CodeBehind="Orders.aspx.cs" Inherits="Web.Orders"'),
    'Prices.aspx': page('Prices', 'Inherits="Web.SecurePage"'),
    ...more,
  });

  expect(await served(['/About.aspx', '/Admin/Orders.aspx', '/Prices.aspx'])).toEqual(expected);
});
