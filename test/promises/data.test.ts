import { appendFileSync, cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Browser } from '../access/support.js';
import { urlOf } from '../host/startup/helpers.js';
import { startApp } from '../support/app.js';
import { createEmptyDatabase, createTestDatabase, query } from '../support/database.js';
import { cleanUp, onCleanUp, PROJECT_ROOT, temporaryFolder } from '../support/process.js';
import { migrate, readMigrations, restoreInto } from '../transfer/backup/support.js';
import { driftOf } from './drift.js';
import { loadDump, lossesOf, rowsOf } from './dump.js';
import { SAMPLE_SETTINGS, sampleClient } from './sample-site.js';
import { readFrom, readSample, sampleVersions, servedBy } from './samples.js';

const { VERSION } = await globalThis.loadNatively('../../dist/platform/settings/package.js');

afterEach(cleanUp);

/** The sample's database as its version left it. */
async function loaded({ dump }, version) {
  const url = await urlOf(createEmptyDatabase());
  await loadDump(url, dump, version === '0.1.0' ? 'public' : undefined);
  return { url, rows: await rowsOf(url) };
}

async function expectToWork(databaseUrl, { credentials, served, read }) {
  const app = await startApp({ ...SAMPLE_SETTINGS, databaseUrl });
  onCleanUp(app.close);
  const site = sampleClient(app, credentials.token);

  expect(await servedBy(site, Object.keys(served))).toEqual(served);
  expect(await readFrom(site, Object.keys(read))).toMatchObject(read);
  expect((await new Browser(app.origin).signIn(credentials.email, credentials.password)).status).toBe(201);
  await site.page('/new', 'site', { body: 'Written afterwards' });
  expect(await site.html('/new')).toContain('Written afterwards');
}

it('has a sample of this version, which `npm run promises` records', () => {
  expect(sampleVersions()).toContain(VERSION);
});

describe.each(sampleVersions())('what version %s stored', (version) => {
  it('opens whole, from its database and from its backup', async () => {
    const sample = readSample(version);
    // 0.1.0 left `otherChanges` out of a release's `itemCount`. The changelog gives the upgrade step.
    for (const release of version === '0.1.0' ? sample.read['/api/releases'].items : [])
      for (const { count } of release.otherChanges) release.itemCount += count;
    const [{ url, rows }, restored] = [await loaded(sample, version), await urlOf(createEmptyDatabase())];

    await migrate(url);
    await restoreInto(restored, sample.archive, { keepsAccess: true });

    expect(lossesOf(rows, await rowsOf(url))).toEqual([]);
    // A restore applies the migrations anew.
    delete rows._prisma_migrations;
    expect(lossesOf(rows, await rowsOf(restored))).toEqual([]);
    await expectToWork(url, sample);
    await expectToWork(restored, sample);
  });
});

it('is caught when a migration is edited, or a new one loses data', async () => {
  const { url, rows } = await loaded(readSample(VERSION), VERSION);
  const folder = temporaryFolder();
  cpSync(join(PROJECT_ROOT, 'prisma/migrations'), folder, { recursive: true });
  mkdirSync(join(folder, '9_careless'));
  writeFileSync(
    join(folder, '9_careless/migration.sql'),
    `ALTER TABLE users DROP password_hash, ADD nickname text; DROP TABLE throttles;
     DELETE FROM site_hosts; UPDATE webhooks SET description = 'other'`,
  );

  await migrate(url, { folder });
  expect(lossesOf(rows, await rowsOf(url)).sort()).toEqual([
    'site_hosts has lost or changed 1 of its rows',
    'the column users.password_hash is gone',
    'the table throttles is gone',
    'webhooks has lost or changed 1 of its rows',
  ]);

  const [{ name }] = await readMigrations();
  appendFileSync(join(folder, name, 'migration.sql'), '-- Edited\n');
  await expect(migrate(url, { folder })).rejects.toThrow(`${name} was edited`);
});

describe('the Prisma schema', () => {
  it('says what the migrations make', async () => {
    expect(await driftOf(await urlOf(createTestDatabase()))).toBe('');
  });

  it('is caught when a column, a type, a default, an index, a key or a value differs', async () => {
    const url = await urlOf(createTestDatabase());
    await query(
      url,
      `ALTER TABLE users DROP password_hash, ALTER email TYPE varchar(9);
       ALTER TABLE form_mails ALTER attempts DROP DEFAULT, DROP CONSTRAINT form_mails_submission_id_fkey;
       DROP INDEX masterpage_jobs_kind_run_at_idx; ALTER TYPE role ADD VALUE 'owner'`,
    );

    const repair = await driftOf(url);

    expect(repair).toMatch(/ADD COLUMN +"password_hash"/);
    expect(repair).toContain('"email" SET DATA TYPE TEXT');
    expect(repair).toContain('"attempts" SET DEFAULT 0');
    expect(repair).toContain('CREATE INDEX "masterpage_jobs_kind_run_at_idx"');
    expect(repair).toContain('ADD CONSTRAINT "form_mails_submission_id_fkey"');
    expect(repair).toContain('CREATE TYPE "role_new"');
  });
});
