import { type EmbeddedPostgres, startEmbeddedPostgres } from './embedded/embedded-postgres.js';

/** The database that the settings ask for. An external one is never lost for good, and not ours to stop. */
export async function openDatabase(
  { databaseUrl, dataFolder }: { readonly databaseUrl: string | undefined; readonly dataFolder: string },
  signal?: AbortSignal,
): Promise<EmbeddedPostgres> {
  if (databaseUrl === undefined) return startEmbeddedPostgres({ dataFolder, signal });
  return { url: databaseUrl, lost: new Promise(() => undefined), stop: () => Promise.resolve() };
}
