import type pg from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import { SWEEP_LOCK } from '../../content/media/storage/byte-store.js';
import { connect } from '../../platform/database/connect.js';
import { ownNames, readMigrations } from '../../platform/database/history.js';
import { findSchema, hasHistory } from '../../platform/database/schema.js';
import { StartupError } from '../../platform/database/startup-error.js';
import { VERSION } from '../../platform/settings/package.js';
import { type Manifest, type Summary, type Table, writeArchive } from './archive.js';
import { type Job, meter } from './job.js';
import { findMedia } from './media-source.js';
import {
  begin,
  BLOBS_TABLE,
  HISTORY_TABLE,
  isArchived,
  listSequences,
  listTables,
  quoted,
} from './schema.js';

/** Writes everything as of one moment. It changes nothing, and so does not migrate: a backup comes before an upgrade. */
export async function backUp(job: Job, write: (bytes: Buffer) => Promise<void>): Promise<Summary> {
  const client = await connect(job.databaseUrl, { signal: job.signal });
  try {
    const schema = await findSchema(client);
    if (!(await hasHistory(client, schema)))
      throw new StartupError("The database holds no Masterpage tables. Run this with the server's settings.");
    const { own, tables } = await takeSnapshot(client, schema, job);
    const manifest = await describe(client, schema, own, tables);
    const hasMedia = tables.some(({ name }) => name === BLOBS_TABLE);
    const addMedia = hasMedia ? await findMedia(client, schema, own, job) : undefined;
    return await writeArchive(write, manifest, async (archive) => {
      for (const table of tables) {
        const withProgress = meter(job.progress, `Saving the table ${table.name}`);
        await archive.table(table, withProgress(rowsOf(client, table)));
      }
      const missing = (await addMedia?.(archive)) ?? 0;
      await client.query('COMMIT');
      return missing;
    });
  } finally {
    // A polite end would wait for a COPY that nobody reads.
    client.connection.stream.destroy();
  }
}

/** The query starts with the first read, so that none of its errors goes unheard. */
async function* rowsOf(client: pg.Client, { name, columns }: Table): AsyncGenerator<Buffer> {
  const copy = copyTo(`COPY (SELECT ${columns.map(quoted).join(', ')} FROM ${quoted(name)}) TO STDOUT`);
  // Closing the connection fails a COPY that has been given up.
  client.query(copy).on('error', () => undefined);
  yield* copy;
}

/** The locks come first, since a migration's changes are not all hidden from a snapshot. They stop no write. */
async function takeSnapshot(
  client: pg.Client,
  schema: string,
  { warn }: Job,
): Promise<{ own: ReadonlySet<string>; tables: Table[] }> {
  const known = await ownNames(client, schema);
  const names = (await listTables(client, schema)).map(({ name }) => name).filter((name) => known.has(name));
  await begin(client, schema, 'ISOLATION LEVEL REPEATABLE READ READ ONLY');
  await client.query(`LOCK ${names.map(quoted).join(', ')} IN ACCESS SHARE MODE`);
  await client.query('SELECT pg_advisory_xact_lock_shared($1)', [SWEEP_LOCK]);

  // A migration may have added tables while the locks were awaited.
  const own = await ownNames(client, schema);
  const tables = await listTables(client, schema);
  const others = tables.map(({ name }) => name).filter((name) => !own.has(name));
  if (others.length > 0) warn(`These tables are not Masterpage's, and are left out: ${others.join(', ')}.`);
  return { own, tables: tables.filter((table) => own.has(table.name) && isArchived(table)) };
}

async function describe(
  client: pg.Client,
  schema: string,
  own: ReadonlySet<string>,
  tables: readonly Table[],
): Promise<Manifest> {
  const { rows: history } = await client.query<{ name: string; finished: boolean; now: Date }>(`
    SELECT migration_name AS name, finished_at IS NOT NULL AS finished, now()
    FROM ${HISTORY_TABLE} WHERE rolled_back_at IS NULL ORDER BY migration_name`);
  const known = (await readMigrations()).map(({ name }) => name);
  for (const { name, finished } of history) {
    if (!finished)
      throw new StartupError(`Migration ${name} was left unfinished. Repair the database first.`);
    if (!known.includes(name))
      throw new StartupError(
        `The database has the migration ${name}, which Masterpage ${VERSION} lacks. Back it up with the version that runs on it.`,
      );
  }

  // Sequences are in no snapshot. Read after it, they are past every number in it.
  const sequences = [];
  for (const { name, owner } of await listSequences(client, schema)) {
    if (!own.has(owner)) continue;
    const { rows } = await client.query<{ value: string }>(
      `SELECT last_value::text AS value FROM ${quoted(name)} WHERE is_called`,
    );
    sequences.push(...rows.map(({ value }) => ({ name, value })));
  }
  return {
    version: VERSION,
    createdAt: (history[0]?.now ?? new Date()).toISOString(),
    migrations: history.map(({ name }) => name),
    tables: tables.map(({ name }) => name),
    sequences,
  };
}
