/** Whether a database may be restored into. */
import { setTimeout as delay } from 'node:timers/promises';
import type pg from 'pg';
import { StartupError } from '../database/startup-error.js';
import { HISTORY_TABLE, listTables, ownNames, quoted } from './schema.js';

/** What migrating and starting a server write by themselves. Any other row of any table is somebody's work. */
const INCIDENTAL: Readonly<Partial<Record<string, string>>> = {
  [HISTORY_TABLE]: 'true',
  installation: 'last_change = 0',
  sites: `key = 'default' AND version = 1`,
  site_locales: 'position = 0',
  access_links: `kind = 'setup'`,
  audit_entries: `action IN ('link.create', 'sign-in.fail')`,
  throttles: 'true',
};

const MOST_NAMED = 5;
/** The connections of a server that has just stopped take a moment to go. */
const LOOKS = 5;
const BETWEEN_LOOKS_MS = 100;

const REMEDY =
  'Restore into a new one: set MASTERPAGE_DATA to a new folder, or DATABASE_URL to an empty database.';

/**
 * Throws unless `public` has no tables, or only Masterpage's, never filled and with no server on them. Those it locks,
 * until the transaction ends, and returns.
 */
export async function requireVacant(client: pg.Client): Promise<string[]> {
  const names = (await listTables(client, 'public')).map(({ name }) => name);
  if (names.length === 0) return [];
  const own = await ownNames();
  const isMigrated = names.includes(HISTORY_TABLE);
  const others = names.filter((name) => !isMigrated || !own.has(name));
  if (others.length > 0) throw occupied(`it has tables that are not this Masterpage's (${someOf(others)})`);

  // The first look takes no lock, which would hold up a live site.
  await requireUnfilled(client, names);
  await requireNoServer(client);
  const tables = names.map((name) => `public.${quoted(name)}`);
  await client.query(`LOCK ${tables.join(', ')} IN EXCLUSIVE MODE`);
  await requireUnfilled(client, names);
  return tables;
}

async function requireUnfilled(client: pg.Client, names: readonly string[]): Promise<void> {
  for (const name of names) {
    const { rowCount } = await client.query(
      `SELECT FROM public.${quoted(name)} WHERE NOT (${INCIDENTAL[name] ?? 'false'}) LIMIT 1`,
    );
    if (rowCount !== 0)
      throw occupied('it holds a site or a user, if only the starter site that a first start loads');
  }
}

function someOf(tables: readonly string[]): string {
  const more = tables.length > MOST_NAMED ? ` and ${tables.length - MOST_NAMED} more` : '';
  return tables.slice(0, MOST_NAMED).join(', ') + more;
}

function occupied(cause: string): StartupError {
  return new StartupError(`The database is not empty: ${cause}. ${REMEDY}`);
}

/** A server keeps the installation's secret and its sites in memory. It shows by its polling, twice a second. */
async function requireNoServer(client: pg.Client): Promise<void> {
  for (let look = 1; look <= LOOKS; look++) {
    await client.query('SELECT pg_stat_clear_snapshot()');
    const { rowCount } = await client.query(`
      SELECT FROM pg_stat_activity
      WHERE datname = current_database() AND usename = session_user AND pid <> pg_backend_pid()
        AND backend_type = 'client backend' AND state_change > clock_timestamp() - interval '5 seconds'`);
    if (rowCount === 0) return;
    await delay(BETWEEN_LOOKS_MS);
  }
  throw new StartupError('A server is using the database. Stop it, restore, and then start it again.');
}
