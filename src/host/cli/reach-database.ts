import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { EmbeddedPostgres } from '../../platform/database/embedded/embedded-postgres.js';
import { openDatabase } from '../../platform/database/open-database.js';
import { codeOf, StartupError } from '../../platform/database/startup-error.js';
import type { Settings } from '../../platform/settings/settings.js';
import { followPostgres, urlOfRunningPostgres } from './running-postgres.js';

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

/** A site's database, for a command: a running server's if there is one, else started here. */
export async function reachDatabase(
  settings: Settings,
  signal: AbortSignal,
  { create = false, isLasting = false }: Reach = {},
): Promise<Pick<EmbeddedPostgres, 'url' | 'stop'>> {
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
