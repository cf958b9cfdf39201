import { readFileSync } from 'node:fs';
import { eventually } from '../support/app.js';
import { cleanUp } from '../support/process.js';
import { importSite, zipOf } from '../transfer/import/support.js';
import { BAKERY, folderOf } from './old-site.js';
import { button, preview, section, submit, textBlock } from './page-support.js';
import { expectAccessible, fetchRouted, useAdmin } from './support.js';

const admin = useAdmin();
afterAll(cleanUp);

async function pick(tab, open, files) {
  const [chooser] = await Promise.all([tab.waitForEvent('filechooser'), open()]);
  await chooser.setFiles(files);
}
const heading = (tab, name) => tab.getByRole('heading', { name }).waitFor();
const link = (tab, name) => tab.getByRole('link', { name, exact: true });

it('tries a folder, takes a master, imports drafts, shows them, publishes and rolls back', async () => {
  const site = await admin.app.newSite();
  const tab = await admin.open('designer', `/sites/${site.key}/imports`);
  const notZip = {
    name: 'old.zip',
    mimeType: 'application/zip',
    buffer: (await zipOf(BAKERY)).subarray(0, 99),
  };
  await pick(tab, () => button(tab, 'Choose a zip').click(), notZip);
  await tab.getByRole('alert').getByText('not a whole zip file').waitFor();

  const folder = folderOf('Bakery', BAKERY);
  await pick(tab, () => button(tab, 'Choose a folder').click(), folder);
  await heading(tab, 'Nothing has changed yet');
  await tab.getByText('Offers.aspx:1').waitFor();
  await expectAccessible(tab);
  expect(await site.all('/api/pages')).toEqual([]);

  await tab.getByLabel('Master', { exact: true }).selectOption('Site.master');
  expect(await button(tab, 'Import as drafts').isDisabled()).toBe(true);
  await button(tab, 'New dry run').click();
  await tab.getByText('Errors 0').waitFor();
  await button(tab, 'Import as drafts').click();
  await heading(tab, 'It is saved as drafts');
  expect((await site.visit('/Offers.aspx')).status).toBe(404);

  await tab.getByRole('searchbox').fill('site.master');
  await tab.waitForURL(/q=site.master/);
  await link(tab, 'Open the layout Site').click();
  await tab.locator('.cm-activeLine', { hasText: 'Not imported (Site.master, line 10)' }).waitFor();
  await tab.goBack();
  await tab.getByRole('tab', { name: 'Held back' }).click();
  await link(tab, '/Admin/Users.aspx').click();
  const title = preview(tab).getByRole('heading', { name: 'Users' });
  expect(await title.evaluate((element) => globalThis.getComputedStyle(element).color)).toBe(
    'rgb(139, 69, 19)',
  );
  await button(section(tab, 'Main'), /^Main/).click();
  const image = textBlock(tab, 'Main').getByRole('img', { name: 'A loaf' });
  await eventually(async () => expect(await image.evaluate(({ naturalWidth }) => naturalWidth)).toBe(40));
  await tab.goBack();

  await button(tab, 'Publish now').click();
  await submit(tab, 'Publish');
  await heading(tab, 'It is live');
  expect((await site.visit('/Offers.aspx')).text).toContain('<h1>Offers</h1>');
  await button(tab, 'Roll back').click();
  await submit(tab, 'Roll back');
  await tab.getByRole('row', { name: 'loaf' }).getByText('Taken off the site').first().waitFor();
  expect((await site.visit('/Offers.aspx')).status).toBe(404);
});

it('uploads, replaces, downloads, unpublishes and deletes files, and brings one back', async () => {
  const { site } = admin;
  await importSite(site, BAKERY);
  const tab = await admin.open('designer', '/files');
  const text = (content) => ({ name: 'menu #1.txt', mimeType: 'text/plain', buffer: Buffer.from(content) });
  const address = '/docs/menu%20%231.txt';
  const act = async (name) => {
    await tab.getByRole('button', { name: 'Actions for /docs/' }).click();
    await tab.getByRole('menuitem', { name }).click();
  };
  await link(tab, 'Edit the stylesheet').waitFor();
  await pick(tab, () => button(tab, 'Upload').click(), text('Rye'));
  await tab.getByLabel('Folder').fill('docs/');
  await submit(tab, 'Upload');
  await pick(tab, () => act('Replace'), text('Spelt'));
  await tab.getByText('was replaced').waitFor();
  expect((await site.visit(address)).text).toBe('Spelt');
  await expectAccessible(tab);

  await act('Unpublish');
  await submit(tab, 'Unpublish');
  expect((await site.visit(address)).status).toBe(404);
  await tab.getByRole('radiogroup').getByText('Unpublished').click();
  await tab.getByText('/Images/loaf.svg').waitFor({ state: 'detached' });
  const [download] = await Promise.all([tab.waitForEvent('download'), act('Download')]);
  expect(readFileSync(await download.path(), 'utf8')).toBe('Spelt');

  await act('Delete');
  await submit(tab, 'Delete');
  await tab.getByText('No file matches').waitFor();
  await link(tab, 'Trash').click();
  await button(tab, /^Restore /).click();
  await tab.getByText('is back as a draft').waitFor();
  expect(await site.all('/api/files?published=false')).toHaveLength(1);
});

it('offers to open the default site only when an address for it is known', async () => {
  const { id } = await importSite(admin.site, BAKERY);
  const tab = await admin.open('administrator', `/imports/${id}`);
  expect(await link(tab, 'Open the site').getAttribute('href')).toMatch(/^http:\/\/localhost:/);

  // As a browser on another machine gets the admin's page.
  await tab.route(tab.url(), async (route) => {
    const response = await fetchRouted(route);
    const body = (await response.text()).replace(/(?<=name="local-site" content=")[^"]+/, '');
    await route.fulfill({ response, body });
  });
  await tab.reload();
  expect(await link(tab, 'Give the site a host name').getAttribute('href')).toMatch(/\/settings$/);
  expect(await link(tab, 'Open the site').count()).toBe(0);
});
