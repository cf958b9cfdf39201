import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ADMIN_TOKEN } from '../../support/app.js';
import { temporaryFolder } from '../../support/process.js';

const { exportSite } = await globalThis.loadNatively('../../dist/transfer/static-export/export-site.js');
const { OutputFolder } = await globalThis.loadNatively('../../dist/transfer/static-export/output-folder.js');

/** In the address, the title, the description, the field and the text of a page that must not get out. */
export const SECRET = /zanzibar/i;

export const FRAME =
  '<!doctype html><html><head><title>{{page.title}}</title></head><body>{{placeholder "main"}}' +
  '<aside>{{#placeholder "aside" inherit=true}}Default{{/placeholder}}</aside></body></html>';
export const FIELDS = [{ name: 'note', type: 'text' }];

const ITEM = '[{{url}} {{title}} {{description}} {{fields.note}}]';
const INDEX = `{{#each (menu under="/" depth=3)}}${ITEM}{{#each children}}${ITEM}{{/each}}{{/each}}
  {{#with (listing "/" descendants=true)}}listed {{total}}{{#each items}}${ITEM}{{/each}}{{/with}}
  {{#with (search)}}found {{total}}{{#each items}}${ITEM}{{highlight snippet}}{{/each}}{{/with}}
  {{#with (pageAt "/members/zanzibar")}}${ITEM}{{/with}} {{seo feed="/members/zanzibar"}}`;

export const markup = (source) => ({ type: 'template', source });
export const json = async (site, path) => JSON.parse((await site.visit(path)).text);
export const search = (site, words, more = '') =>
  json(site, `/api/public/search?q=${encodeURIComponent(words)}${more}`);
export const found = async (site, words) => (await search(site, words)).items.map(({ path }) => path).sort();

/** A home page that shows all that helpers know, an open page, and `fields` for the page with the secret. */
export async function publishSite(site, { layout = 'frame', main = [], ...fields } = {}) {
  await site.page('/', 'frame', { main: markup(INDEX) }, { title: 'Home' });
  await site.page(
    '/tides',
    'frame',
    { main: '<p>The harbour tides</p>' },
    { title: 'Tides', fields: { note: 'Noon' } },
  );
  const about = { title: 'Zanzibar', description: 'Of Zanzibar', fields: { note: 'Zanzibar' }, ...fields };
  return site.page(
    '/members/zanzibar',
    layout,
    { main: [{ type: 'html', html: '<p>The harbour of Zanzibar</p>' }, ...main] },
    about,
  );
}

/** All that a stranger gets without knowing the page's address. */
export async function publicAnswers(site) {
  const paths = [
    '/',
    '/?q=harbour',
    '/sitemap.xml',
    '/feed.xml',
    '/api/public/search?q=harbour',
    '/api/public/page?path=/',
  ];
  return Object.fromEntries(await Promise.all(paths.map(async (path) => [path, await site.html(path)])));
}

export async function expectKeptBack(site) {
  const answers = await publicAnswers(site);
  for (const text of Object.values(answers)) {
    expect(text).not.toMatch(SECRET);
    expect(text).toContain('/tides');
  }
  expect(answers['/?q=harbour']).toMatch(/listed 1\[\/tides Tides {2}Noon\]\s+found 1\[/);
  expect(await search(site, 'zanzibar')).toMatchObject({ items: [], total: 0 });
  for (const path of ['/members/zanzibar/feed.xml', '/api/public/page?path=/members/zanzibar'])
    expect((await site.visit(path)).status).toBeGreaterThanOrEqual(404);
}

export async function expectGivenOut(site) {
  const answers = await publicAnswers(site);
  for (const text of Object.values(answers)) expect(text).toMatch(SECRET);
  expect(answers['/?q=harbour']).toMatch(/listed 2[^]*Of Zanzibar Zanzibar\][^]*found 2/);
  expect((await search(site, 'harbour zanzibar')).total).toBe(1);
}

/** The names and the contents of the exported files, and what the export has to say. */
export async function exported({ origin, key = 'default' }, databaseUrl, job = {}) {
  const folder = temporaryFolder();
  const usual = { token: ADMIN_TOKEN, signal: new AbortController().signal, progress: () => undefined };
  const { findings } = await exportSite(
    { origin, databaseUrl, site: key, basePath: '', adminPath: '/admin', ...usual, ...job },
    await OutputFolder.open(folder),
  );
  const entries = (await readdir(folder, { recursive: true, withFileTypes: true })).filter((one) =>
    one.isFile(),
  );
  const paths = entries.map(({ parentPath, name }) => join(parentPath, name));
  const files = await Promise.all(
    paths.map(async (path) => [path.slice(folder.length), await readFile(path, 'utf8')]),
  );
  return { files: Object.fromEntries(files), findings };
}
