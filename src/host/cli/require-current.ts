import { connect } from '../../platform/database/connect.js';
import { readHistory, readMigrations } from '../../platform/database/history.js';
import { migrateAndStart } from '../../platform/database/migrate.js';
import { findSchema, hasHistory } from '../../platform/database/schema.js';
import { messageOf, StartupError } from '../../platform/database/startup-error.js';
import { NoDatabase, type Reach } from './reach-database.js';

/** Throws unless the database has this version's tables. */
export function requireCurrent(url: string, signal: AbortSignal, reach: Reach = {}): Promise<void> {
  return startIfCurrent(url, signal, reach, () => Promise.resolve());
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
  const applied = await countApplied(url, signal);
  if (applied === 0 && create !== true) throw new NoDatabase('The database holds no Masterpage tables.');
  if (applied > 0 && applied < (await readMigrations()).length)
    throw new StartupError(
      'The database is that of an earlier Masterpage. Use that version, or make a backup and start this one as the server, which upgrades it.',
    );
  // This also refuses one that has other migrations.
  return migrateAndStart(url, { signal }, start);
}

async function countApplied(url: string, signal: AbortSignal): Promise<number> {
  const client = await connect(url, { signal });
  try {
    const schema = await findSchema(client);
    return (await hasHistory(client, schema)) ? (await readHistory(client, schema)).length : 0;
  } catch (error) {
    throw new StartupError(`Cannot read the database (${messageOf(error)}).`, { cause: error });
  } finally {
    await client.end();
  }
}
