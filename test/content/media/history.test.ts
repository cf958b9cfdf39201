import { withRole } from '../../access/support.js';
import { urlOf } from '../../host/startup/helpers.js';
import { loadDump } from '../../promises/dump.js';
import { SAMPLE_SETTINGS, sampleClient } from '../../promises/sample-site.js';
import { readSample } from '../../promises/samples.js';
import { startApp, useSite } from '../../support/app.js';
import { createEmptyDatabase, query } from '../../support/database.js';
import { cleanUp, onCleanUp } from '../../support/process.js';
import { archiveOf, migrate, ordinaryDatabase, restoreInto, sweep } from '../../transfer/backup/support.js';
import { BYTES, halves, upload, uploadImage } from './support.js';

const t = useSite();

const SECRET = 'Taken-at-home';
const photo = (width) =>
  halves(width, 100)
    .withExif({ IFD0: { ImageDescription: SECRET } })
    .jpeg()
    .toBuffer();
const replace = ({ id }, bytes, choices = '') =>
  t.site.ok('put', `/api/media/${id}/file${choices}`, Buffer.from(bytes), BYTES);
const textAt = async ({ permalink }, site = t.site) => (await site.visit(permalink)).text;
const statusAt = async (url, site = t.site) => (await site.visit(url)).status;
const download = ({ id }, choices = '', site = t.site) =>
  site.call('get', `/api/media/${id}/file${choices}`).responseType('blob');
const lastRelease = async () => (await t.site.get('/api/releases')).items[0];
const rollBack = ({ id }, choices = {}) => t.site.ok('post', `/api/releases/${id}/rollback`, choices);
const names = async (choices = '', site = t.site) =>
  (await site.all(`/api/media${choices}`)).map(({ name }) => name);
const paths = async () => (await t.site.all('/api/media-folders')).map(({ path }) => path);

/** Lets the hours pass after which unused bytes are removed, and counts the blobs that are left. */
async function blobsAfterSweep() {
  const url = t.app.databaseUrl;
  await sweep(url);
  await query(url, "UPDATE media_blobs SET unused_since = unused_since - interval '2 hours'");
  await sweep(url);
  return (await query(url, 'SELECT FROM media_blobs')).length;
}

afterEach(cleanUp);

it('keeps a replaced file from visitors and from the sweeper, and brings it back', async () => {
  const first = await upload(t.site, 'a.txt', 'One');
  const second = await replace(first, 'Two');
  const replacement = await lastRelease();
  await blobsAfterSweep();

  expect([await textAt(first), await statusAt(first.url)]).toEqual(['Two', 302]);
  expect(String((await download(first, '?revision=1')).body)).toBe('One');
  const { changes } = await t.site.get(`/api/media/${first.id}/compare`);
  expect(JSON.stringify(changes)).toContain(second.fingerprint);

  await rollBack(replacement);
  expect([await textAt(first), await statusAt(first.url), await statusAt(second.url)]).toEqual([
    'One',
    200,
    302,
  ]);
  const restored = await t.site.ok('post', `/api/media/${first.id}/revisions/2/restore`, {});
  expect(restored).toMatchObject({ url: second.url, status: 'published', revision: 3 });
  expect(await textAt(first)).toBe('Two');
});

it("serves no draft's bytes, and publishes them with a page in one release", async () => {
  const live = await upload(t.site, 'a.txt', 'One');
  const drafted = await replace(live, 'Two', '?draft=true');
  const image = await uploadImage(t.site, 'new.jpg', { draft: true });
  await t.site.layout('frame', '{{placeholder "main"}}');
  const page = await t.site.page(
    '/',
    'frame',
    { main: [{ type: 'image', media: image.id }] },
    { publish: false },
  );
  await t.site.ok('patch', `/api/media/${live.id}`, { alt: 'Fixed' });

  expect([await textAt(live), await statusAt(drafted.url)]).toEqual(['One', 302]);
  for (const url of [image.url, image.permalink, image.variants[0].url])
    expect(await statusAt(url)).toBe(404);
  expect([await names(), await names('?draft=true')]).toEqual([['a.txt'], ['new.jpg', 'a.txt']]);

  const items = [live, image].map(({ id }) => ({ type: 'media', id })).concat({ type: 'page', id: page.id });
  await t.site.ok('post', '/api/releases', { items, publish: true });
  expect(await textAt(live)).toBe('Two');
  expect(await t.site.get(`/api/media/${live.id}`)).toMatchObject({ alt: 'Fixed', status: 'published' });
  expect(await t.site.html('/')).toContain(image.variants[0].url);
});

it("gives an image's original to editors alone, also from a restored backup", async () => {
  const [older, newer] = [await photo(200), await photo(300)];
  const media = await replace(await upload(t.site, 'a.jpg', older), newer);

  const answer = await download(media, '?original=true', await withRole(t.site, 'editor'));
  expect(answer.body).toEqual(newer);
  expect(answer.headers).toMatchObject({
    'content-disposition': "attachment; filename*=UTF-8''a.jpg",
    'cache-control': 'no-store',
  });
  expect((await download(media, '?original=true', await withRole(t.site, 'viewer'))).status).toBe(403);
  const { previewPath } = await t.site.get('/api/media-library');
  for (const url of [media.url, media.permalink, `${previewPath}${media.id}/a.jpg`]) {
    const { status, bytes } = await t.site.visit(`${url}?original=true`);
    expect([status, bytes.includes(SECRET)]).toEqual([200, false]);
  }

  await blobsAfterSweep();
  const databaseUrl = await ordinaryDatabase();
  await restoreInto(databaseUrl, (await archiveOf(t.app.databaseUrl)).bytes);
  const copy = await startApp({ databaseUrl });
  onCleanUp(copy.close);
  const site = t.site.with({ origin: copy.origin });
  expect((await download(media, '?original=true&revision=1', site)).body).toEqual(older);
});

it('stores one copy of an image that needs no cleaning, and no original of other files', async () => {
  const before = await blobsAfterSweep();
  const svg = '<svg xmlns="http://www.w3.org/2000/svg"/>';
  const [image, text] = [await upload(t.site, 'a.svg', svg), await upload(t.site, 'a.txt', 'Text')];

  expect(await blobsAfterSweep()).toBe(before + 2);
  expect(String((await download(image, '?original=true')).body)).toBe(svg);
  expect([text.hasOriginal, (await download(text, '?original=true')).status]).toEqual([false, 404]);
});

it('purges every version and original, and leaves releases that list and roll back', async () => {
  const before = await blobsAfterSweep();
  const media = await upload(t.site, 'a.jpg', await photo(200));
  const other = await upload(t.site, 'b.txt', 'One');
  await replace(media, await photo(300), '?draft=true');
  await replace(other, 'Two', '?draft=true');
  const items = [media, other].map(({ id }) => ({ type: 'media', id }));
  const both = await t.site.ok('post', '/api/releases', { items, publish: true });
  await t.site.ok('delete', `/api/media/${media.id}`);
  const deletion = await lastRelease();
  expect(await blobsAfterSweep()).toBe(before + 6);

  await t.site.ok('post', `/api/media/${media.id}/purge`);

  expect(await blobsAfterSweep()).toBe(before + 2);
  expect(await t.site.get(`/api/releases/${both.id}`)).toMatchObject({
    itemCount: 1,
    items: [{ name: 'b.txt' }],
  });
  expect(await t.site.refused('post', `/api/releases/${deletion.id}/rollback`, {})).toMatchObject({
    code: 'wrong-state',
  });
  await rollBack(both);
  expect([await textAt(other), await statusAt(media.permalink), await names('?trash=true')]).toEqual([
    'One',
    404,
    [],
  ]);
});

it('rolls back an upload that a page uses only together with that page', async () => {
  await t.site.layout('frame', '{{placeholder "main"}}');
  const image = await uploadImage(t.site);
  const uploading = await lastRelease();
  await t.site.page('/quay', 'frame', { main: [{ type: 'image', media: image.id }] });

  const refusal = await t.site.refused('post', `/api/releases/${uploading.id}/rollback`, {});
  expect(refusal).toMatchObject({ code: 'in-use', conflicts: [{ name: '/quay' }] });
  expect(await statusAt(image.url)).toBe(200);

  await rollBack(uploading, { withLater: true });
  expect([await statusAt(image.url), await statusAt('/quay')]).toEqual([404, 404]);
  await t.site.ok('post', `/api/trash/${image.id}/restore`, {});
  expect(await statusAt(image.url)).toBe(200);
});

it("undoes a folder's move, taking along what has been put in it since", async () => {
  const file = await upload(t.site, 'a.txt', 'One', { folder: '100%/Old' });
  await t.site.ok('post', '/api/media-folders', { path: '100x/Other' });
  const [top] = await t.site.all('/api/media-folders');
  await t.site.ok('patch', `/api/media-folders/${top.id}`, { path: 'Moved' });
  const move = await lastRelease();
  await t.site.ok('post', '/api/media-folders', { path: 'moved/Old/New' });
  expect(move.itemCount).toBe(2);

  await rollBack(move);
  expect(await paths()).toEqual(['100%', '100%/Old', '100%/Old/New', '100x', '100x/Other']);
  await t.site.ok('post', `/api/media-folders/${top.id}/revisions/2/restore`, {});
  expect(await paths()).toEqual(['100x', '100x/Other', 'Moved', 'Moved/Old', 'Moved/Old/New']);
  expect(await t.site.get(`/api/media/${file.id}`)).toMatchObject({ folder: 'Moved/Old', revision: 1 });
});

it("opens 0.1.0's files, and brings one back from its trash", async () => {
  const { dump, credentials } = readSample('0.1.0');
  const databaseUrl = await urlOf(createEmptyDatabase());
  await loadDump(databaseUrl, dump, 'public');
  const [old] = await query(
    databaseUrl,
    'UPDATE media SET deleted_at = now(), focal_x = 20, version = 7 RETURNING *',
  );
  await migrate(databaseUrl);
  const app = await startApp({ ...SAMPLE_SETTINGS, databaseUrl });
  onCleanUp(app.close);
  const site = sampleClient(app, credentials.token);

  const [trashed] = await site.all('/api/media?trash=true');
  expect(trashed).toMatchObject({
    ...{ name: 'flag.png', alt: 'A flag', width: 40, size: 108, focalPoint: { x: 20, y: 50 }, version: 7 },
    ...{ createdBy: old.created_by, createdAt: old.created_at.toISOString(), hasOriginal: false },
  });
  expect([await names('', site), await statusAt(trashed.url, site)]).toEqual([[], 404]);

  await site.ok('post', `/api/media/${old.id}/restore`);
  expect([await names(`?folder=${trashed.folder}`, site), await statusAt(trashed.url, site)]).toEqual([
    ['flag.png'],
    200,
  ]);
  expect(trashed.folder).not.toBe('');
});
