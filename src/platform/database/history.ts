/** The migrations on disk, and a database's record of those that it has had, which is Prisma's. */
import { createHash, randomUUID } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type pg from 'pg';
import { HISTORY_TABLE, listObjects, quoted, type SchemaObject } from './schema.js';
import { StartupError } from './startup-error.js';

export interface Migration {
  name: string;
  sql: string;
}

interface RecordedMigration {
  name: string;
  checksum: string;
  finished: boolean;
}

const MIGRATIONS_FOLDER = fileURLToPath(new URL('../../../prisma/migrations', import.meta.url));

export const CREATE_HISTORY = `
  CREATE TABLE ${HISTORY_TABLE} (
    id                  VARCHAR(36) PRIMARY KEY NOT NULL,
    checksum            VARCHAR(64) NOT NULL,
    finished_at         TIMESTAMPTZ,
    migration_name      VARCHAR(255) NOT NULL,
    logs                TEXT,
    rolled_back_at      TIMESTAMPTZ,
    started_at          TIMESTAMPTZ NOT NULL DEFAULT now(),
    applied_steps_count INTEGER NOT NULL DEFAULT 0
  )`;

const NEW_NAMES =
  /\b(?:CREATE\s+(?:UNLOGGED\s+)?(?:TABLE|SEQUENCE|TYPE|FUNCTION)|RENAME\s+TO)\s+(?:IF\s+NOT\s+EXISTS\s+)?"?(\w+)/gi;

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

export async function readHistory(client: pg.Client, schema: string): Promise<RecordedMigration[]> {
  const { rows } = await client.query<RecordedMigration>(`
    SELECT migration_name AS name, checksum, finished_at IS NOT NULL AS finished
    FROM ${quoted(schema)}.${HISTORY_TABLE} WHERE rolled_back_at IS NULL ORDER BY started_at`);
  return rows;
}

export async function record(client: pg.Client, { name, sql }: Migration): Promise<void> {
  await client.query(
    `INSERT INTO ${HISTORY_TABLE} (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, clock_timestamp(), 1)`,
    [randomUUID(), checksumOf(sql), name],
  );
}

/** Tells what the applied migrations made from what another application keeps in the same schema. */
export async function ownNames(
  client: pg.Client,
  schema: string,
  migrations?: readonly Migration[],
): Promise<Set<string>> {
  const applied = (await readHistory(client, schema)).map(({ name }) => name);
  const names = (migrations ?? (await readMigrations()))
    .filter(({ name }) => applied.includes(name))
    .flatMap(({ sql }) => Array.from(sql.matchAll(NEW_NAMES), ([, name = '']) => name));
  return new Set([HISTORY_TABLE, ...names]);
}

/** The objects of those names. */
export async function ownObjects(client: pg.Client, schema: string): Promise<SchemaObject[]> {
  const own = await ownNames(client, schema);
  const objects = (await listObjects(client, schema)).filter(({ name }) => own.has(name));
  const twin = objects.find((one) => objects.some((other) => other !== one && other.name === one.name));
  if (twin !== undefined)
    throw new StartupError(
      `The schema "${schema}" has something else named like Masterpage's ${twin.name}, such as a function. Rename that.`,
    );
  return objects;
}

export function checkRecorded(
  { name, checksum, finished }: RecordedMigration,
  migrations: Migration[],
): void {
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

function checksumOf(sql: string): string {
  return createHash('sha256').update(sql).digest('hex');
}
