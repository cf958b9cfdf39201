import { addFile, folderIn, makeLink } from '../changes/previews/support.js';
import { eventually } from '../support/app.js';
import { query } from '../support/database.js';
import { button, createArticleLayout, preview, textBlock } from './page-support.js';
import { expectAccessible, useAdmin } from './support.js';

const admin = useAdmin();

let page;
beforeEach(async () => {
  await createArticleLayout(admin.site);
  page = await admin.site.page(
    '/tides',
    'article',
    { main: '<p>High</p>' },
    { title: 'Tides', publish: false },
  );
});

const statusOf = async (address) => (await admin.site.visit(address)).status;
const revokeButtons = (tab) => tab.getByRole('button', { name: /^Revoke the link/ });

it("makes and revokes links in a page's dialog, and lists all of a site's", async () => {
  const earlier = await makeLink(admin.site, admin.site, { page: page.id, drafts: 'all' });
  const tab = await admin.open('editor', `/pages/${page.id}`);

  await button(tab, 'Preview link').click();
  await revokeButtons(tab).waitFor();
  await button(tab, 'Make a link').click();
  const { pathname, search } = new URL(await tab.getByRole('textbox', { name: 'Link' }).inputValue());
  await revokeButtons(tab).nth(1).waitFor();
  await expectAccessible(tab);
  expect(await statusOf(pathname + search)).toBe(200);
  await revokeButtons(tab).first().click();
  await button(tab, 'Make a link').waitFor();
  expect([await statusOf(pathname + search), await statusOf(earlier.address)]).toEqual([410, 200]);

  await tab.goto(`${admin.app.adminOrigin}/admin/previews`);
  await tab.getByRole('row', { name: /Tides.*Admin token.*All drafts/ }).waitFor();
  await expectAccessible(tab);
  await revokeButtons(tab).click();
  await tab.getByText('No draft is being shared').waitFor();
  expect(await statusOf(earlier.address)).toBe(410);
});

it('ends the link of each frame once it has been replaced or closed', async () => {
  const links = async () =>
    (await query(admin.app.databaseUrl, "SELECT FROM preview_links WHERE purpose <> 'library'")).length;
  const tab = await admin.open('editor', `/pages/${page.id}`);
  await preview(tab).getByText('High').waitFor();
  const first = await tab.locator('iframe[data-shown]').getAttribute('src');

  await button(tab, 'Text High').click();
  await textBlock(tab, 'main').fill('Low');
  await preview(tab).getByText('Low').waitFor();

  await eventually(async () => expect(await statusOf(first)).toBe(410));
  const last = await tab.locator('iframe[data-shown]').getAttribute('src');
  await tab.goto('about:blank');
  await eventually(async () => expect([await statusOf(last), await links()]).toEqual([410, 0]));
});

it("loads a stylesheet's own imports on the admin's host, where a site's documents get no origin", async () => {
  const { site } = admin;
  const telling =
    '<script xmlns="http://www.w3.org/1999/xhtml">document.documentElement.id = origin</script>';
  await addFile(site, '/css/colours.css', 'p { color: rgb(1, 2, 3) }', { published: false });
  await site.ok('post', '/api/assets', { name: 'site.css', source: '@import "/css/colours.css";' });
  await site.ok('patch', '/api/layouts/article', {
    source: '<link rel="stylesheet" href="{{asset "site.css"}}">{{placeholder "main"}}',
  });
  const { address } = await makeLink(site, site, { page: page.id, drafts: 'all' });
  const tab = await admin.open('administrator');

  await tab.goto(admin.app.adminOrigin + address);
  expect(await tab.getByText('High').evaluate((text) => globalThis.getComputedStyle(text).color)).toBe(
    'rgb(1, 2, 3)',
  );

  const folder = folderIn(await tab.content());
  for (const path of ['/a.html', '/a.xhtml', '/a.xml', '/a.svg']) {
    await addFile(site, path, telling);
    await tab.goto(`${admin.app.adminOrigin}${folder}files${path}`);
    expect([path, await tab.evaluate('document.documentElement.id')]).toEqual([path, 'null']);
  }
});
