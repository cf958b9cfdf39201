import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, it } from '@jest/globals';
import { claimDataFolder } from '../../../src/platform/database/embedded/data-folder.js';
import {
  type EmbeddedPostgres,
  startEmbeddedPostgres,
} from '../../../src/platform/database/embedded/embedded-postgres.js';
import { query } from '../../support/database.js';
import { cleanUp, onCleanUp, temporaryFolder } from '../../support/process.js';
import { describeOnLinux, describeOnPosix, isRunning, pidFileIn, postgresPidIn } from './helpers.js';

async function start(dataFolder: string, durable = false): Promise<EmbeddedPostgres> {
  const postgres = await startEmbeddedPostgres({ dataFolder, durable });
  onCleanUp(() => postgres.stop());
  return postgres;
}

/** A stopped data folder with one row in it. */
async function folderWithNote(): Promise<string> {
  const folder = temporaryFolder();
  const postgres = await start(folder);
  await query(postgres.url, `CREATE TABLE notes AS SELECT 'kept' AS note`);
  await postgres.stop();
  return folder;
}

async function expectNote({ url }: EmbeddedPostgres): Promise<void> {
  expect(await query(url, 'SELECT note FROM notes')).toEqual([{ note: 'kept' }]);
}

afterEach(cleanUp);

describe('the embedded Postgres', () => {
  it('is durable, reachable only on loopback, and knows the case of any letter', async () => {
    const { url } = await start(join(temporaryFolder(), `Zoë's site $1`), true);

    const [facts] = await query(
      url,
      `SELECT current_setting('fsync') AS fsync, current_setting('listen_addresses') AS addresses,
              current_setting('unix_socket_directories') AS sockets,
              lower('ÉЖΩ') AS lower, 'ÜBER' ILIKE 'über' AS matches`,
    );

    expect(facts).toEqual({ fsync: 'on', addresses: '127.0.0.1', sockets: '', lower: 'éжω', matches: true });
  });

  it('takes a new password, and refuses the old, when the password file is deleted', async () => {
    const folder = await folderWithNote();
    const before = await start(folder);
    await before.stop();
    rmSync(join(folder, 'postgres.password'));

    const after = await start(folder);

    await expectNote(after);
    const withOldPassword = Object.assign(new URL(after.url), { password: new URL(before.url).password });
    await expect(query(withOldPassword.href, 'SELECT 1')).rejects.toThrow('password authentication failed');
  });

  it('leaves alone a "postgres" folder that is not a cluster', async () => {
    const folder = temporaryFolder();
    mkdirSync(join(folder, 'postgres'));
    writeFileSync(join(folder, 'postgres', 'notes.txt'), 'mine');

    await expect(start(folder)).rejects.toThrow('is not a Postgres cluster');
    expect(readdirSync(join(folder, 'postgres'))).toEqual(['notes.txt']);
  });

  it('says why Postgres refuses a cluster', async () => {
    const folder = await folderWithNote();
    writeFileSync(join(folder, 'postgres', 'PG_VERSION'), '12\n');

    await expect(start(folder)).rejects.toThrow(/did not start.*initialized by PostgreSQL version 12/);
  });
});

describeOnPosix('the data folder', () => {
  it('stays closed to other users, as does the folder above it', async () => {
    const parent = temporaryFolder();
    const folder = join(parent, 'data');

    await start(folder);

    const paths = [parent, folder, join(folder, 'postgres'), join(folder, 'postgres.password')];
    expect(paths.map((path) => (statSync(path).mode & 0o777).toString(8))).toEqual([
      '700',
      '700',
      '700',
      '600',
    ]);
  });
});

describeOnLinux('a data folder that another container has locked', () => {
  it('is refused, until that process has ended', async () => {
    const folder = temporaryFolder();
    const other = spawn('flock', [join(folder, 'lock'), 'sh', '-c', 'echo locked; read line']);
    onCleanUp(async () => other.stdin.end());
    await once(other.stdout, 'data');

    await expect(claimDataFolder(folder)).rejects.toThrow('Another Masterpage is already using');
    other.stdin.end();
    await once(other, 'close');
    await (await claimDataFolder(folder)).release();
  });
});

describeOnLinux('a pid file that is not to be trusted', () => {
  it('does not stop the start, nor harm the process that now has the pid', async () => {
    const folder = await folderWithNote();
    // Postgres takes a pid seriously only if its own user has it.
    const { uid, gid } = statSync(join(folder, 'postgres'));
    const bystander = spawn('sleep', ['60'], process.getuid?.() === 0 ? { uid, gid } : {});
    onCleanUp(async () => bystander.kill());
    writeFileSync(pidFileIn(folder), `${bystander.pid}\n`);

    await expectNote(await start(folder));
    expect(isRunning(bystander.pid as number)).toBe(true);
  });

  it('in a copied folder does not stop the original', async () => {
    const folder = await folderWithNote();
    const copy = temporaryFolder();
    // A plain copy also loses the files' owner.
    execFileSync('cp', ['-R', `${folder}/.`, copy]);
    const original = await start(folder);
    writeFileSync(pidFileIn(copy), `${postgresPidIn(folder)}\n`);

    await expectNote(await start(copy));
    await expectNote(original);
  });
});
