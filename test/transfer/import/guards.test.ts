import fc from 'fast-check';
import { convert } from './convert.js';
import { master, page } from './support.js';

const OUT = 'Response.Redirect("~/Default.aspx");';
const CHECK = `if (Session["u"] == null) ${OUT}`;
const onLoad = (code) => `protected void Page_Load(object sender, EventArgs e) { ${code} }`;
const sharpClass = (members, head = 'public partial class A : System.Web.UI.Page') =>
  `using System;\n${head}\n{\n${members}\n}\n`;
const sharp = (code, members = '') => ({ 'A.aspx.cs': sharpClass(`${onLoad(code)}\n${members}`) });
const basic = (code, members = '', base = 'System.Web.UI.Page') => ({
  'A.aspx': page('<p>Text</p>', 'CodeFile="A.aspx.vb" Inherits="A"').replace('C#', 'VB'),
  'A.aspx.vb': `Partial Class A\nInherits ${base}\nProtected Sub Loaded(ByVal sender As Object, ByVal e As EventArgs) Handles Me.Load\n${code}\nEnd Sub\n${members}\nEnd Class\n`,
});
const withMarkup = (markup, code = '') => ({
  'A.aspx': page(markup, 'CodeFile="A.aspx.cs" Inherits="A"'),
  ...sharp(code),
});
const inline = (markup) => ({ 'A.aspx': page(markup) });
const script = (code) => `<script runat="server">${onLoad(code)}</script>`;
const derived = (base, members = '') => ({
  'A.aspx.cs': sharpClass(members, `public partial class A : ${base}`),
});
const panel = (id, text, more = '') => `<asp:Panel ID="${id}" runat="server" ${more}>${text}</asp:Panel>`;
const placing = (markup) => `<%@ Register TagPrefix="u" TagName="Gate" Src="~/Gate.ascx" %>${page(markup)}`;
const GLOBAL = (code, event = 'AcquireRequestState') => ({
  'Global.asax': `<%@ Application Language="C#" %><script runat="server">void Application_${event}(object sender, EventArgs e) { ${code} }</script>`,
});
const MODULE = (type) => ({
  'web.config': `<configuration><system.webServer><modules><add name="m" type="${type}"/></modules></system.webServer></configuration>`,
});

/** Of the page A.aspx. */
async function verdictOn(files) {
  const { plan, conversion } = await convert({
    'Site.master': master(),
    ...withMarkup('<p>Text</p>'),
    ...files,
  });
  const { heldBack } = plan.pages.find(({ file }) => file === 'A.aspx');
  const isUnsure = conversion.report
    .list()
    .some(({ code, file }) => code === 'maybe-private' && file === 'A.aspx');
  return isUnsure ? 'unsure' : (heldBack ?? 'public');
}

async function expectVerdicts(verdict, cases) {
  const others = [];
  for (const files of cases) {
    const found = await verdictOn(files);
    if (found !== verdict) others.push([found, files]);
  }
  expect(others).toEqual([]);
}

describe('a page is private', () => {
  it('whatever its C# tests', () =>
    expectVerdicts(
      'private',
      [
        'null == Session["u"]',
        'HttpContext.Current.Session["u"] is null',
        'string.IsNullOrEmpty(Session["u"] as string)',
        'Convert.ToString(Session["role"]) != "Admin"',
        '(string)Session[Keys.Role] != Roles.Admin',
        'Session["role"]?.ToString().ToLower() != "admin"',
        '(Session["role"] ?? "").ToString() == ""',
        '!Convert.ToBoolean(Session["in"])',
        'Convert.ToInt32(Session["level"]) < 3',
        '!(Session["u"] is User user)',
        'Session.Count == 0',
        'Session["visitorId"] == null',
        'string.Compare((string)Session["role"], "a") != 0',
        'Request.UserHostAddress != "10.0.0.1"',
        'Session["u"] == null && Page.ToString().ToLower() != "asp.login_aspx"',
        '!int.TryParse(Convert.ToString(Session["id"]), out var id)',
        'Request.Cookies["u"] == null || Request.Cookies["u"].Value == ""',
        '!Page.User.Identity.IsAuthenticated',
        'Request.IsAuthenticated == false',
        '!IsPostBack && !User.IsInRole("Staff")',
        '!Roles.IsUserInRole("Staff")',
        'User.Identity.Name != "boss"',
        'Membership.GetUser() == null',
        '!Request.IsLocal',
        'Request.QueryString["key"] != "open"',
        '!Vendor.Accounts.IsLoggedIn()',
      ].map((test) => sharp(`if (${test}) ${OUT}`)),
    ));

  it('however its C# refuses', () =>
    expectVerdicts('private', [
      ...[
        'Server.Transfer("Other.aspx");',
        'FormsAuthentication.RedirectToLoginPage();',
        '{ Response.Write("No"); Response.End(); }',
        'Response.StatusCode = 403;',
        'Response.StatusCode = (int)HttpStatusCode.Unauthorized;',
        'throw new InvalidOperationException("No");',
        'Response.RedirectToRoute("Start");',
        'Response.AddHeader("Refresh", "2;url=Other.aspx");',
        "Response.Write(\"<script>alert('No');window.location='Other.aspx'</script>\");",
        'ScriptManager.RegisterStartupScript(this, GetType(), "k", "location.href=\'Other.aspx\';", true);',
        'Response.Redirect($"~/Other.aspx?back={Server.UrlEncode(Request.RawUrl)}", false);',
      ].map((refusal) => sharp(`if (Session["u"] == null) ${refusal}`)),
      sharp(`if (Session["u"] != null) { Bind(); } else { ${OUT} }`),
      sharp(`if (Session["u"] != null) return; ${OUT}`),
      sharp(`bool Fine() => Session["u"] != null; if (!Fine()) ${OUT}`),
      sharp(`try { name.Text = Session["u"].ToString(); } catch (NullReferenceException) { ${OUT} }`),
      sharp(`try { int id = (int)Session["u"]; } catch { ${OUT} }`),
      sharp(`switch (Session["role"] as string) { case "a": case "b": break; default: ${OUT} break; }`),
      sharp(`bool fine = false; if (Session["u"] != null) fine = true; if (!fine) ${OUT}`),
      sharp(
        `var who = Who; if (who == null) ${OUT}`,
        'private string Who { get { return (string)Session["u"]; } }',
      ),
      sharp(
        `if (!Fine()) ${OUT}`,
        'bool Fine() { if (Session["u"] == null) { return false; } return true; }',
      ),
      sharp(`if (Request["id"] == null) { Response.Redirect("List.aspx"); return; } ${CHECK}`),
      sharp(`/* " */ var a = @"\\"; var b = '"'; var c = "//"; ${CHECK}`),
    ]));

  it('in Visual Basic, however that is written', () =>
    expectVerdicts('private', [
      basic('If Session("u") Is Nothing Then Response.Redirect("Default.aspx")'),
      basic('IF SESSION("u") IS NOTHING THEN\nRESPONSE.REDIRECT("Default.aspx")\nEND IF'),
      basic('If Session("u") = "" _\n OrElse Session("v") = "" Then _\n Response.Redirect("Default.aspx")'),
      basic(
        'If IsNothing(Session.Item("u")) OrElse\n Session("v") = 0 Then\nServer.Transfer(\n"Default.aspx"\n)\nEnd If',
      ),
      basic('If Not Session("u") Is Nothing Then Bind() Else Response.Redirect("Default.aspx")'),
      basic('If Session("u") IsNot Nothing Then\nBind()\nElseIf Not IsPostBack Then\nResponse.End\nEnd If'),
      basic(
        'Dim a = "it\'s" : If Not Me.User.Identity.IsAuthenticated Then Throw New HttpException(401, "No")',
      ),
      basic(
        'Select Case CStr(Session("role"))\nCase "a", "b"\nBind()\nCase Else\nResponse.Redirect("~/")\nEnd Select',
      ),
      basic(
        'Try\nDim a As String = Session("u").ToString\nCatch ex As Exception\nResponse.Redirect("~/")\nEnd Try',
      ),
      basic(
        'If Not IsPostBack Then\nOn Error Resume Next\nDim q = From a In b\nSelect a\nIf Session("u") = 0 Then Response.End()\nEnd If',
      ),
      { 'A.aspx': '<% If Session("u") = "" Then Response.Redirect("Other.aspx") %>Text', 'A.aspx.cs': '' },
      basic('With Response\nIf Session("u") = Nothing Then .Redirect("~/")\nEnd With'),
      basic(
        'If Not Fine Then Response.Redirect("~/")',
        'Function Fine() As Boolean\nIf Session("u") <> "" Then Fine = True\nEnd Function',
      ),
      basic(
        'If Who Is Nothing Then Response.Redirect("~/")',
        'ReadOnly Property Who As String\nGet\nReturn CType(Session("u"), String)\nEnd Get\nEnd Property',
      ),
      {
        ...basic('Call Gate'),
        'App_Code/M.vb':
          'Module M\nSub Gate()\nIf HttpContext.Current.Session("u") Is Nothing Then HttpContext.Current.Response.Redirect("~/")\nEnd Sub\nEnd Module',
      },
      {
        ...basic('', '', 'Site.Closed(Of String)'),
        'B.vb':
          'Public Class Closed(Of T) : Inherits Page\nProtected Overrides Sub OnInit(e As EventArgs)\nIf Not Request.IsAuthenticated Then Response.Redirect("~/")\nEnd Sub\nEnd Class',
      },
      basic(
        '',
        '<PrincipalPermission(SecurityAction.Demand, Role:="A")> _\nSub Page_Init() Handles MyBase.Init\nEnd Sub',
      ),
      {
        'A.aspx': page(
          '<% If Session("u") Is Nothing Then %><% Response.Redirect("~/") %><% End If %>Text',
        ).replace('C#', 'VB'),
      },
    ]));

  it('wherever the guard is', () => {
    const closed = (head) =>
      sharpClass(`protected override void OnInit(EventArgs e) { base.OnInit(e); ${CHECK} }`, head);
    const nested =
      '<%@ Master MasterPageFile="~/Root.master" %><asp:Content ContentPlaceHolderID="Main" runat="server"><asp:ContentPlaceHolder ID="Main" runat="server" /></asp:Content>';
    const helper = (parameters) =>
      `static class Auth { public static void Go(${parameters}) { Inner(); }\nstatic void Inner() { var c = HttpContext.Current; if (c.Session["u"] == null) c.${OUT} } }`;
    return expectVerdicts('private', [
      inline(script(CHECK)),
      inline(`<% ${CHECK} %>`),
      inline('<% if (Session["u"] == null) { %><script>location.href = "Other.aspx";</script><% } %>Text'),
      { ...inline('<!--#include file="check.inc"-->'), 'check.inc': `<% ${CHECK} %>` },
      {
        'A.aspx': page('', 'Src="code/x.cs" Inherits="X"'),
        'code/x.cs': sharpClass(onLoad(CHECK), 'class X : Page'),
      },
      {
        'A.aspx': page('', 'Inherits="Corp.X, Corp"'),
        'A.aspx.cs': '',
        'lib/x.cs': `namespace Corp;\n${closed('class X : Page')}`,
      },
      { 'A.Part.cs': closed('partial class A') },
      {
        'Site.master': nested,
        'Root.master': master('', '', 'CodeFile="Root.master.cs" Inherits="R"'),
        'Root.master.cs': closed('partial class R : MasterPage'),
      },
      { 'Site.master': master(`<% ${CHECK} %>`) },
      {
        ...sharp('', 'void Page_PreInit() { MasterPageFile = "~/B.master"; }'),
        'B.master': master(script(CHECK)),
      },
      { 'A.aspx': placing('<u:Gate runat="server" />'), 'Gate.ascx': `<%@ Control %>${script(CHECK)}` },
      {
        ...derived('Staff.Base<Order>'),
        'App_Code/Open.cs': 'namespace Open { class Base<T> : Page { } }',
        'App_Code/Staff.cs': `namespace Staff { abstract class Base<T> : Root where T : new() { }\n${closed('class Root : Page')} }`,
      },
      {
        ...derived('B'),
        'B.cs': `class B : Page { public B() { Load += new EventHandler(Gate); } void Gate(object s, EventArgs e) { ${CHECK} } }`,
      },
      {
        ...derived('B', 'protected override bool IsClosed => true;'),
        'B.cs': `class B : Page { protected virtual bool IsClosed { get { return false; } } ${onLoad(`if (IsClosed) { ${CHECK} }`)} }`,
      },
      {
        ...inline(''),
        'A.aspx.cs': '',
        'B.cs': closed('class B : Page'),
        'web.config': '<configuration><system.web><pages pageBaseType="B"/></system.web></configuration>',
      },
      { ...sharp('Auth.Go();'), 'App_Code/Auth.cs': helper('') },
      { ...sharp('this.Go("a", "b");'), 'App_Code/Auth.cs': helper('this Page page, params string[] roles') },
      {
        'A.aspx.cs': sharpClass(
          '',
          '[PrincipalPermission(SecurityAction.Demand, Authenticated = true)] partial class A : Page',
        ),
      },
      GLOBAL(`if (Request.Path.ToLower().EndsWith("/a.aspx")) { ${CHECK} }`),
      {
        ...MODULE('M, App_Code'),
        'M.cs': `class M : IHttpModule { public void Init(HttpApplication app) { app.PostAuthenticateRequest += (s, e) => { if (!((HttpApplication)s).Context.Request.IsAuthenticated) app.Context.${OUT} }; } }`,
      },
    ]);
  });

  it('if its code hides the content', () =>
    expectVerdicts('private', [
      withMarkup(
        `<h1>Pay</h1>${panel('p', 'Salaries')}<p>Please sign in.</p>`,
        'p.Visible = User.IsInRole("A");',
      ),
      withMarkup(panel('p', 'Salaries', 'Visible="false"'), 'if (Session["u"] != null) p.Visible = true;'),
      withMarkup('Salaries', 'if (Session["u"] == null) this.Visible = false;'),
      inline('<% if (Request.IsAuthenticated) { %>Salaries<% } %>'),
      { 'Site.master': master(script('Main.Visible = Request.IsAuthenticated;')) },
    ]));
});

it('holds a page back where it cannot be told', () =>
  expectVerdicts('unsure', [
    derived('Vendor.BasePage'),
    {
      'A.aspx': page('', 'CodeBehind="Gone.aspx.cs" Inherits="Site.Gone"'),
      'A.aspx.cs': '',
      'Login.aspx': page(''),
    },
    { ...derived('B'), 'B.cs': 'class B : C { } class C : B { }' },
    sharp('Vendor.Auth.Require();'),
    sharp(`if (Session["u"] == null) goto away; return; away: ${OUT}`),
    sharp(`if (Store.Find(Session["u"]).Count < 1) ${OUT}`),
    sharp('name.Text = Session["u"].ToString();'),
    sharp(`${'{'.repeat(1_000)}${'}'.repeat(1_000)}`),
    MODULE('Vendor.SsoModule, Vendor'),
  ]));

it('leaves public a page that turns no new visitor away', () =>
  expectVerdicts('public', [
    sharp(`if (Session["u"] != null) ${OUT}`),
    sharp(`if (Request.IsAuthenticated) { ${OUT} } else { Bind(); }`),
    sharp('', `protected void Buy_Click(object sender, EventArgs e) { ${CHECK} }`),
    sharp(`if (IsPostBack) { ${CHECK} }`),
    sharp('if (Session["u"] == null) hello.Text = "Guest"; else hello.Text = Session["u"].ToString();'),
    sharp(`// ${CHECK}\n/* ${CHECK} */ var a = "if (Session[0] == null) Response.End();";`),
    sharp(`if (Request.QueryString["id"] == null) ${OUT}`),
    sharp(`if (Store.Find(Request["id"]) == null) ${OUT}`),
    sharp('if (Request["do"] == "logout") { Session.Abandon(); Response.Redirect("Login.aspx"); }'),
    sharp('Session.Abandon(); Response.Redirect("Login.aspx");'),
    sharp('if (!Request.IsSecureConnection) Response.Redirect("https://example.com/");'),
    sharp('if (Session["seen"] == null) { Session["seen"] = true; Response.Redirect(Request.RawUrl); }'),
    sharp('if (Session["cart"] == null) Session["cart"] = new Cart(); n.Text = Session["cart"].ToString();'),
    sharp('try { hello.Text = Session["u"].ToString(); } catch { hello.Text = "Guest"; }'),
    sharp(
      'if (Session["u"] == null) Response.Write("<a onclick=\\"location.href=\'Login.aspx\'\\">In</a>");',
    ),
    basic('\' If Session("u") Is Nothing Then Response.End()\nREM Response.Redirect("Login.aspx")'),
    basic('If Not Session("u") Is Nothing Then Response.Redirect("Default.aspx")'),
    basic(
      '',
      'Sub Out(s As Object, e As EventArgs) Handles leave.Click\nResponse.Redirect("Login.aspx")\nEnd Sub',
    ),
    {
      'Site.master': master(
        `<asp:LinkButton ID="out" runat="server" Text="Out" />${script('out.Visible = Session["u"] != null;')}`,
      ),
    },
    { 'Site.master': master(script('if (Session["u"] == null) Response.Redirect("~/A.aspx");')) },
    { 'Site.master': master(script(`if (!(Page is A)) { ${CHECK} }`)) },
    withMarkup(`${panel('p', 'Welcome back')}<p>Hi</p>`, 'p.Visible = Request.IsAuthenticated;'),
    {
      'A.aspx': placing(
        '<asp:LoginView runat="server"><LoggedInTemplate><u:Gate runat="server" /></LoggedInTemplate></asp:LoginView>Text',
      ),
      'Gate.ascx': `<%@ Control %>${script(CHECK)}`,
    },
    {
      ...derived('B', 'protected override bool IsClosed => false;'),
      'B.cs': `class B : Page { protected virtual bool IsClosed => true; ${onLoad(`if (IsClosed) { ${CHECK} }`)} }`,
    },
    {
      'Staff/A.aspx': page('', 'CodeFile="A.aspx.cs" Inherits="A"'),
      'Staff/A.aspx.cs': sharpClass(onLoad(CHECK)),
    },
    GLOBAL(`if (Request.Path.StartsWith("/Staff/")) { ${CHECK} }`),
    MODULE('Elmah.ErrorLogModule, Elmah'),
  ]));

it('finds a guard exactly when its test holds for a new visitor, in both languages', async () => {
  const atom = fc.constantFrom(
    ['Session["u"] == null', 'Session("u") Is Nothing', true],
    ['Request.Cookies["u"] != null', 'Request.Cookies("u") IsNot Nothing', false],
    ['User.IsInRole("A")', 'User.IsInRole("A")', false],
    ['User.Identity.Name == ""', 'User.Identity.Name = ""', true],
  );
  const { test } = fc.letrec((tie) => ({
    test: fc.oneof(
      { maxDepth: 3 },
      atom,
      tie('test').map(([c, b, holds]) => [`!(${c})`, `Not (${b})`, !holds]),
      fc
        .tuple(tie('test'), tie('test'))
        .map(([x, y]) => [`(${x[0]} && ${y[0]})`, `(${x[1]} AndAlso ${y[1]})`, x[2] && y[2]]),
      fc
        .tuple(tie('test'), tie('test'))
        .map(([x, y]) => [`(${x[0]} || ${y[0]})`, `(${x[1]} Or ${y[1]})`, x[2] || y[2]]),
    ),
  }));
  const check = ([c, b, holds]) =>
    expectVerdicts(holds ? 'private' : 'public', [
      sharp(`if (${c}) ${OUT}`),
      basic(`If ${b} Then Response.End()`),
    ]);
  await fc.assert(fc.asyncProperty(test, check), { seed: 4, numRuns: 60 });
});

it('comes to a verdict on any code, however broken', async () => {
  const pieces = `if If Then Else End Sub Function Try Catch Select Case class Class For Each Next Dim As New new switch case default : ; , . ( ) { } [ ] < > => = ? " ' $" @" _ \n /* # Session Response.Redirect get Get Property delegate`;
  const code = fc
    .array(fc.constantFrom(...pieces.split(' ')), { maxLength: 60, size: 'max' })
    .map((all) => all.join(' '));
  const check = async (text) => {
    for (const files of [sharp(text, text), basic(text, text)])
      expect(await verdictOn(files)).toMatch(/^(?:public|private|unsure)$/);
  };
  await fc.assert(fc.asyncProperty(code, check), { seed: 4, numRuns: 200 });
});
