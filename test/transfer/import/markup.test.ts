import supertest from 'supertest';
import { useSite } from '../../support/app.js';
import { withoutIds } from '../../support/blocks.js';
import { bodyOf, importSite, master, page, placesOf, treeOf } from './support.js';

const context = useSite();
const YEAR = String(new Date().getUTCFullYear());

/** Imports each markup as a page of one site, and expects its body to be the HTML beside it. */
async function expectConversions(cases, files = {}, folder = '') {
  const pages = cases.map(([markup], index) => [`${folder}p${index}.aspx`, page(markup)]);
  const report = await importSite(context.site, {
    'Site.master': master(),
    ...files,
    ...Object.fromEntries(pages),
  });
  for (const [index, [markup, html]] of cases.entries()) {
    const body = bodyOf(await context.site.html(`/${folder}p${index}.aspx`));
    expect([markup, treeOf(body)]).toEqual([markup, treeOf(html)]);
  }
  return report;
}

const sourceOf = async (report, file) => {
  const { contents } = await context.site.get(
    `/api/pages/${report.items.find((item) => item.type === 'page' && item.file === file).id}`,
  );
  return withoutIds(Object.values(contents).flat());
};

it('converts the display controls', async () => {
  const report = await expectConversions(
    [
      [
        '<asp:Label ID="L" runat="server" Text="x" ForeColor="Red" Width="90" Font-Bold="true" Font-Size="12" style="top:0" EnableViewState="false" />',
        '<span id="Main_L" style="display:inline-block;color:Red;font-size:12pt;font-weight:bold;width:90px;top:0">x</span>',
      ],
      [
        '<asp:Label runat="server" AssociatedControlID="T" Enabled="false">Name</asp:Label><input id="T" runat="server">',
        '<label for="Main_T" class="aspNetDisabled">Name</label><input id="Main_T" name="Main:T">',
      ],
      [
        '<asp:HyperLink runat="server" NavigateUrl="~/a b.aspx#top" ImageUrl="go.gif" Text="Go" />',
        '<a href="../a%20b.aspx#top"><img src="go.gif" alt="Go"></a>',
      ],
      [
        '<asp:Panel runat="server" GroupingText="Who" HorizontalAlign="Center">in</asp:Panel>',
        '<div style="text-align:center;"><fieldset><legend>Who</legend>in</fieldset></div>',
      ],
      [
        '<asp:BulletedList runat="server" BulletStyle="Numbered"><asp:ListItem>a &amp; b</asp:ListItem></asp:BulletedList>',
        '<ol style="list-style-type:decimal;"><li>a &amp; b</li></ol>',
      ],
      [
        '<asp:Table runat="server"><asp:TableRow><asp:TableCell ColumnSpan="2"><b>c</b></asp:TableCell></asp:TableRow></asp:Table>',
        '<table><tr><td colspan="2"><b>c</b></td></tr></table>',
      ],
      [
        '<asp:UpdatePanel ID="U" runat="server"><ContentTemplate>in</ContentTemplate><Triggers><asp:PostBackTrigger ControlID="x" /></Triggers></asp:UpdatePanel>',
        '<div id="Main_U">in</div>',
      ],
      [
        '<asp:MultiView runat="server" ActiveViewIndex="1"><asp:View runat="server">one</asp:View><asp:View runat="server">two</asp:View></asp:MultiView>',
        'two',
      ],
      [
        '<asp:LoginView runat="server"><AnonymousTemplate>Guest</AnonymousTemplate><LoggedInTemplate>Member</LoggedInTemplate></asp:LoginView>',
        'Guest',
      ],
      [
        '<table runat="server"><tr id="R"><td id="C"><table><tr><td id="c">a</td></tr></table></td></tr><tr visible="false"><td>no</td></tr></table>',
        '<table><tr id="Main_R"><td id="Main_C"><table><tr><td id="c">a</td></tr></table></td></tr></table>',
      ],
      ['<link runat="server" href="~/a.css" />', '<link href="~/a.css">'],
      ['<!-- <asp:Label ID="C" runat="server" Text="live" /> -->', '<!-- <span id="Main_C">live</span> -->'],
      [
        `<a href="<asp:Literal runat='server' Text='x.pdf' />">in an attribute</a>`,
        '<a href="x.pdf">in an attribute</a>',
      ],
      [
        '<asp:Label runat="server" ToolTip="{{ t }}" Text="a" Visible="true" />',
        '<span title="{{ t }}">a</span>',
      ],
    ],
    {},
    'docs/',
  );

  expect(report.problemCounts.error).toBe(0);
});

it('converts the expressions that mean the same on every site', async () => {
  await expectConversions([
    [
      '<%= DateTime.Now.Year %> <%: System.DateTime.Now.Year.ToString() %> <%= Now.ToString("yyyy") %>',
      `${YEAR} ${YEAR} ${YEAR}`,
    ],
    ['<a href="<%= ResolveUrl("~/a.aspx") %>"><%: Page.Title %></a>', '<a href="/a.aspx">P1</a>'],
    [
      '<asp:Label ID="L" runat="server" /><script>get("<%= L.ClientID %>", "<%= ResolveUrl("~/") %>")</script>',
      '<span id="Main_L"></span><script>get("Main_L", "/")</script>',
    ],
    ['<%= "<i>a</i>" %><%: "<i>b</i>" %><% Response.Write("c"); %>', '<i>a</i>&lt;i&gt;b&lt;/i&gt;c'],
  ]);
});

it('shows of the markup between statements what a new visitor would see', async () => {
  await expectConversions([
    ['a<% if (User.IsInRole("Admin")) { %>secret<% } else { %>b<% } %>c', 'abc'],
    ['<% if (!Request.IsAuthenticated) { %>a<% } else if (x) { %>no<% } else { %>no<% } %>', 'a'],
    ['<% if (Session["u"] == null) { %>a<% } %><% if (Kind == 2) { %>no<% } else { %>no<% } %>', 'a'],
    [
      '<script runat="server">bool Open => true; bool Vip => Session["v"] != null;</script><% if (Vip) { %>no<% } else if (Open) { %>a<% } %>',
      'a',
    ],
    ['<% var v = Session["v"]; %><% switch (v) { case null: %>a<% break; default: %>no<% break; } %>', 'a'],
    ['<% if (DateTime.Now.Month > 0) { %>a<% } else { %>no<% } %>', 'a'],
    ['<asp:Panel runat="server" Visible="<%# Kind == 2 %>">no</asp:Panel>a', 'a'],
    ['a<% if (Session["u"] == null) return; %>no', 'a'],
    ['<ul><% foreach (var x in All("}")) { %><li><%= x %></li><% } %></ul>after', '<ul></ul>after'],
    ['<li class="tab<% if (IsAdmin) { %> on<% } %>">a</li>', '<li class="tab">a</li>'],
  ]);
  const basic = page(
    '<% If User.Identity.IsAuthenticated Then %>no<% Else %>a<% End If %><% For Each x In y %>no<% Next %>b',
  );
  await importSite(context.site, { 'Site.master': master(), 'B.aspx': basic.replace('C#', 'VB') });
  expect(bodyOf(await context.site.html('/B.aspx'))).toBe('ab');
});

it('leaves a slot for all else, which designers see and visitors do not, and reports it once', async () => {
  const report = await importSite(context.site, {
    'Site.master': master('<p><%= SECRET_Greeting() %></p>'),
    'A.aspx':
      page(`<h1>Before</h1>
<asp:SqlDataSource ID="Db" runat="server" ConnectionString="Server=x;Password=hunter2;" SelectCommand="SELECT SECRET" />
<asp:GridView runat="server" DataSourceID="Db"><Columns><asp:BoundField DataField="SECRET" /></Columns></asp:GridView>
<t:Grid runat="server" Key="SECRET">SECRET</t:Grid><t:AjaxPanel runat="server"><p>Wrapped</p></t:AjaxPanel>
<asp:Button runat="server" Text="Go" OnClick="SECRET_Click" CommandArgument="SECRET" />
<a href="x.aspx?id=<%# SECRET("a") %>" <%= SECRET %>>After</a><%-- SECRET --}} --%>
<script runat="server">void SECRET() { }</script>`) +
      '<%@ Register TagPrefix="t" Namespace="T" Assembly="T" %>',
    'Default.aspx': page('B'),
  });

  const html = await context.site.html('/A.aspx');
  expect(html).not.toMatch(/SECRET|hunter2|<%|runat|imported/);
  expect(html).toMatch(/Before[^]*Wrapped[^]*value="Go"[^]*<a href="x.aspx\?id=" >After/);
  expect(placesOf(report).sort()).toEqual([
    'data-control A.aspx:3',
    'data-control A.aspx:4',
    'dead-link A.aspx:7',
    'event-handler A.aspx:6',
    'server-code A.aspx:7',
    'server-code A.aspx:7',
    'server-code A.aspx:8',
    'server-code Site.master:4',
    'unsupported-control A.aspx:5',
    'unsupported-control A.aspx:5',
  ]);
  const kept = JSON.stringify(await sourceOf(report, 'A.aspx'));
  expect(kept).toContain('{{!-- Not imported (A.aspx, line 4): <asp:GridView runat');
  expect(kept).toContain('Password=***;');
  const { source } = await context.site.get('/api/layouts/Site');
  expect(source).toContain('{{!-- Not imported (Site.master, line 4): <%= SECRET_Greeting() %> --}}');
});

it("keeps a list's template for a code-behind to fill", async () => {
  const list = `<asp:Repeater ID="Boats" runat="server"><HeaderTemplate><ul></HeaderTemplate><ItemTemplate><li><%# Container.ItemIndex + 1 %> <%#: Item.Name %> <%# Eval("Fee", "{0:n1}") %></li></ItemTemplate><FooterTemplate></ul></FooterTemplate></asp:Repeater>`;
  const report = await expectConversions([[list, '']]);

  const [{ source }] = await sourceOf(report, 'p0.aspx');
  const filled = source.replaceAll('data.Boats', '(list (object Name="Tug" Fee=2))');
  await context.site.page('/filled', 'Site', { Main: [{ type: 'template', source: filled }] });
  expect(bodyOf(await context.site.html('/filled'))).toBe('<ul><li>1 Tug 2.0</li></ul>');
});

it('makes fields that keep their values through a post, and validators that run', async () => {
  const { site } = context;
  await importSite(site, {
    'Default.aspx': `<%@ Page %><html><body><form id="f" runat="server">
      <asp:TextBox ID="Name" runat="server" MaxLength="9" /><asp:TextBox ID="Note" runat="server" TextMode="MultiLine">a &lt; b</asp:TextBox>
      <asp:RequiredFieldValidator runat="server" ControlToValidate="Name" ErrorMessage="Name it" />
      <asp:TextBox ID="Zip" runat="server" />
      <asp:RegularExpressionValidator runat="server" ControlToValidate="Zip" ValidationExpression="\\d\\-\\d" ErrorMessage="Bad zip" />
      <asp:DropDownList ID="Pier" runat="server"><asp:ListItem Value="1">One</asp:ListItem><asp:ListItem Text="Two" Selected="True" /></asp:DropDownList>
      <asp:CheckBox ID="Ok" runat="server" Text="Fine" Checked="true" />
      <asp:RadioButtonList ID="Size" runat="server"><asp:ListItem>S</asp:ListItem><asp:ListItem>L</asp:ListItem></asp:RadioButtonList>
      <asp:RequiredFieldValidator runat="server" ControlToValidate="Size" ErrorMessage="Pick one" />
      <asp:Button ID="Go" runat="server" Text="Send" /></form></body></html>`,
  });

  const { text, headers } = await site.visit('/');
  expect(text).toMatch(
    /<textarea[^>]* id="Note"[^>]*>a &lt; b<[^]*<option selected[^>]* value="Two">[^]*<label for="Ok">Fine[^]*<label for="Size_1">L/,
  );
  const nameOf = (id) => /name="([^"]*)"/.exec(new RegExp(`<input[^>]* id="${id}"[^>]*>`).exec(text)[0])[1];
  const posted = await supertest(site.origin)
    .post('/')
    .set({ Host: site.host, Cookie: headers['set-cookie'].map((one) => one.split(';')[0]).join('; ') })
    .type('form')
    .send({
      __VIEWSTATE: /name="__VIEWSTATE" value="([^"]*)"/.exec(text)[1],
      [nameOf('Name')]: '',
      [nameOf('Zip')]: '12',
      [nameOf('Go')]: 'Send',
    });
  expect(posted.text).toMatch(/Name it[^]*value="12"[^]*Bad zip[^]*Pick one/);
});

it('caches a page whose server form has nothing to send', async () => {
  await importSite(context.site, {
    'Default.aspx': '<form runat="server"><button type="button">Menu</button></form>',
  });

  const { headers, text } = await context.site.visit('/DEFAULT.aspx?from=mail');
  expect(headers['cache-control']).toMatch(/^public/);
  expect(text).toContain('<form method="post" action="./Default.aspx">');
});

it('makes rich text of what rich text holds without loss, and template blocks of the rest', async () => {
  const { site } = context;
  const long = 'Ferries leave from the north pier every hour of the day.';
  const markup = `<h1>Times</h1><asp:HyperLink runat="server" NavigateUrl="~/">Home</asp:HyperLink><div style="margin:4px"><p>${long}</p><script>go()</script></div><p><font color="red">Late</font></p>`;
  const report = await importSite(site, { 'Site.master': master(), 'Default.aspx': page(markup) });
  const before = await site.html('/');
  const blocks = await sourceOf(report, 'Default.aspx');

  expect(blocks).toEqual([
    { type: 'html', html: '<h1>Times</h1><a href="./">Home</a>' },
    { type: 'template', source: '<div style="margin:4px">' },
    { type: 'html', html: `<p>${long}</p>` },
    { type: 'template', source: '<script>go()</script></div><p><font color="red">Late</font></p>' },
  ]);
  const { token } = await site.ok('post', '/api/tokens', { name: 'Editor', role: 'editor' });
  const edited = blocks.with(2, { type: 'html', html: '<p>No ferries.</p>' });
  const { id } = report.items.find(({ type }) => type === 'page');
  await site.with({ token }).ok('patch', `/api/pages/${id}`, { contents: { Main: edited }, publish: true });
  expect(await site.html('/')).toBe(before.replace(long, 'No ferries.'));
});

it('gives pages without a master one shared layout, and the ids that they had', async () => {
  const whole = (title) => `<%@ Page %><%@ Register TagPrefix="u" TagName="C" Src="C.ascx" %>
<html><head runat="server"><title>${title}</title></head><body><form runat="server"><p>Text of ${title}</p><u:C ID="Top" runat="server" Who="${title}" /><u:C runat="server" /></form></body></html>`;
  const report = await importSite(context.site, {
    'A.aspx': whole('A'),
    'B.aspx': whole('B'),
    'C.ascx': '<%@ Control %><asp:Label ID="Name" runat="server"><%= Who %></asp:Label>',
  });

  expect(report.items.filter(({ type }) => type === 'layout')).toMatchObject([
    { name: 'Document', placeholders: ['head', 'body'] },
  ]);
  expect(await context.site.html('/B.aspx')).toMatch(
    /<title>B<[^]*<span id="Top_Name">B<\/span><span id="ctl00_Name"><\/span>/,
  );
  expect(await sourceOf(report, 'A.aspx')).toContainEqual({ type: 'html', html: '<p>Text of A</p>' });
});

it('gives a site from before ASP.NET 4 the ids that its stylesheets count on', async () => {
  const config =
    '<configuration><system.web><compilation><assemblies><add assembly="System.Core, Version=3.5.0.0"/></assemblies></compilation></system.web></configuration>';
  await importSite(context.site, {
    'web.config': config,
    'Site.master': master('<div id="Bar" runat="server"></div>'),
    'A.aspx': page('<asp:Label ID="L" runat="server" />'),
  });

  expect(bodyOf(await context.site.html('/A.aspx'))).toBe(
    '<div id="ctl00_Bar"></div><span id="ctl00_Main_L"></span>',
  );
});

it('finds a title where the directive has none', async () => {
  const { site } = context;
  await importSite(site, {
    'Site.master': master(),
    'ContactUs.aspx': page('', 'Title="Untitled Page"'),
    'Heading.aspx': page('<h1>Tide <b>table</b></h1>', 'Title=""'),
    'Code.aspx': page('<asp:Label ID="Label1" runat="server" Text="Label" />'),
    'Code.aspx.cs': '// Title = "No";\nPage.Title = "From code";\nLabel1.Text = Load();',
  });

  const titles = (await site.all('/api/pages')).map(({ title }) => title);
  expect(titles.sort()).toEqual(['Contact Us', 'From code', 'Tide table']);
  expect(bodyOf(await site.html('/Code.aspx'))).toBe('<span id="Main_Label1"></span>');
});

it("writes a server head's title, meta tags and links as ASP.NET did", async () => {
  const { site } = context;
  const head =
    '<meta name="Description" content="All &amp; sundry"><!--[if IE]><link href="ie.css" /><![endif]-->' +
    '<asp:ContentPlaceHolder ID="Head" runat="server" />';
  const inLayouts = (markup) => markup.replace('~/', '~/layouts/');
  const report = await importSite(site, {
    'layouts/Site.master': master('', head).replace('<title>', '<title>Harbour'),
    'Own.aspx': inLayouts(page('', 'Title="Own" MetaDescription="Tides &amp; fees" MetaKeywords="a, b"')),
    'docs/Usual.aspx':
      inLayouts(page('')) +
      '<asp:Content ContentPlaceHolderID="Head" runat="server"><title>Second</title></asp:Content>',
    'Alone.aspx':
      '<%@ Page MetaKeywords="c" %><head runat="server"><title>Alone</title><meta name="keywords" content="no"></head>' +
      '<body id="B" runat="server" EnableViewState="false"></body>',
  });

  const expectPage = async (path, html) =>
    expect(treeOf((await site.html(path)).replace('<!DOCTYPE html>', ''))).toEqual(treeOf(html));
  await expectPage(
    '/Own.aspx',
    '<title>Own</title><meta name="Description" content="Tides &amp; fees">' +
      '<!--[if IE]><link href="layouts/ie.css" /><![endif]--><meta name="keywords" content="a, b">',
  );
  await expectPage(
    '/docs/Usual.aspx',
    '<title>Harbour</title><meta name="Description" content="All &amp; sundry">' +
      '<!--[if IE]><link href="../layouts/ie.css" /><![endif]--><title>Second</title>',
  );
  await expectPage('/Alone.aspx', '<title>Alone</title><meta name="keywords" content="c"><body id="B">');
  expect(placesOf(report)).toContain('missing-file layouts/Site.master:3');
});

it('fills a placeholder in a script or a style, also through a nested master', async () => {
  const { site } = context;
  const holder = (id, inside = '') =>
    `<asp:ContentPlaceHolder ID="${id}" runat="server">${inside}</asp:ContentPlaceHolder>`;
  const content = (id, inside) =>
    `<asp:Content ContentPlaceHolderID="${id}" runat="server">${inside}</asp:Content>`;
  await importSite(site, {
    'Site.master': master(`<style>a {} ${holder('Css', 'b {}')}</style><script>on(${holder('Js')})</SCRIPT>`),
    'Mid.master': `<%@ Master MasterPageFile="Site.master" %>${content('Js', `1, ${holder('Inner', '2')}`)}`,
    'Usual.aspx': page(''),
    'Own.aspx': page('') + content('Css', 'p > i {}') + content('Js', 'a<b, "<p>{{c}}"'),
    'Deep.aspx': `<%@ Page MasterPageFile="Mid.master" %>${content('Inner', '3')}`,
  });

  const bodies = await Promise.all(['/Usual.aspx', '/Own.aspx', '/Deep.aspx'].map((path) => site.html(path)));
  expect(bodies.map(bodyOf)).toEqual([
    '<style>a {} b {}</style><script>on()</SCRIPT>',
    '<style>a {} p > i {}</style><script>on(a<b, "<p>{{c}}")</SCRIPT>',
    '<style>a {} b {}</style><script>on(1, 3)</SCRIPT>',
  ]);
});

it('keeps content for a placeholder that stands where HTML cannot, or that a visitor would not see', async () => {
  const { site } = context;
  const holder = (id) => `<asp:ContentPlaceHolder ID="${id}" runat="server">1</asp:ContentPlaceHolder>`;
  const content = (id) =>
    `<asp:Content ContentPlaceHolderID="${id}" runat="server"><p>Unseen pelican</p></asp:Content>`;
  const report = await importSite(site, {
    'Site.master': master(
      `<script>go(${holder('Js')}<%= More %>)</script><% if (IsAdmin) { %>${holder('Staff')}<% } %>`,
    ),
    'Default.aspx': page('seen') + content('Js') + content('Staff'),
  });

  expect(bodyOf(await site.html('/'))).toBe('<script>go(1)</script>seen');
  expect((await sourceOf(report, 'Default.aspx')).map(({ type }) => type).sort()).toEqual([
    'html',
    'template',
    'template',
  ]);
});

it('shows nothing that was hidden or governed by code, however that is written', async () => {
  const tab = (text, more) =>
    `<c:TabPanel runat="server" ${more}><ContentTemplate>${text}</ContentTemplate></c:TabPanel>`;
  await expectConversions(
    [
      ['<% if (User.IsInRole("A")) %><% { %>staff<% } %><% else %> <% { %>all<% } %>', 'all'],
      ['<% if (Session["a"] == null) { %>new<% } %><% else %><% { %>known<% } %>', 'new'],
      ['<% if (User.IsInRole("A")) %>staff<% ; %>all', 'all'],
      [
        `<c:TabContainer runat="server">${tab('all', '')}${tab('staff', 'Visible="false"')}</c:TabContainer>`,
        'all',
      ],
      [
        '<asp:MultiView runat="server" ActiveViewIndex="0"><asp:View runat="server" Visible="false">x</asp:View></asp:MultiView>',
        '',
      ],
      ['<asp:Panel runat="server" Width=100%>in</asp:Panel>', '<div style="width:100%;">in</div>'],
      ['<asp:Panel runat="server" Direction="constructor" Font-Bold="__proto__" />', '<div></div>'],
      ['<iframe runat="server" src="~/p0.aspx"></iframe>', '<iframe src="p0.aspx"></iframe>'],
    ],
    {
      'web.config':
        '<configuration><system.web><pages><controls><add tagPrefix="c" namespace="A" assembly="A"/></controls></pages></system.web></configuration>',
    },
  );
});

it('lets no server source into a title, a description or the text after a broken tag', async () => {
  const { site } = context;
  const broken =
    '<asp:SqlDataSource Select="SELECT "a" WHERE n > 1 AND n < 5" runat="server" Key="secret" />';
  const others =
    '<script runat="server">"<title>a</title>"</script><%-- <title>b</title> --%><svg><title>c</title></svg>';
  await importSite(site, {
    'Site.master': master(`${broken}<p>Kept</p>`),
    'App_GlobalResources/Site.resx': '<root><data name="Home"><value>Start</value></data></root>',
    'A.aspx': page('', 'Title="<%$ Resources:Site, Home %>" MetaDescription="<%$ AppSettings:Key %>"'),
    'B.aspx': page(`${others}<h1>Heading</h1>`),
  });

  expect(bodyOf(await site.html('/A.aspx'))).toBe('<p>Kept</p>');
  const pages = await Promise.all(
    (await site.all('/api/pages')).map(({ id }) => site.get(`/api/pages/${id}`)),
  );
  expect(pages.map(({ title, description }) => [title, description])).toEqual([
    ['Start', ''],
    ['Heading', ''],
  ]);
});

it('reports once a file that it has to give up on, and keeps the rest for the designer', async () => {
  const report = await importSite(context.site, {
    'Site.master': master(),
    'Default.aspx': page(''),
    'Many.aspx': page('<%-- --%>'.repeat(5_001)),
    'Open.aspx': page('<%= Never("closed")'),
  });

  expect(placesOf(report)).toEqual(['template-too-large Many.aspx:2', 'unclosed-code-block Open.aspx:2']);
  expect((await sourceOf(report, 'Open.aspx'))[0].source).toContain('Never("closed")');
});
