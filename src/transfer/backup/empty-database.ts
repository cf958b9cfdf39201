/** Whether a database may be restored into. */
import { setTimeout as delay } from 'node:timers/promises';
import type pg from 'pg';
import { ownNames, ownObjects } from '../../platform/database/history.js';
import { APPLICATION_NAME } from '../../platform/database/pool.js';
import {
  findSchema,
  hasHistory,
  listObjects,
  OWN_SCHEMA,
  type SchemaObject,
} from '../../platform/database/schema.js';
import { StartupError } from '../../platform/database/startup-error.js';
import { HISTORY_TABLE, listTables, quoted } from './schema.js';

/** What migrating and starting a server write by themselves. Any other row of any table is somebody's work. */
const INCIDENTAL: Readonly<Partial<Record<string, string>>> = {
  [HISTORY_TABLE]: 'true',
  installation: 'last_change = 0',
  sites: `key = 'default' AND version = 1`,
  items: `type = 'settings' AND version = 1`,
  item_revisions: `key = 'site' AND number = 1`,
  revision_references: `item_type = 'settings'`,
  site_locales: 'position = 0',
  access_links: `kind = 'setup'`,
  audit_entries: `action IN ('link.create', 'sign-in.fail')`,
  throttles: 'true',
  masterpage_jobs: 'true',
};

const MOST_NAMED = 5;
/** The connections of a server that has just stopped take a moment to go. */
const LOOKS = 5;
const BETWEEN_LOOKS_MS = 100;

const REMEDY =
  'Restore into a new one: set MASTERPAGE_DATA to a new folder, or DATABASE_URL to a database without Masterpage.';

/**
 * Throws unless the database has no installation, or one that was never filled and has no server on it. It locks the
 * tables of such a one until the transaction ends, and returns all that it consists of.
 */
export async function requireVacant(client: pg.Client): Promise<SchemaObject[]> {
  const schema = await findSchema(client);
  const own = (await hasHistory(client, schema)) ? await ownNames(client, schema) : new Set<string>();
  const others = (await listObjects(client, schema)).map(({ name }) => name).filter((name) => !own.has(name));
  if (schema === OWN_SCHEMA && others.length > 0)
    throw occupied(`the schema "${schema}" holds what is not this Masterpage's (${someOf(others)})`);
  const names = (await listTables(client, schema)).map(({ name }) => name).filter((name) => own.has(name));
  if (names.length === 0) return [];

  // The first look takes no lock, which would hold up a live site.
  await requireUnfilled(client, schema, names);
  await requireNoServer(client);
  await client.query(`LOCK ${names.map((name) => `${schema}.${quoted(name)}`).join(', ')} IN EXCLUSIVE MODE`);
  await requireUnfilled(client, schema, names);
  return ownObjects(client, schema);
}

async function requireUnfilled(client: pg.Client, schema: string, names: readonly string[]): Promise<void> {
  for (const name of names) {
    const { rowCount } = await client.query(
      `SELECT FROM ${schema}.${quoted(name)} WHERE NOT (${INCIDENTAL[name] ?? 'false'}) LIMIT 1`,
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

/**
 * A server keeps the installation's secret and its sites in memory. It shows by its polling, twice a second. Another
 * application may connect as the same user, so it is known by its name or, as version 0.1.0 gave none, by its query.
 */
async function requireNoServer(client: pg.Client): Promise<void> {
  for (let look = 1; look <= LOOKS; look++) {
    await client.query('SELECT pg_stat_clear_snapshot()');
    const { rowCount } = await client.query(`
      SELECT FROM pg_stat_activity
      WHERE datname = current_database() AND usename = session_user AND pid <> pg_backend_pid()
        AND backend_type = 'client backend' AND state_change > clock_timestamp() - interval '5 seconds'
        AND (application_name = '${APPLICATION_NAME}' OR query LIKE '%FROM installation LEFT JOIN changes ON%last_change')`);
    if (rowCount === 0) return;
    await delay(BETWEEN_LOOKS_MS);
  }
  throw new StartupError('A server is using the database. Stop it, restore, and then start it again.');
}
