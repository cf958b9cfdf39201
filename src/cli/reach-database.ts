import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { DATABASE, USER } from '../database/embedded/cluster.js';
import type { EmbeddedPostgres } from '../database/embedded/embedded-postgres.js';
import { readPidFile } from '../database/embedded/leftovers.js';
import { LOOPBACK } from '../database/embedded/postmaster.js';
import { codeOf, messageOf, StartupError } from '../database/startup-error.js';
import { openDatabase } from '../database/open-database.js';
import type { Settings } from '../settings/settings.js';

/** Why claiming a data folder fails when a server holds it. */
const FOLDER_IN_USE = ['EADDRINUSE', 'EAGAIN'];

/** A site's database, for a short command: a running server's if there is one, else started here. */
export async function reachDatabase(
  settings: Settings,
  signal: AbortSignal,
  { create = false } = {},
): Promise<Pick<EmbeddedPostgres, 'url' | 'stop'>> {
  const { databaseUrl, dataFolder } = settings;
  if (!create && databaseUrl === undefined && !existsSync(join(dataFolder, 'postgres'))) {
    throw new StartupError(
      `No database was found in ${dataFolder}. Run this with the server's user, working folder and settings.`,
    );
  }
  try {
    return await openDatabase(settings, signal);
  } catch (error) {
    if (!FOLDER_IN_USE.includes(codeOf((error as Error).cause) ?? '')) throw error;
    return { url: await urlOfRunningPostgres(dataFolder), stop: () => Promise.resolve() };
  }
}

async function urlOfRunningPostgres(dataFolder: string): Promise<string> {
  const cluster = join(dataFolder, 'postgres');
  if ((await readPidFile(cluster))?.ready !== true) {
    throw new StartupError(`The server on ${dataFolder} is starting or stopping. Try again in a moment.`);
  }
  try {
    const port = Number((await readFile(join(cluster, 'postmaster.pid'), 'utf8')).split('\n')[3]);
    const password = (await readFile(join(dataFolder, 'postgres.password'), 'utf8')).trim();
    return `postgresql://${USER}:${encodeURIComponent(password)}@${LOOPBACK}:${port}/${DATABASE}?sslmode=disable`;
  } catch (error) {
    throw new StartupError(
      `Cannot join the running database (${messageOf(error)}). Stop the server, and try again.`,
      { cause: error },
    );
  }
}
