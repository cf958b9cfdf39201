import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { type AddressInfo, createConnection, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type pg from 'pg';
import { withClient } from '../../platform/database/connect.js';
import { urlOf } from '../../platform/database/embedded/cluster.js';
import { readPidFile } from '../../platform/database/embedded/leftovers.js';
import { LOOPBACK } from '../../platform/database/embedded/postmaster.js';
import { readHistory, readMigrations } from '../../platform/database/history.js';
import { migrateAndStart } from '../../platform/database/migrate.js';
import { openDatabase, type OpenDatabase } from '../../platform/database/open-database.js';
import { findSchema, hasHistory } from '../../platform/database/schema.js';
import { codeOf, StartupError } from '../../platform/database/startup-error.js';
import { loadSettings, type Settings } from '../../platform/settings/settings.js';
import type { Terminal } from './terminal.js';

/** Why claiming a data folder fails when a server holds it. */
const FOLDER_IN_USE = ['EADDRINUSE', 'EAGAIN'];

export interface Reach {
  /** Whether a new installation may be made where there is none. */
  readonly create?: boolean;
  /** The command runs until it is stopped, so it must leave the data folder to the server, which may restart. */
  readonly isLasting?: boolean;
}

/** The settings lead to no installation. */
export class NoDatabase extends StartupError {
  constructor(finding: string) {
    super(`${finding} Run this with the server's user, working folder and settings.`);
  }
}

/** Lends `use` a site's database: a running server's if there is one, else one that is started for as long. */
export async function withDatabase<Result>(
  settings: Settings,
  signal: AbortSignal,
  reach: Reach,
  use: (databaseUrl: string) => Promise<Result>,
): Promise<Result> {
  const database = await reachDatabase(settings, signal, reach);
  return use(database.url).finally(() => database.stop());
}

async function reachDatabase(
  settings: Settings,
  signal: AbortSignal,
  { create = false, isLasting = false }: Reach,
): Promise<OpenDatabase> {
  const { databaseUrl, dataFolder } = settings;
  if (databaseUrl === undefined && !create && !existsSync(join(dataFolder, 'postgres')))
    throw new NoDatabase(`No database was found in ${dataFolder}.`);
  if (databaseUrl === undefined && isLasting) return followPostgres(dataFolder);
  try {
    return await openDatabase(settings, signal);
  } catch (error) {
    if (!FOLDER_IN_USE.includes(codeOf((error as Error).cause) ?? '')) throw error;
    const url = await urlOfRunningPostgres(dataFolder);
    if (url !== undefined) return { url: url.href, stop: () => Promise.resolve() };
    throw new StartupError(`The server on ${dataFolder} is starting or stopping. Try again in a moment.`);
  }
}

/** Undefined unless it says that it is ready. */
async function urlOfRunningPostgres(dataFolder: string): Promise<URL | undefined> {
  const running = await readPidFile(join(dataFolder, 'postgres'));
  if (running?.ready !== true) return undefined;
  try {
    const password = await readFile(join(dataFolder, 'postgres.password'), 'utf8');
    return new URL(urlOf(running.port, password.trim()));
  } catch (error) {
    throw StartupError.because('Cannot join the running database', error, 'Stop the server, and try again.');
  }
}

/** Each start gives Postgres another port. This URL outlasts them, as it leads to a relay that looks the port up. */
async function followPostgres(dataFolder: string): Promise<OpenDatabase> {
  const url = await urlOfRunningPostgres(dataFolder);
  if (url === undefined)
    throw new StartupError(`No server is running on ${dataFolder}. Start it first, or name one with --url.`);
  const pass = async (client: Socket): Promise<void> => {
    const port = (await urlOfRunningPostgres(dataFolder))?.port;
    if (port === undefined) return;
    await pipeline(client, createConnection({ host: LOOPBACK, port: Number(port), noDelay: true }), client);
  };
  const relay = createServer({ noDelay: true }, (client) => {
    // A lost connection also fails the query under way, which is where it is reported.
    client.on('error', () => undefined);
    const end = (): Socket => client.destroy();
    pass(client).then(end, end);
  });
  await once(relay.listen(0, LOOPBACK), 'listening');
  url.port = String((relay.address() as AddressInfo).port);
  return { url: url.href, stop: () => Promise.resolve(void relay.close()) };
}

/**
 * Calls `start` if the database has this version's tables, or has none and may be given them. Only a server upgrades
 * one: there is no way back, and an older server may be running on it.
 */
export async function startIfCurrent<Started>(
  url: string,
  signal: AbortSignal,
  { create }: Reach,
  start: () => Promise<Started>,
): Promise<Started> {
  const applied = await withClient(url, { signal }, (client) =>
    countApplied(client).catch((error: unknown) => {
      throw StartupError.because('Cannot read the database', error);
    }),
  );
  if (applied === 0 && create !== true) throw new NoDatabase('The database holds no Masterpage tables.');
  if (applied > 0 && applied < (await readMigrations()).length)
    throw new StartupError(
      'The database is that of an earlier Masterpage. Use that version, or make a backup and start this one as the server, which upgrades it.',
    );
  // This also refuses one that has other migrations.
  return migrateAndStart(url, { signal }, start);
}

async function countApplied(client: pg.Client): Promise<number> {
  const schema = await findSchema(client);
  return (await hasHistory(client, schema)) ? (await readHistory(client, schema)).length : 0;
}

/** For a command that goes straight to the database. Whoever has named a server may take it for that one's. */
export function loadLocalSettings({ warn }: Terminal): Settings {
  const settings = loadSettings(warn);
  const { remoteUrl, databaseUrl, dataFolder } = settings;
  const database = databaseUrl === undefined ? `in ${dataFolder}` : 'of DATABASE_URL';
  if (remoteUrl !== undefined) warn(`This command uses the database ${database}, and not MASTERPAGE_URL.`);
  return settings;
}
