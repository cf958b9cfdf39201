import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { temporaryFolder } from '../support/process.js';

const page = (title, content, master = '~/Site.master') =>
  `<%@ Page Title="${title}" Language="C#" MasterPageFile="${master}" %>
<asp:Content ContentPlaceHolderID="Main" runat="server">
${content}
</asp:Content>`;

/** A small Web Forms site, with some of what an import must report. */
export const BAKERY = {
  'Site.master': `<%@ Master Language="C#" %>
<%@ Register TagPrefix="uc" TagName="Hours" Src="~/Controls/Hours.ascx" %>
<!DOCTYPE html>
<html lang="en">
<head runat="server"><title>Bakery</title><link href="~/Styles/site.css" rel="stylesheet" /></head>
<body>
  <header><img src="~/Images/loaf.svg" alt="Bakery" runat="server" /></header>
  <main><asp:ContentPlaceHolder ID="Main" runat="server" /></main>
  <aside><asp:ContentPlaceHolder ID="Aside" runat="server"><uc:Hours runat="server" /></asp:ContentPlaceHolder></aside>
  <footer><%= Basket.Describe() %></footer>
</body>
</html>`,
  'Controls/Hours.ascx': '<%@ Control Language="C#" %>\n<p>Open from seven.</p>',
  'Default.aspx': page('Welcome', '<h1>Fresh every morning</h1>'),
  'About.aspx': page('About us', '<h1>About us</h1>\n<img src="Images/oven.jpg" alt="The oven" />'),
  'Breads.aspx': page(
    'Breads',
    '<h1>Breads</h1>\n<asp:GridView ID="Breads" DataSourceID="Stock" runat="server" />',
  ),
  'Offers.aspx': page('Offers', '<h1>Offers</h1>', '~/Old/Seasonal.master'),
  'Admin/Users.aspx': page('Users', '<h1>Users</h1><p><img src="../Images/loaf.svg" alt="A loaf"></p>'),
  'Admin/web.config':
    '<configuration><system.web><authorization><deny users="?" /></authorization></system.web></configuration>',
  'Styles/site.css': 'h1 { color: rgb(139, 69, 19) }',
  'Images/loaf.svg':
    '<svg xmlns="http://www.w3.org/2000/svg" width="40" height="20"><rect width="40" height="20" rx="9" fill="tan"/></svg>',
};

/** Writes the files into a new folder of this name, and returns its path. Call `cleanUp` afterwards. */
export function folderOf(name, files) {
  const folder = join(temporaryFolder(), name);
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  return folder;
}
