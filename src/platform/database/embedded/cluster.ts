import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { chmod, mkdtemp, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { StartupError } from '../startup-error.js';
import type { DataFolder } from './data-folder.js';
import { LOOPBACK } from './postmaster.js';
import { handOver, runProgram, type Runtime } from './runtime.js';

const USER = 'masterpage';
const DATABASE = 'masterpage';

const UNFINISHED_PREFIX = 'postgres.unfinished-';

export function urlOf(port: number, password: string): string {
  return `postgresql://${USER}:${encodeURIComponent(password)}@${LOOPBACK}:${port}/${DATABASE}?sslmode=disable`;
}

/** Makes sure that the data folder holds a complete cluster which the runtime's account may use. */
export async function ensureCluster(runtime: Runtime, folder: DataFolder, durable: boolean): Promise<void> {
  await removeUnfinishedClusters(folder);
  if (!existsSync(folder.cluster)) return createCluster(runtime, folder, durable);
  if (!(await readdir(folder.cluster)).includes('PG_VERSION')) {
    throw new StartupError(
      `${folder.cluster} is not a Postgres cluster. Move it away, or set MASTERPAGE_DATA to another folder.`,
    );
  }
  // A restored backup may have lost the owner and the mode that Postgres insists on.
  await chmod(folder.cluster, 0o700);
  if (runtime.account) await handOver(folder.cluster, runtime.account);
}

/** Builds the cluster under another name, so that a kill at any moment leaves all of it or none. */
async function createCluster(runtime: Runtime, folder: DataFolder, durable: boolean): Promise<void> {
  await rm(folder.passwordFile, { force: true });
  const cluster = await mkdtemp(join(folder.path, UNFINISHED_PREFIX));
  if (runtime.account) await handOver(cluster, runtime.account);

  const args = [
    `--username=${USER}`,
    '--auth=reject',
    '--encoding=UTF8',
    // The built-in provider knows the case of every letter, whichever locales the machine has.
    '--locale=C',
    '--locale-provider=builtin',
    '--builtin-locale=C.UTF-8',
    ...(durable ? [] : ['--no-sync']),
  ];
  await runProgram(runtime, { program: 'initdb', cluster, args });
  await writeFile(join(cluster, 'pg_hba.conf'), 'host all all 127.0.0.1/32 scram-sha-256\n', { flush: true });
  await runSql(runtime, cluster, `CREATE DATABASE ${DATABASE}`);
  await rename(cluster, folder.cluster);
}

async function removeUnfinishedClusters(folder: DataFolder): Promise<void> {
  const unfinished = (await readdir(folder.path)).filter((name) => name.startsWith(UNFINISHED_PREFIX));
  for (const name of unfinished) {
    // An orphaned initdb may still be writing there. What stays is in nobody's way until the next start.
    await rm(join(folder.path, name), { recursive: true, force: true, maxRetries: 3 }).catch(() => undefined);
  }
}

/** The cluster's password, set anew if its file is missing. The server must not be running. */
export async function ensurePassword(runtime: Runtime, folder: DataFolder): Promise<string> {
  const kept = existsSync(folder.passwordFile) ? (await readFile(folder.passwordFile, 'utf8')).trim() : '';
  if (kept !== '') {
    await chmod(folder.passwordFile, 0o600);
    return kept;
  }
  const password = randomBytes(24).toString('hex');
  await runSql(runtime, folder.cluster, `ALTER ROLE ${USER} PASSWORD '${password}'`);
  await writeFile(folder.passwordFile, `${password}\n`, { mode: 0o600, flush: true });
  return password;
}

/** Single-user mode opens no port, and keeps the statement off the command line. */
async function runSql(runtime: Runtime, cluster: string, statement: string): Promise<void> {
  const args = ['--single', '-c', 'exit_on_error=on', '-c', 'log_min_error_statement=panic'];
  await runProgram(runtime, { program: 'postgres', cluster, args, database: 'postgres' }, `${statement}\n`);
}
