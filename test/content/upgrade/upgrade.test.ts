// 0.1.0.sql is what a 0.1.0 server stored for four sites. Each imported and published oldSite(1), and then:
// - twice: imported and published oldSite(2);
// - edited: changed the menu, removed the translation, replaced the logo, published the private file and added a redirect;
// - waiting: imported oldSite(2) as drafts, and then changed the translation;
// - undone: rolled the import back.
import { readFileSync } from 'node:fs';
import { loadDump } from '../../promises/dump.js';
import { Client, startApp } from '../../support/app.js';
import { createEmptyDatabase, query } from '../../support/database.js';
import { migrate } from '../../transfer/backup/support.js';
import { importSite, placesOf } from '../../transfer/import/support.js';
import { oldSite } from './old-site.js';

const STORED = `SELECT id, version FROM menus UNION ALL SELECT id, version FROM redirects
  UNION ALL SELECT id, version FROM site_files`;
let app, database, stored;

beforeAll(async () => {
  database = await createEmptyDatabase();
  await loadDump(database.url, readFileSync(new URL('0.1.0.sql', import.meta.url), 'utf8'), 'public');
  stored = await query(database.url, STORED);
  await migrate(database.url);
  app = await startApp({ databaseUrl: database.url });
});
afterAll(() => app?.close().then(database.drop));

async function open(key) {
  const site = new Client(app.origin, { key, host: `${key}.test` });
  return { site, imports: (await site.all('/api/imports')).toReversed() };
}

async function liveOn(site) {
  const visit = async (path) => {
    const { status, text } = await site.visit(path);
    return status === 200 ? text : status;
  };
  return {
    home: (await site.visit('/')).status,
    logo: await visit('/logo.gif'),
    list: await visit('/members/list.pdf'),
    menu: (await site.all('/api/menus'))[0]?.items[0].label,
    hello: (await site.all('/api/strings')).find(({ source }) => source === 'Hello')?.translations.de,
    theme: (await site.get('/api/themes/Sea')).stylesheets.join(),
  };
}

const edition = (number) => ({
  home: 200,
  logo: `logo ${number}`,
  list: 404,
  menu: `Home ${number}`,
  hello: `Moin ${number}`,
  theme: `~/App_Themes/Sea/${number}.css`,
});
const NOTHING = { home: 404, logo: 404, list: 404, menu: undefined, hello: undefined };
const changesIn = (report) => placesOf(report).filter((place) => place.startsWith('changed-since-import'));

it('keeps the id and the version of every menu, redirect and file', async () => {
  expect(stored.length).toBeGreaterThan(15);
  expect(await query(database.url, 'SELECT id, version FROM items')).toEqual(expect.arrayContaining(stored));
});

it("knows an old import's work, has its history, and rolls it back", async () => {
  const { site, imports } = await open('twice');
  expect(await liveOn(site)).toEqual(edition(2));
  const again = await importSite(site, oldSite(2));
  expect([again.release, changesIn(again)]).toEqual([null, []]);
  expect((await site.get('/api/menus/sitemap/revisions/1')).items[0].label).toBe('Home 1');

  await site.ok('post', `/api/releases/${imports[1].release}/rollback`);
  expect(await liveOn(site)).toEqual(edition(1));
  await site.ok('post', `/api/releases/${imports[0].release}/rollback`);
  expect(await liveOn(site)).toMatchObject(NOTHING);

  expect(changesIn(await importSite(site, oldSite(3)))).toEqual([]);
  expect(await liveOn(site)).toEqual(edition(3));
});

it('keeps what people changed from a new import, and from a rollback that was not asked to undo it', async () => {
  const { site, imports } = await open('edited');
  const ours = { ...edition(1), logo: 'our logo', list: 'private', menu: 'Ours', hello: undefined };
  expect(await liveOn(site)).toEqual(ours);
  const home = (await site.all('/api/pages'))[0];
  expect(await site.all(`/api/pages/${home.id}/used-by`)).toContainEqual(
    expect.objectContaining({ type: 'redirect', name: '/start' }),
  );

  expect(changesIn(await importSite(site, oldSite(1)))).toHaveLength(3);
  expect(await liveOn(site)).toEqual(ours);

  const rollback = `/api/releases/${imports[0].release}/rollback`;
  const { conflicts } = await site.refused('post', rollback);
  expect(conflicts.map(({ name }) => name).sort()).toEqual(['/logo.gif', 'sitemap']);
  await site.ok('post', rollback, { withLater: true });
  expect(await liveOn(site)).toMatchObject({ ...NOTHING, list: 'private' });
});

it('publishes an import that was waiting, except over what a person changed meanwhile', async () => {
  const { site, imports } = await open('waiting');
  expect(await liveOn(site)).toEqual({ ...edition(1), hello: 'Servus' });

  await site.ok('post', `/api/releases/${imports[1].release}/publish`);
  expect(await liveOn(site)).toEqual({ ...edition(2), hello: 'Servus' });
  await site.ok('post', `/api/releases/${imports[1].release}/rollback`);
  expect(await liveOn(site)).toEqual({ ...edition(1), hello: 'Servus' });
});

it('shows an import as rolled back, and publishes all of it when it is imported again', async () => {
  const { site, imports } = await open('undone');
  expect(imports).toMatchObject([{ published: false, releaseStatus: 'rolled-back' }]);
  expect(await liveOn(site)).toMatchObject(NOTHING);

  expect(changesIn(await importSite(site, oldSite(1)))).toEqual([]);
  expect(await liveOn(site)).toEqual(edition(1));
});
