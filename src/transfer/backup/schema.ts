/** What Postgres says a schema holds. Every name in a statement comes from here, and none from an archive. */
import type pg from 'pg';
import { HISTORY_TABLE, quoted, searchPathOf } from '../../platform/database/schema.js';
import type { Table } from './archive.js';

export { HISTORY_TABLE, quoted };

/** Its bytes travel as blobs, as do those in S3. */
export const CHUNKS_TABLE = 'media_chunks';
export const BLOBS_TABLE = 'media_blobs';
/** Its rows are about who posted lately, which no archive should keep. */
const RECEIPTS_TABLE = 'receipts';

export interface ForeignKey {
  readonly table: string;
  readonly name: string;
  readonly definition: string;
  readonly column: string;
  readonly target: string;
}

/** The table with its columns, as COPY takes it. */
export function withColumns({ name, columns }: Table): string {
  return `${quoted(name)} (${columns.map(quoted).join(', ')})`;
}

/** Whatever the server's own settings, values are written one way and long work is not cut off. */
export async function begin(client: pg.Client, schema: string, mode = ''): Promise<void> {
  await client.query(`BEGIN ${mode}; SET LOCAL search_path = ${searchPathOf(schema)};
    SET LOCAL DateStyle = ISO; SET LOCAL IntervalStyle = postgres; SET LOCAL TimeZone = 'UTC';
    SET LOCAL extra_float_digits = 3; SET LOCAL bytea_output = hex; SET LOCAL row_security = off;
    SET LOCAL statement_timeout = 0; SET LOCAL lock_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = 0;
    ${await noTransactionTimeout(client)}`);
}

/** Postgres has had the setting since 17. */
async function noTransactionTimeout(client: pg.Client): Promise<string> {
  const { rowCount } = await client.query(`SELECT FROM pg_settings WHERE name = 'transaction_timeout'`);
  return rowCount === 0 ? '' : 'SET LOCAL transaction_timeout = 0';
}

/** Without those of extensions. */
export async function listTables(client: pg.Client, schema: string): Promise<Table[]> {
  const { rows } = await client.query<Table>(
    `SELECT relname AS name, ARRAY(
       SELECT attname::text FROM pg_attribute
       WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' ORDER BY attnum) AS columns
     FROM pg_class c WHERE relnamespace = to_regnamespace($1) AND relkind IN ('r', 'p') AND NOT relispartition
       AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = c.tableoid AND objid = c.oid AND deptype = 'e')
     ORDER BY relname`,
    [schema],
  );
  return rows;
}

/** Whether a table goes into an archive as rows. */
export function isArchived({ name }: Table): boolean {
  return ![HISTORY_TABLE, CHUNKS_TABLE, RECEIPTS_TABLE].includes(name);
}

/** `owner` is the table that it numbers, or else its own name. */
export async function listSequences(
  client: pg.Client,
  schema: string,
): Promise<{ name: string; owner: string }[]> {
  const { rows } = await client.query<{ name: string; owner: string }>(
    `SELECT s.relname AS name, coalesce(t.relname, s.relname) AS owner FROM pg_class s
     LEFT JOIN pg_depend d ON d.classid = s.tableoid AND d.objid = s.oid AND d.deptype IN ('a', 'i')
     LEFT JOIN pg_class t ON t.oid = d.refobjid
     WHERE s.relnamespace = $1::regnamespace AND s.relkind = 'S' ORDER BY 1`,
    [schema],
  );
  return rows;
}

/** `column` is the first. */
export async function listForeignKeys(client: pg.Client, schema: string): Promise<ForeignKey[]> {
  const { rows } = await client.query<ForeignKey>(
    `SELECT own.relname AS table, conname AS name, pg_get_constraintdef(k.oid) AS definition,
       attname AS column, other.relname AS target
     FROM pg_constraint k JOIN pg_class own ON own.oid = conrelid JOIN pg_class other ON other.oid = confrelid
     JOIN pg_attribute ON attrelid = conrelid AND attnum = conkey[1]
     WHERE contype = 'f' AND connamespace = $1::regnamespace AND conparentid = 0 ORDER BY k.oid`,
    [schema],
  );
  return rows;
}
