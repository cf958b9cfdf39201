import { type EmbeddedPostgres, startEmbeddedPostgres } from '../database/embedded/embedded-postgres.js';
import type { Settings } from './settings.js';

/** The database that the settings ask for. An external one is never lost for good, and not ours to stop. */
export async function openDatabase(settings: Settings, signal: AbortSignal): Promise<EmbeddedPostgres> {
  if (settings.databaseUrl === undefined) {
    return startEmbeddedPostgres({ dataFolder: settings.dataFolder, signal });
  }
  return { url: settings.databaseUrl, lost: new Promise(() => undefined), stop: () => Promise.resolve() };
}
