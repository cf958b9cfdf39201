import { urlOf } from '../../host/startup/helpers.js';
import { loadDump } from '../../promises/dump.js';
import { SAMPLE_SETTINGS, sampleClient } from '../../promises/sample-site.js';
import { readSample } from '../../promises/samples.js';
import { eventually, startApp } from '../../support/app.js';
import { createEmptyDatabase, query } from '../../support/database.js';
import { cleanUp, onCleanUp } from '../../support/process.js';
import { migrate, restoreInto } from '../../transfer/backup/support.js';
import { storedReferences, usersOf } from './support.js';

const { dump, archive, credentials } = readSample('0.1.0');

afterEach(cleanUp);

async function expectReferences(databaseUrl) {
  const migrated = await storedReferences(databaseUrl);
  const apps = await Promise.all([1, 2].map(() => startApp({ ...SAMPLE_SETTINGS, databaseUrl })));
  for (const app of apps) onCleanUp(app.close);
  const [one, other] = apps.map((app) => sampleClient(app, credentials.token));
  const [photo] = await one.all('/api/media');

  const [refusal, formUsers] = await Promise.all([
    one.refused('delete', `/api/media/${photo.id}`),
    usersOf(other, 'forms/contact'),
  ]);

  expect(refusal.users).toContainEqual(expect.objectContaining({ type: 'page', name: '/', live: true }));
  expect(formUsers).toEqual(['page /contact live draft']);
  const completed = await eventually(async () => {
    const rows = await storedReferences(databaseUrl);
    expect(rows.filter((row) => !row.is_complete)).toEqual([]);
    return rows;
  });
  // Serving and publishing rely on these from the start.
  const layoutIds = (await query(databaseUrl, 'SELECT id FROM layouts')).map(({ id }) => id);
  const isKnownAtOnce = (target) => /^(component|asset|theme):/.test(target) || layoutIds.includes(target);
  const types = ['page', 'layout', 'component', 'asset'];
  for (const { revision_id: id, item_type: type, targets } of migrated) {
    const all = completed.find((row) => row.revision_id === id).targets;
    if (types.includes(type)) expect(targets).toEqual(all.filter(isKnownAtOnce));
    else expect(all).toEqual(expect.arrayContaining(targets));
  }
  const tables = [...types, 'item'].map((type) => `SELECT id FROM ${type}_revisions`);
  expect(
    await query(databaseUrl, `${tables.join(' UNION ')} EXCEPT SELECT revision_id FROM revision_references`),
  ).toEqual([]);
  expect(migrated.flatMap(({ targets }) => targets)).toContain('component:note');
}

it('gives every revision of a 0.1.0 database its references, with two nodes starting at once', async () => {
  const url = await urlOf(createEmptyDatabase());
  await loadDump(url, dump, 'public');
  await migrate(url);

  await expectReferences(url);
});

it('does the same for a restored 0.1.0 backup', async () => {
  const url = await urlOf(createEmptyDatabase());
  await restoreInto(url, archive, { keepsAccess: true });

  await expectReferences(url);
});
