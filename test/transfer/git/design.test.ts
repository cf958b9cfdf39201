import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { halves } from '../../content/media/support.js';
import { eventually, slots } from '../../support/app.js';
import { cleanUp } from '../../support/process.js';
import { master, page, zipOf } from '../import/support.js';
import { configure, FIELDS, FONT, furnish, putFile, useTwoServers } from './staging.js';
import { Checkout } from './support.js';

const { staging, production } = useTwoServers();
afterEach(cleanUp);

const MENU = 'menus/main.yaml';
const link = (label) => ({ label, url: `https://example.com/${label}` });
const setMenu = (site, labels, query = '') =>
  site.ok('patch', `/api/menus/main${query}`, { items: labels.map(link) });
const labelsOn = async (site, query = '') =>
  (await site.get(`/api/menus/main${query}`)).items.map(({ label }) => label);
const designIn = (folder) => ({ ...folder.files(), 'masterpage.json': '', 'masterpage.lock': '' });

async function withMenu(site = staging.site) {
  await site.ok('post', '/api/menus', { name: 'main', items: ['a', 'b', 'c'].map(link) });
  return Checkout.of(site);
}

describe('a whole design', () => {
  it('is pulled as readable files, without what nothing uses or what belongs to one server', async () => {
    const { logo } = await furnish(staging.site);
    const folder = await Checkout.of(staging.site);
    const image = `media/logo.${logo.id}.jpg`;

    expect(designIn(folder)).toEqual({
      'assets/dark.css': expect.any(String),
      'components/brand.hbs': expect.stringContaining(logo.id),
      'components/unused.hbs': 'x',
      'layouts/site.hbs': expect.any(String),
      'files/fonts/text.woff2': FONT.toString(),
      'forms/contact.yaml':
        'fields:\n  - key: email\n    type: email\n    label: Email\n    required: true\nsubmitLabel: Send\n' +
        'successMessage: Thank you. We have received your form.\nsuccessPage: /thanks\n',
      [image]: expect.any(String),
      [`${image}.meta.yaml`]: 'alt: Our logo\n',
      [MENU]:
        'items:\n  - page: /about\n    children:\n      - label: Thank you\n        page: /thanks\n' +
        '  - label: Mail\n    url: mailto:a@example.com\n',
      'settings/site.yaml':
        'locales:\n  - en\n  - fr\ndefaultLocale: en\nfallbacks: {}\ntimeZone: UTC\nsettings:\n  tagline: By the sea\n',
      'strings/fr.yaml': 'Bye: Salut\nWelcome: Bienvenue\n',
      'themes/dark.yaml': 'stylesheets:\n  - asset:dark.css\n',
      'masterpage.json': '',
      'masterpage.lock': '',
    });
    expect(readFileSync(join(folder.root, 'files/fonts/text.woff2'))).toEqual(FONT);
    expect(await folder.push()).toMatchObject({ files: [], release: null, warnings: [] });
    expect((await folder.pull()).files).toEqual({});
  });

  it.each([
    ['another server', () => production.site],
    ['another site of the same server', () => staging.app.newSite()],
  ])('arrives on %s as one release, which a rollback undoes', async (_, targetOf) => {
    await furnish(staging.site);
    const [target, folder] = [await targetOf(), await Checkout.of(staging.site)];
    const before = await target.all('/api/releases');

    const rehearsed = await folder.to(target).push({ dryRun: true });
    expect(rehearsed.impact).toMatchObject({ brokenPages: 0, problems: [] });
    expect(await target.all('/api/menus')).toEqual([]);
    const { release, warnings } = await folder.to(target).push();

    expect(await target.all('/api/releases')).toHaveLength(before.length + 1);
    expect(warnings).toEqual([
      expect.stringContaining('no page "/thanks"'),
      expect.stringContaining('mails nobody'),
    ]);
    expect(await target.get('/api/forms/contact')).toMatchObject({ recipients: [], retentionDays: null });
    expect(await target.get(`/api/sites/${target.key}`)).toMatchObject({
      robots: '',
      origin: null,
      hosts: [target.host],
    });
    const thanks = await target.page('/thanks', 'site', {}, { locale: 'fr' });
    const html = await target.html('/thanks');
    expect(html).toMatch(/alt="Our logo".*By the seaBienvenue<a href="mailto/);
    expect((await target.visit(/ src="([^"]+)"/.exec(html)[1])).headers['content-type']).toBe('image/jpeg');
    expect((await target.visit('/fonts/text.woff2')).headers['content-length']).toBe(String(FONT.length));

    const about = await target.page('/about', 'site', {}, { title: 'About' });
    await eventually(async () =>
      expect(await target.html('/thanks')).toContain('<a href="/about">About</a>'),
    );
    const again = await folder.to(target).push();
    expect(again.files).toEqual([{ file: 'forms/contact.yaml', action: 'update' }]);
    expect((await folder.to(target).diff()).files).toEqual([]);
    const withoutImages = (files) =>
      Object.entries(files).map(([path, text]) => (path.endsWith('.jpg') ? path : [path, text]));
    expect(withoutImages(designIn(await Checkout.of(target)))).toEqual(withoutImages(designIn(folder)));

    await target.ok('post', `/api/releases/${again.release.id}/rollback`, {});
    for (const { id } of [thanks, about]) await target.ok('delete', `/api/pages/${id}`);
    await target.ok('post', `/api/releases/${release.id}/rollback`, {});
    expect(await target.all('/api/menus')).toEqual([]);
    expect((await target.visit('/fonts/text.woff2')).status).toBe(404);
    expect((await target.get(`/api/sites/${target.key}`)).locales).toEqual(['en']);
  });

  it("leaves a form's recipients, live or waiting, and the values of settings as the server has them", async () => {
    const { site } = staging;
    await site.ok('post', '/api/forms', { name: 'contact', fields: FIELDS, recipients: ['a@example.com'] });
    await configure(site, { settings: { key: 'theirs' } });
    const folder = await Checkout.of(site);
    await site.ok('patch', '/api/forms/contact?draft=true', { recipients: ['b@example.com'] });

    await folder
      .edit('forms/contact.yaml', 'Send', 'Go')
      .edit('settings/site.yaml', 'theirs', 'ours\n  other: new')
      .push();

    expect(await site.get('/api/forms/contact')).toMatchObject({
      submitLabel: 'Go',
      recipients: ['a@example.com'],
    });
    expect(await site.get('/api/forms/contact?draft=true')).toMatchObject({
      submitLabel: 'Go',
      recipients: ['b@example.com'],
    });
    expect((await site.get(`/api/sites/${site.key}`)).settings).toEqual({ key: 'theirs', other: 'new' });
  });
});

describe('a file of a data kind', () => {
  it('conflicts with an edit on the server, and is merged by a pull', async () => {
    const folder = (await withMenu()).edit(MENU, 'label: a', 'label: ours');
    await setMenu(staging.site, ['a', 'b', 'x']);
    await setMenu(staging.site, ['a', 'b', 'theirs']);

    expect((await folder.refusal()).conflicts).toMatchObject([{ file: MENU, change: 'published' }]);
    expect((await folder.diff()).files).toMatchObject([
      { changedIn: 'both', patch: expect.stringContaining('+  - label: ours') },
    ]);
    expect((await folder.pull()).files).toEqual({ [MENU]: 'merged' });
    await folder.push();
    expect(await labelsOn(staging.site)).toEqual(['ours', 'b', 'theirs']);
  });

  it("neither undoes an editor's change nor is held up by it, and does not replace a draft", async () => {
    const folder = await withMenu();
    await setMenu(staging.site, ['theirs']);

    const { files, warnings } = await folder.write({ 'components/card.hbs': 'x' }).push();

    expect([files, warnings]).toMatchObject([
      [{ file: 'components/card.hbs' }],
      [expect.stringContaining(MENU)],
    ]);
    expect(await labelsOn(staging.site)).toEqual(['theirs']);
    await folder.pull();
    await setMenu(staging.site, ['waiting'], '?draft=true');
    expect((await folder.edit(MENU, 'theirs', 'ours').refusal()).conflicts).toMatchObject([
      { change: 'draft' },
    ]);
  });

  it('is saved as a draft by a watch, deleted by a push, and refused with its line', async () => {
    const folder = await withMenu();
    const watch = folder.edit(MENU, 'label: a', 'label: watched').watch();
    await eventually(() => expect(watch.events).toContainEqual({ event: 'saved', file: MENU }));
    await watch.stop();
    expect([(await labelsOn(staging.site))[0], (await labelsOn(staging.site, '?draft=true'))[0]]).toEqual([
      'a',
      'watched',
    ]);

    const { problems } = await folder.edit(MENU, 'label: b', 'lable: b').refusal();
    expect(problems).toMatchObject([{ file: MENU, line: 4, code: 'invalid-yaml' }]);
    await folder.write({ [MENU]: null }).push();
    expect(await staging.site.all('/api/menus')).toEqual([]);
  });

  it('holds all the strings of a locale, of which a push changes only those that differ', async () => {
    const translate = (strings) => staging.site.ok('post', '/api/strings', { locale: 'en', strings });
    await translate({ a: '1', b: '2', c: '3', d: '4', e: '5' });
    const folder = (await Checkout.of(staging.site)).edit('strings/en.yaml', 'a: "1"\nb: "2"\n', 'a: one\n');
    await translate({ e: null, f: '6' });

    expect((await folder.pull()).files).toEqual({ 'strings/en.yaml': 'merged' });
    const { release } = await folder.push();

    expect((await Checkout.of(staging.site)).read('strings/en.yaml')).toBe(
      'a: one\nc: "3"\nd: "4"\nf: "6"\n',
    );
    expect((await staging.site.get(`/api/releases/${release.id}`)).items).toHaveLength(2);
  });
});

describe('fonts and images', () => {
  it('are pushed once when a developer adds them, though the server cleans an image', async () => {
    const folder = await Checkout.of(staging.site);
    const photo = await halves()
      .withExif({ IFD0: { Artist: 'Someone' } })
      .jpeg()
      .toBuffer();
    folder.write({ 'files/fonts/new.woff2': FONT, 'media/photo.jpg': photo });

    expect((await folder.push()).files).toHaveLength(2);

    expect(await staging.site.all('/api/media')).toMatchObject([{ name: 'photo.jpg', width: 400 }]);
    expect(await folder.push()).toMatchObject({ files: [], warnings: [] });
    expect((await folder.pull()).files).toEqual({});
    expect((await Checkout.of(staging.site)).files()).toHaveProperty(['files/fonts/new.woff2']);
  });

  it('include those that an imported stylesheet names by a relative URL, and its old address', async () => {
    const zip = await zipOf({
      'Site.master': master().replace('</head>', '<link rel="stylesheet" href="/css/site.css" /></head>'),
      'Default.aspx': page('Imported'),
      'css/site.css': '@font-face { src: url(../fonts/text.woff2) }',
      'fonts/text.woff2': FONT,
    });
    await staging.site.ok('post', '/api/imports?wait=true&publish=true', zip, {
      'Content-Type': 'application/zip',
    });

    await (await Checkout.of(staging.site)).to(production.site).push();

    for (const path of ['/css/site.css', '/fonts/text.woff2'])
      expect([path, (await production.site.visit(path)).status]).toEqual([path, 200]);
  });

  it("follow the server's, and keep the folder's bytes where both sides have replaced them", async () => {
    const folder = (await Checkout.of(staging.site)).write({ 'files/a.txt': 'one' });
    await folder.push();
    await putFile(staging.site, '/a.txt', Buffer.from('two'));
    expect([(await folder.pull()).files, folder.read('files/a.txt')]).toEqual([
      { 'files/a.txt': 'updated' },
      'two',
    ]);

    await putFile(staging.site, '/a.txt', Buffer.from('theirs'));
    expect((await folder.write({ 'files/a.txt': 'ours' }).refusal()).conflicts).toHaveLength(1);
    expect([(await folder.pull()).files, folder.read('files/a.txt')]).toEqual([
      { 'files/a.txt': 'conflict-replaced' },
      'ours',
    ]);
  });

  it("are refused without their upload, or with another file's", async () => {
    const { site } = staging;
    const headers = { 'Content-Type': 'application/octet-stream' };
    const { upload } = await site.ok(
      'post',
      '/api/pushes/bytes?type=file&name=a.txt',
      Buffer.from('a'),
      headers,
    );
    const change = { type: 'file', name: 'b.txt', content: { sha256: '0'.repeat(64) } };

    for (const one of [change, { ...change, upload }])
      expect(
        await site.refused('post', '/api/pushes', { mode: 'publish', folder: '', changes: [one] }),
      ).toMatchObject({
        code: 'invalid-request',
        detail: expect.stringMatching(/upload/),
      });
  });
});

describe('a folder of format 1', () => {
  async function oldFolder() {
    await staging.site.layout('site', slots('main'));
    const folder = (await Checkout.of(staging.site)).edit('masterpage.json', '"format": 2', '"format": 1');
    await staging.site.ok('post', '/api/menus', { name: 'main', items: [link('a')] });
    return folder;
  }

  it('deletes no menu, and gets the rest of the design with its next pull', async () => {
    const folder = await oldFolder();

    expect((await folder.edit('layouts/site.hbs', '[', '![').push()).files).toHaveLength(1);
    expect(await labelsOn(staging.site)).toEqual(['a']);
    expect((await folder.pull()).files).toEqual({ [MENU]: 'added' });
    expect(JSON.parse(folder.read('masterpage.json')).format).toBe(2);
  });

  it('never publishes subfolders that its authors made for something else', async () => {
    const folder = (await oldFolder()).write({ 'files/contract.pdf': 'private' });

    expect((await folder.pull()).warnings).toEqual([expect.stringContaining('files/contract.pdf')]);
    expect((await folder.push()).files).toEqual([]);
    expect((await staging.site.visit('/contract.pdf')).status).toBe(404);
  });
});
