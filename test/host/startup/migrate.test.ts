import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it } from '@jest/globals';
import { checkServer, migrate } from '../../../src/platform/database/migrate.js';
import { createEmptyDatabase, query } from '../../support/database.js';
import { cleanUp, temporaryFolder } from '../../support/process.js';
import { urlOf } from './helpers.js';

const FIRST = 'CREATE TABLE notes (id int);\n';
const SECOND = 'ALTER TABLE notes ADD body text;\n';

function folderOf(migrations: Record<string, string>): { folder: string } {
  const folder = temporaryFolder();
  for (const [name, sql] of Object.entries(migrations)) {
    mkdirSync(join(folder, name));
    writeFileSync(join(folder, name, 'migration.sql'), sql);
  }
  return { folder };
}

async function databaseWith(migrations: Record<string, string>): Promise<string> {
  const url = await urlOf(createEmptyDatabase());
  await migrate(url, folderOf(migrations));
  return url;
}

afterEach(cleanUp);

describe('migrate', () => {
  it('records a migration as Prisma does', async () => {
    const url = await databaseWith({ '1_first': FIRST });

    expect(await query(url, 'SELECT * FROM _prisma_migrations')).toEqual([
      {
        id: expect.stringMatching(/^[\da-f-]{36}$/),
        migration_name: '1_first',
        checksum: createHash('sha256').update(FIRST).digest('hex'),
        started_at: expect.anything(),
        finished_at: expect.anything(),
        applied_steps_count: 1,
        logs: null,
        rolled_back_at: null,
      },
    ]);
  });

  it('applies only what is new', async () => {
    const url = await databaseWith({ '1_first': FIRST });
    const both = folderOf({ '1_first': FIRST, '2_second': SECOND });

    expect(await migrate(url, both)).toEqual(['2_second']);
    expect(await migrate(url, both)).toEqual([]);
  });

  it('applies each migration once when several servers start together', async () => {
    const url = await urlOf(createEmptyDatabase());
    const slow = folderOf({ '1_first': `${FIRST} SELECT pg_sleep(0.2)`, '2_second': SECOND });

    const applied = await Promise.all([migrate(url, slow), migrate(url, slow), migrate(url, slow)]);

    expect(applied.flat().sort()).toEqual(['1_first', '2_second']);
  });

  it('undoes all of a migration that fails, so that it can be tried again', async () => {
    const url = await urlOf(createEmptyDatabase());

    await expect(migrate(url, folderOf({ '1_first': `${FIRST} SELECT 1/0` }))).rejects.toThrow(
      'Migration 1_first failed and was undone',
    );
    expect(await migrate(url, folderOf({ '1_first': FIRST }))).toEqual(['1_first']);
  });

  it('refuses an edited migration, but not changed line ends', async () => {
    const url = await databaseWith({ '1_first': FIRST });

    expect(await migrate(url, folderOf({ '1_first': FIRST.replace('\n', '\r\n') }))).toEqual([]);
    await expect(migrate(url, folderOf({ '1_first': SECOND }))).rejects.toThrow('1_first was edited');
  });

  it('refuses a database made by a newer version', async () => {
    const url = await databaseWith({ '1_first': FIRST, '2_second': SECOND });

    await expect(migrate(url, folderOf({ '1_first': FIRST }))).rejects.toThrow(/newer Masterpage.*2_second/);
  });

  it('refuses a migration that Prisma left unfinished', async () => {
    const url = await databaseWith({ '1_first': FIRST });
    await query(url, 'UPDATE _prisma_migrations SET finished_at = NULL');

    await expect(migrate(url, folderOf({ '1_first': FIRST }))).rejects.toThrow('left unfinished');
  });

  it('refuses a database that is not in UTF-8', async () => {
    const url = await urlOf(createEmptyDatabase(`ENCODING 'LATIN1' LOCALE 'C' LOCALE_PROVIDER libc`));

    await expect(migrate(url)).rejects.toThrow('encoding is LATIN1');
  });

  it('refuses a Postgres older than 15', () => {
    expect(() => checkServer({ majorVersion: 14, encoding: 'UTF8' })).toThrow('needs 15 or later');
    expect(() => checkServer({ majorVersion: 15, encoding: 'UTF8' })).not.toThrow();
  });
});
