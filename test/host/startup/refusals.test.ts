import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it } from '@jest/globals';
import { startEmbeddedPostgres } from '../../../src/platform/database/embedded/embedded-postgres.js';
import { createEmptyDatabase, query } from '../../support/database.js';
import { cleanUp, occupyPort, onCleanUp, spawnMasterpage, temporaryFolder } from '../../support/process.js';
import { expectOneLineRefusal, urlOf } from './helpers.js';

async function runningPostgres(dataFolder = temporaryFolder()): Promise<string> {
  const postgres = await startEmbeddedPostgres({ dataFolder, durable: false });
  onCleanUp(() => postgres.stop());
  return postgres.url;
}

afterEach(cleanUp);

describe('masterpage serve refuses in one line', () => {
  it('a taken port, before it touches the data folder', async () => {
    const { port } = await occupyPort();
    const folder = temporaryFolder();

    const outcome = await spawnMasterpage({ PORT: String(port), MASTERPAGE_DATA: folder }).ended;

    expectOneLineRefusal(outcome, `Port ${port} is already in use`);
    expect(readdirSync(folder)).toEqual([]);
  });

  it('a data folder that is in use, and leaves its user alone', async () => {
    const folder = temporaryFolder();
    const url = await runningPostgres(folder);

    const outcome = await spawnMasterpage({ MASTERPAGE_DATA: '.' }, { cwd: folder }).ended;

    expectOneLineRefusal(outcome, 'Another Masterpage is already using the data folder');
    expect(await query(url, 'SELECT 1 AS one')).toEqual([{ one: 1 }]);
  });

  it('a data folder that is a file', async () => {
    const file = join(temporaryFolder(), 'file');
    writeFileSync(file, '');

    expectOneLineRefusal(await spawnMasterpage({ MASTERPAGE_DATA: file }).ended, 'must name a folder');
  });

  it('a bad setting in .env, unless the environment overrides it', async () => {
    const cwd = temporaryFolder();
    writeFileSync(join(cwd, '.env'), 'PORT=overridden\nMASTERPAGE_STARTER=maybe\n');

    const outcome = await spawnMasterpage({ PORT: '0' }, { cwd }).ended;

    expectOneLineRefusal(outcome, 'MASTERPAGE_STARTER must be on or off, but it is "maybe".');
  });

  it('an unreachable database', async () => {
    const { port, free } = await occupyPort();
    await free();

    const outcome = await spawnMasterpage({ DATABASE_URL: `postgresql://me:secret@127.0.0.1:${port}/site` })
      .ended;

    expectOneLineRefusal(outcome, `Cannot connect to the database, Postgres at 127.0.0.1:${port}`);
    expect(outcome.stderr).not.toContain('secret');
  });

  it('a wrong password, and a missing one', async () => {
    const url = await runningPostgres();
    const withPassword = (password: string): string => Object.assign(new URL(url), { password }).href;

    const wrong = await spawnMasterpage({ DATABASE_URL: withPassword('secret') }).ended;
    const missing = await spawnMasterpage({ DATABASE_URL: withPassword(''), PGPASSWORD: undefined }).ended;

    expectOneLineRefusal(wrong, 'refused the password of user "masterpage"');
    expect(wrong.stderr).not.toContain('secret');
    expectOneLineRefusal(missing, 'wants a password');
  });

  it('a database that does not exist', async () => {
    const database = await createEmptyDatabase();
    await database.drop();

    expectOneLineRefusal(await spawnMasterpage({ DATABASE_URL: database.url }).ended, 'has no database');
  });

  it(`a schema "masterpage" with another application's tables`, async () => {
    const url = await urlOf(createEmptyDatabase());
    await query(url, 'CREATE SCHEMA masterpage CREATE TABLE pages (id int)');

    expectOneLineRefusal(await spawnMasterpage({ DATABASE_URL: url }).ended, 'it holds the table pages');
  });
});
