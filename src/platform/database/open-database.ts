import type { Log } from '../logging/log.js';
import { type EmbeddedPostgres, startEmbeddedPostgres } from './embedded/embedded-postgres.js';

export interface OpenDatabase extends EmbeddedPostgres {
  /** The data folder, if Postgres is embedded. */
  readonly embeddedIn?: string;
}

/** The database that the settings ask for. An external one is not ours to start or stop. */
export async function openDatabase(
  { databaseUrl, dataFolder }: { readonly databaseUrl: string | undefined; readonly dataFolder: string },
  signal?: AbortSignal,
  log?: Log,
): Promise<OpenDatabase> {
  if (databaseUrl !== undefined) return { url: databaseUrl, stop: () => Promise.resolve() };
  return { ...(await startEmbeddedPostgres({ dataFolder, signal, log })), embeddedIn: dataFolder };
}
