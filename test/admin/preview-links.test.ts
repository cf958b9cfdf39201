import { makeLink } from '../previews/support.js';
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
