import { createHash, randomUUID } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import pg from 'pg';
import { connect, type ConnectOptions } from './connect.js';
import { LIMIT_SILENCE } from './pool.js';
import { messageOf, StartupError } from './startup-error.js';

export interface MigrateOptions extends ConnectOptions {
  /** A folder laid out like prisma/migrations, which is the default. */
  folder?: string;
  /** The names of the migrations to apply, if not all. */
  only?: readonly string[];
  /** Where the tables go, if not in `public`. */
  schema?: string;
}

interface Migration {
  name: string;
  sql: string;
}

interface RecordedMigration {
  name: string;
  checksum: string;
  finished: boolean;
}

const MIGRATIONS_FOLDER = fileURLToPath(new URL('../../prisma/migrations', import.meta.url));
const OLDEST_POSTGRES = 15;

/** The lock that `prisma migrate` takes, so that it and a starting server also exclude each other. */
export const MIGRATION_LOCK = 72707369;

const CREATE_HISTORY = `
  CREATE TABLE _prisma_migrations (
    id                  VARCHAR(36) PRIMARY KEY NOT NULL,
    checksum            VARCHAR(64) NOT NULL,
    finished_at         TIMESTAMPTZ,
    migration_name      VARCHAR(255) NOT NULL,
    logs                TEXT,
    rolled_back_at      TIMESTAMPTZ,
    started_at          TIMESTAMPTZ NOT NULL DEFAULT now(),
    applied_steps_count INTEGER NOT NULL DEFAULT 0
  )`;

/**
 * Applies the migrations that the database lacks, records them as `prisma migrate deploy` does, and returns
 * their names. Any number of processes may call it at once. Every refusal is a StartupError.
 */
export async function migrate(url: string, options: MigrateOptions = {}): Promise<string[]> {
  const migrations = (await readMigrations(options.folder)).filter(
    ({ name }) => options.only?.includes(name) ?? true,
  );
  const client = await connect(url, options);
  try {
    checkServer(await describeServer(client));
    const applied = [];
    for (let name; (name = await applyNext(client, migrations, options.schema)) !== undefined;)
      applied.push(name);
    return applied;
  } catch (error) {
    options.signal?.throwIfAborted();
    if (error instanceof StartupError) throw error;
    throw new StartupError(`Cannot set up the database's tables: ${messageOf(error)}.`, { cause: error });
  } finally {
    await client.end();
  }
}

export interface ServerFacts {
  majorVersion: number;
  encoding: string;
}

/** Throws a StartupError for a database that Masterpage cannot run on. */
export function checkServer({ majorVersion, encoding }: ServerFacts): void {
  if (majorVersion < OLDEST_POSTGRES) {
    throw new StartupError(
      `The database runs Postgres ${majorVersion}, and Masterpage needs ${OLDEST_POSTGRES} or later.`,
    );
  }
  if (encoding !== 'UTF8') {
    throw new StartupError(
      `The database's encoding is ${encoding}. Create one with ENCODING 'UTF8' TEMPLATE template0.`,
    );
  }
}

async function describeServer(client: pg.Client): Promise<ServerFacts> {
  const { rows } = await client.query<ServerFacts>(`
    SELECT current_setting('server_version_num')::int / 10000 AS "majorVersion",
           current_setting('server_encoding') AS encoding`);
  return rows[0] as ServerFacts;
}

export async function readMigrations(folder = MIGRATIONS_FOLDER): Promise<Migration[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  const names = entries.filter((entry) => entry.isDirectory()).map((entry) => entry.name);
  return Promise.all(
    names.sort().map(async (name) => ({
      name,
      sql: await readFile(join(folder, name, 'migration.sql'), 'utf8'),
    })),
  );
}

async function readHistory(client: pg.Client): Promise<RecordedMigration[]> {
  // IF NOT EXISTS would need the right to create tables even when there is nothing to create.
  const found = await client.query(
    `SELECT FROM pg_tables WHERE schemaname = current_schema() AND tablename = '_prisma_migrations'`,
  );
  if (found.rowCount === 0) await client.query(CREATE_HISTORY);

  const { rows } = await client.query<RecordedMigration>(`
    SELECT migration_name AS name, checksum, finished_at IS NOT NULL AS finished
    FROM _prisma_migrations WHERE rolled_back_at IS NULL ORDER BY started_at`);
  return rows;
}

function checkRecorded({ name, checksum, finished }: RecordedMigration, migrations: Migration[]): void {
  const migration = migrations.find((known) => known.name === name);
  if (!migration) {
    throw new StartupError(
      `The database was made by a newer Masterpage or another application: it has the unknown migration ${name}. Upgrade, or use another database.`,
    );
  }
  if (!finished) {
    throw new StartupError(
      `Migration ${name} was left unfinished. Repair the database, then run "prisma migrate resolve".`,
    );
  }
  // Like Prisma, accept a file whose line ends a checkout has changed.
  const spellings = [migration.sql, ...['\n', '\r\n'].map((end) => migration.sql.replaceAll(/\r?\n/g, end))];
  if (!spellings.some((sql) => checksumOf(sql) === checksum)) {
    throw new StartupError(
      `Migration ${name} was edited after it was applied to this database. Restore the file, and put the change in a new migration.`,
    );
  }
}

/** Everything here, the lock too, lasts for one transaction, since behind a pooler nothing else does. */
async function applyNext(
  client: pg.Client,
  migrations: Migration[],
  schema = 'public',
): Promise<string | undefined> {
  await client.query(`BEGIN ISOLATION LEVEL READ COMMITTED; ${LIMIT_SILENCE};
    SET LOCAL search_path = ${pg.escapeIdentifier(schema)}; SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = 0`);
  await client.query('SELECT pg_advisory_xact_lock($1)', [MIGRATION_LOCK]);
  const history = await readHistory(client);
  for (const recorded of history) checkRecorded(recorded, migrations);
  const next = migrations.find(({ name }) => !history.some((recorded) => recorded.name === name));
  if (next === undefined) await client.query('COMMIT');
  else await applyAndCommit(client, next);
  return next?.name;
}

async function applyAndCommit(client: pg.Client, { name, sql }: Migration): Promise<void> {
  try {
    await client.query(sql);
    await client.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
       VALUES ($1, $2, $3, clock_timestamp(), 1)`,
      [randomUUID(), checksumOf(sql), name],
    );
    await client.query('COMMIT');
  } catch (error) {
    // The caller closes the connection, which rolls back.
    throw new StartupError(`Migration ${name} failed and was undone: ${messageOf(error)}.`, { cause: error });
  }
}

function checksumOf(sql: string): string {
  return createHash('sha256').update(sql).digest('hex');
}
