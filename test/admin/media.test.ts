import { readFile } from 'node:fs/promises';
import { halves, upload } from '../content/media/support.js';
import { eventually } from '../support/app.js';
import {
  button,
  createArticleLayout,
  expectContents,
  preview,
  section,
  submit,
  textBlock,
} from './page-support.js';
import { expectAccessible, useAdmin } from './support.js';

const admin = useAdmin();

const isLoaded = (image) =>
  eventually(async () => expect(await image.evaluate(({ naturalWidth }) => naturalWidth)).toBeGreaterThan(0));

async function downloadFrom(tab, name) {
  const [download] = await Promise.all([
    tab.waitForEvent('download'),
    tab.getByRole('link', { name }).click(),
  ]);
  return readFile(await download.path());
}

it("fills a second site's library by dropping files, and uses them in a page", async () => {
  const site = await admin.app.newSite();
  await createArticleLayout(site);
  await site.component('card', '{{image props.photo}}', { properties: [{ name: 'photo', type: 'image' }] });
  const card = { type: 'component', name: 'card', properties: {} };
  const page = await site.page('/quay', 'article', { main: ['<p>Read</p>', card] });
  const tab = await admin.open('editor', `/sites/${site.key}/media`);
  const dialog = tab.getByRole('dialog');
  const pick = (name) => dialog.getByRole('button', { name }).click();

  await button(tab, 'New folder').click();
  await tab.getByLabel('Name').last().fill('Harbour');
  await submit(tab, 'Create');
  await button(tab, 'Delete the folder').waitFor();
  const photo = [...(await halves(800, 500).jpeg().toBuffer())];
  const dataTransfer = await tab.evaluateHandle((bytes) => {
    const transfer = new globalThis.DataTransfer();
    transfer.items.add(new File([new Uint8Array(bytes)], 'crane.jpg'));
    transfer.items.add(new File([new Uint8Array(bytes.slice(0, 100))], 'broken.jpg'));
    transfer.items.add(new File(['%PDF-1.7\n'], 'tides.pdf'));
    return transfer;
  }, photo);
  const held = [];
  await tab.route('**/api/media?name=crane*', (route) => held.push(route));
  await tab.getByText('No files here yet').dispatchEvent('drop', { dataTransfer });
  await tab.getByRole('progressbar', { name: 'Uploading crane.jpg' }).waitFor({ state: 'attached' });
  await eventually(() => held[0].continue());
  await tab.getByRole('alert').getByText('damaged').waitFor();
  await tab.getByRole('button', { name: /^tides\.pdf/ }).waitFor();
  await isLoaded(tab.getByRole('list', { name: 'Files' }).locator('img'));
  await expectAccessible(tab);

  await tab.getByRole('button', { name: /^crane\.jpg/ }).click();
  await dialog.getByLabel('Alt text').fill('A red crane');
  await dialog.getByRole('button', { name: /^Focal point/ }).press('ArrowLeft');
  await expectAccessible(tab);
  await submit(tab, 'Save');
  const [tides, crane] = await site.all('/api/media?folder=Harbour');
  expect(crane).toMatchObject({ alt: 'A red crane', focalPoint: { x: 45, y: 50 } });

  await tab.goto(`${admin.app.origin}/admin/sites/${site.key}/pages/${page.id}`);
  const main = section(tab, 'main');
  await main.getByRole('button', { name: /^main/ }).click();
  const fromLibrary = async (opener, name) => {
    await button(main, opener).click();
    await pick('Harbour');
    await pick(name);
  };
  await button(main, 'Add an image').click();
  await dialog.getByRole('searchbox').press('Escape');
  await textBlock(tab, 'main').click();
  await fromLibrary('Image or file', /^crane/);
  await fromLibrary('Image or file', /^tides/);
  await fromLibrary('Choose', /^crane/);
  await fromLibrary('Add an image', /^crane/);
  await main.getByLabel('Caption').fill('At dawn');
  await expectContents(site, page.id, {
    main: [
      {
        type: 'html',
        html: `<p>Read<img src="${crane.permalink}"><a href="${tides.permalink}">tides.pdf</a></p>`,
      },
      { ...card, properties: { photo: crane.id } },
      { type: 'image', media: crane.id, caption: 'At dawn' },
    ],
  });
  await isLoaded(textBlock(tab, 'main').locator('img[src]'));
  await preview(tab).getByText('At dawn').scrollIntoViewIfNeeded();
  await isLoaded(preview(tab).locator('figure img'));
  await button(tab, 'Publish…').click();
  await button(dialog, 'Show what differs from the live page').click();
  await dialog.locator('ins', { hasText: 'photo: crane.jpg' }).waitFor();
  await dialog.locator('ins', { hasText: /crane\.jpg\s+At dawn/ }).waitFor();

  await tab.goto(`${admin.app.origin}/admin/sites/${site.key}/media?file=${crane.id}`);
  await dialog.getByRole('link', { name: '/quay' }).waitFor();
  expect(await downloadFrom(tab, 'Download the original')).toEqual(Buffer.from(photo));
  await button(dialog, 'Move to the trash').click();
  await dialog.getByRole('alert').getByText('is used by "/quay"').waitFor();

  const spare = await upload(site, 'spare.txt', 'Old');
  await tab.goto(`${admin.app.origin}/admin/sites/${site.key}/media?file=${spare.id}`);
  tab.once('dialog', (question) => question.accept());
  await dialog
    .locator('input[type=file]')
    .setInputFiles({ name: 'new.txt', mimeType: 'text/plain', buffer: Buffer.from('Newer') });
  await dialog.getByText('5 bytes').waitFor();
  expect(String(await downloadFrom(tab, 'Download: spare.txt, revision 1'))).toBe('Old');
  await submit(tab, 'Move to the trash');
  await button(tab, 'Deleted files').click();
  await tab.getByRole('button', { name: /^spare\.txt/ }).click();
  await button(dialog, 'Restore').waitFor();
  await submit(tab, 'Restore');
  expect((await site.visit(spare.permalink)).text).toBe('Newer');
}, 120_000);

it('runs no script of an uploaded SVG or HTML file that is opened', async () => {
  const script = '<script>document.documentElement.setAttribute("data-ran", "yes")</script>';
  const svg = await upload(admin.site, 'a.svg', `<svg xmlns="http://www.w3.org/2000/svg">${script}</svg>`);
  const html = await upload(admin.site, 'a.html', `<!doctype html>${script}`);
  // The browser logs the script that it refuses, so this tab is not among those that must log nothing.
  const tab = await (await admin.open(null)).context().browser().newPage();

  await tab.goto(admin.app.origin + svg.permalink);
  expect(await tab.content()).toMatch(/<svg xmlns="[^"]+"><script>/);
  expect(await tab.evaluate(() => globalThis.origin)).toBe('null');
  await expect(tab.goto(admin.app.origin + html.permalink)).rejects.toThrow(
    /Download is starting|ERR_ABORTED/,
  );
  await tab.close();
});
