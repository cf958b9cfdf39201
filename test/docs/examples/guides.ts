import { choose, section } from '../../admin/page-support.js';
import { dialog, editor, frame, press, publishNow, submit } from '../../admin/studio-support.js';
import { useAdmin } from '../../admin/support.js';
import { halves } from '../../content/media/support.js';
import { example } from '../example.js';

/** The steps that the guides give for the admin, followed in a browser. */
export function guides() {
  describe('on the starter site', () => {
    const admin = useAdmin({ starter: true });

    it('docs/editors/README.md', async () => {
      const tab = await admin.open('editor', '/pages');
      await choose(tab, 'Actions for /news', 'New page below');
      await tab.getByRole('textbox', { name: 'Title' }).fill('Open day');
      await submit(tab, 'Create');
      const text = section(tab, 'text');
      await text.getByRole('button', { name: /^text/ }).click();
      await press(text, 'Add text');
      await tab.locator('[contenteditable]:focus').waitFor();
      await tab.keyboard.insertText('Come and see the crane.');
      await press(text, 'Add an image');
      const picture = { name: 'crane.jpg', mimeType: 'image/jpeg', buffer: await halves().jpeg().toBuffer() };
      await dialog(tab).locator('input[type=file]').setInputFiles(picture);
      await dialog(tab)
        .getByRole('button', { name: /^crane/ })
        .click();
      await text.getByLabel('Alt text').fill('A red crane');
      await tab.getByRole('tab', { name: 'Settings' }).click();
      await tab.getByLabel('Description').fill('All are welcome.');
      await tab.getByText('Draft saved').waitFor();
      await press(tab, 'Publish…');
      await submit(tab, 'Publish now');

      expect(await admin.site.html('/news/open-day')).toMatch(/byline.*see the crane.*alt="A red crane"/s);
      expect(await admin.site.html('/news')).toMatch(/Open day.*All are welcome/s);
    });

    example('docs/designers/README.md#make-a-layout', async (source) => {
      const tab = await admin.open('designer', '/layouts');
      await press(tab, 'New layout');
      await tab.getByRole('textbox', { name: 'Name' }).fill('event');
      await tab.getByRole('combobox', { name: 'Parent' }).selectOption('starter-frame');
      await tab.getByLabel('Make a sample page to preview it on').uncheck();
      await submit(tab, 'Create');
      await editor(tab).press('ControlOrMeta+a');
      await tab.keyboard.insertText(source);
      await tab
        .getByRole('button', { name: /programme/ })
        .first()
        .waitFor();
      await press(tab, 'Make a sample page');
      await frame(tab).getByText('programme').first().waitFor();
      await press(tab, 'Publish…');
      await publishNow(tab);

      await admin.site.page('/regatta', 'event', { programme: '<p>Races</p>' }, { date: '2030-01-31' });
      expect(await admin.site.html('/regatta')).toMatch(/Races.*Thursday, January 31, 2030.*harbour office/s);
    });

    it('docs/designers/README.md#change-a-layout-under-live-pages', async () => {
      const before = await admin.site.html('/the-grid');
      const tab = await admin.open('designer', '/layouts/starter-tiles');
      await tab.getByLabel('Number of placeholders').fill('2');
      await press(tab, 'Publish…');
      await tab
        .getByLabel('Where the content of ContentPlaceHolder3 goes')
        .selectOption('Move to ContentPlaceHolder2');
      await press(tab, 'Publish now');
      await tab.getByRole('link', { name: 'Open the release' }).click();
      expect(await admin.site.html('/the-grid')).not.toBe(before);

      await press(tab, 'Roll back');
      await submit(tab, 'Roll back');
      expect(await admin.site.html('/the-grid')).toBe(before);
    });
  });
}
