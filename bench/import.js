// How long a Web Forms site takes to import and publish, at a size and at ten times that, and what visitors notice.
import assert from 'node:assert/strict';
import { buffer } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { ZipFile } from 'yazl';
import { peakMegabytes, percentile, rounded, verdict } from './support.js';

const SIZES = [100, 1_000];
const TARGET_SECONDS = 30;

const MASTER = `<%@ Master Language="C#" %><%@ Register TagPrefix="uc" TagName="Footer" Src="~/Footer.ascx" %>
<!DOCTYPE html><html><head runat="server"><title></title><link rel="stylesheet" href="site.css" /></head>
<body><form runat="server"><a runat="server" href="~/">Harbour</a><asp:ContentPlaceHolder ID="Body" runat="server" />
<uc:Footer ID="Footer" runat="server" /></form></body></html>`;

const SECTION = `<%@ Master Language="C#" MasterPageFile="~/Site.master" %>
<asp:Content ContentPlaceHolderID="Body" runat="server"><main><asp:ContentPlaceHolder ID="Main" runat="server" /></main></asp:Content>`;

/** About 8 KB, with text, controls, code and an image of its own. */
const pageOf = (number) => `<%@ Page Title="Page ${number}" Language="C#" MasterPageFile="~/Section.master" %>
<asp:Content ContentPlaceHolderID="Main" runat="server"><div class="story"><h1>Page ${number}</h1>
${Array.from({ length: 40 }, (_, line) => `<p>Ferry ${number} leaves the <b>north pier</b> at ${line} past each hour, <a href="../${line}/p${line}.aspx">weather permitting</a>, and calls at both islands on the way out.</p>`).join('\n')}
<asp:Image runat="server" ImageUrl="~/images/${number}.gif" /><%= Fare(${number}) %></div>
${Array.from({ length: 5 }, (_, field) => `<asp:Label ID="L${field}" runat="server" Text="Name" /><asp:TextBox ID="T${field}" runat="server" />`).join('\n')}
<asp:GridView runat="server" /><asp:Button runat="server" Text="Book" OnClick="Book" /></asp:Content>`;

export async function benchImport(lab) {
  const rows = [];
  for (const pages of SIZES) rows.push(await measure(lab, pages));
  console.log('\nImporting and publishing a site, on a server that has just started.');
  console.table(rows);
  const [small, large] = rows;
  const ratio = rounded(large.seconds / small.seconds, 1);
  verdict('Ten times the pages, at most ten times as long', `${ratio} times`, ratio <= 10);
  verdict(`1,000 pages in under ${TARGET_SECONDS} s`, `${large.seconds} s`, large.seconds < TARGET_SECONDS);
}

async function measure(lab, pages) {
  const { api, origin, pid, close } = await lab.masterpage((await lab.database(`import_${pages}`)).url);
  await api('POST', '/api/layouts', { name: 'other', publish: true });
  await api('POST', '/api/pages', { path: '/visited', title: '', layout: 'other', publish: true });
  const zip = await zipOf(pages);
  const waits = [];
  const timed = async () => {
    const start = performance.now();
    let report;
    const running = api('POST', '/api/imports?publish=true&wait=true', zip).then(
      (answer) => (report = answer),
    );
    while (report === undefined) {
      const asked = performance.now();
      await (await fetch(`${origin}/visited`)).text();
      waits.push(performance.now() - asked);
      await Promise.race([running, delay(20)]);
    }
    assert.equal(report.problemCounts.error, 0);
    return rounded((performance.now() - start) / 1_000, 1);
  };
  const [seconds, again] = [await timed(), await timed()];
  assert.match(await (await fetch(`${origin}/7/p7.aspx`)).text(), /Ferry 7 leaves/);
  const megabytes = Math.round(peakMegabytes(pid));
  await close();
  return { pages, seconds, again, megabytes, 'visits, p99 ms': Math.round(percentile(waits, 0.99)) };
}

function zipOf(pages) {
  const zip = new ZipFile();
  const add = (path, content) => zip.addBuffer(Buffer.from(content), path);
  add('Site.master', MASTER);
  add('Section.master', SECTION);
  add('Footer.ascx', '<%@ Control %><footer><%= DateTime.Now.Year %></footer>');
  add('site.css', 'body { margin: 0 }');
  for (let number = 0; number < pages; number++) {
    add(`${number % 50}/p${number}.aspx`, pageOf(number));
    add(`images/${number}.gif`, String(number).repeat(5_000));
  }
  zip.end();
  return buffer(zip.outputStream);
}
