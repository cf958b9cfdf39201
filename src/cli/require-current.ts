import { HISTORY_TABLE } from '../backup/schema.js';
import { connect } from '../database/connect.js';
import { migrate, readMigrations } from '../database/migrate.js';
import { codeOf, messageOf, StartupError } from '../database/startup-error.js';
import { NoDatabase, type Reach } from './reach-database.js';

const NO_SUCH_TABLE = '42P01';

/**
 * Throws unless the database has this version's tables, or has none and may be given them. Only a server upgrades one:
 * there is no way back, and an older server may be running on it.
 */
export async function requireCurrent(
  url: string,
  signal: AbortSignal,
  { create }: Reach = {},
): Promise<void> {
  const applied = await countApplied(url, signal);
  if (applied === 0 && create !== true) throw new NoDatabase('The database holds no Masterpage tables.');
  if (applied > 0 && applied < (await readMigrations()).length)
    throw new StartupError(
      'The database is that of an earlier Masterpage. Use that version, or make a backup and start this one as the server, which upgrades it.',
    );
  // This also refuses one that has other migrations.
  await migrate(url, { signal });
}

async function countApplied(url: string, signal: AbortSignal): Promise<number> {
  const client = await connect(url, { signal });
  try {
    return (await client.query(`SELECT FROM public.${HISTORY_TABLE} WHERE rolled_back_at IS NULL`)).rows
      .length;
  } catch (error) {
    if (codeOf(error) === NO_SUCH_TABLE) return 0;
    throw new StartupError(`Cannot read the database (${messageOf(error)}).`, { cause: error });
  } finally {
    await client.end();
  }
}
