import { once } from 'node:events';
import type pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { codeOf, messageOf } from '../../platform/database/startup-error.js';
import type { ArchiveReader, Summary, Table } from './archive.js';
import { ArchiveError } from './frames.js';
import type { Job, Pieces } from './job.js';
import { addToPostgres, type S3Target } from './media-targets.js';
import {
  begin,
  BLOBS_TABLE,
  isArchived,
  listForeignKeys,
  listSequences,
  listTables,
  quoted,
  withColumns,
} from './schema.js';

/** Postgres's classes of error for a bad value and for a broken constraint. */
const BAD_DATA = /^2[23]/;

/** Fills a schema that has had the archive's migrations. It needs no more rights than owning the tables. */
export async function load(
  client: pg.Client,
  schema: string,
  archive: ArchiveReader,
  bucket: S3Target | undefined,
  { progress }: Job,
): Promise<Summary & { mediaStore: string }> {
  await begin(client, schema);
  const all = await listTables(client, schema);
  const tables = all.filter(isArchived);
  const names = tables.map(({ name }) => name);
  const hasMedia = names.includes(BLOBS_TABLE);
  expectSame('table', archive.manifest.tables, names);

  // Foreign keys go in circles, so no order of tables suits them. Adding them again checks every row.
  const keys = await listForeignKeys(client, schema);
  const runAll = (statements: string[]): Promise<unknown> => client.query(statements.join(';'));
  await runAll([
    ...keys.map(({ table, name }) => `ALTER TABLE ${quoted(table)} DROP CONSTRAINT ${quoted(name)}`),
    ...all.map(({ name }) => `ALTER TABLE ${quoted(name)} DISABLE TRIGGER USER`),
    `TRUNCATE ${names.map(quoted).join(', ')}`,
  ]);
  let place = '';
  try {
    const summary = await archive.readInto({
      async table({ name, columns }, rows) {
        place = ` in the table ${name}`;
        const own = tables.find((table) => table.name === name) as Table;
        expectSame(`column of ${name}`, columns, own.columns);
        const ordered = own.columns.toSorted((one, other) => columns.indexOf(one) - columns.indexOf(other));
        const before = archive.summary.rows;
        const loaded = await copyIn(client, { name: own.name, columns: ordered }, rows);
        if (loaded !== archive.summary.rows - before) throw archive.frames.damaged('not every line is a row');
      },
      async blob(blob, bytes) {
        place = ` in the media file ${blob.id}`;
        const isListed = `SELECT FROM ${BLOBS_TABLE} WHERE id = $1 AND size = $2::bigint`;
        if (!hasMedia || (await client.query(isListed, [blob.id, blob.size])).rowCount === 0)
          throw archive.frames.damaged(`the table ${BLOBS_TABLE} does not list it`);
        await (bucket?.add(blob, bytes) ?? addToPostgres(client, blob, bytes));
      },
    });
    await bucket?.flush();
    place = '';
    progress('Checking references');
    const store = bucket === undefined ? 'postgres' : 's3';
    if (hasMedia) await client.query(`UPDATE ${BLOBS_TABLE} SET store = $1 WHERE store <> $1`, [store]);
    await setSequences(client, schema, archive);
    await runAll([
      ...keys.map(
        (key) => `ALTER TABLE ${quoted(key.table)} ADD CONSTRAINT ${quoted(key.name)} ${key.definition}`,
      ),
      ...all.map(({ name }) => `ALTER TABLE ${quoted(name)} ENABLE TRIGGER USER`),
      `ANALYZE ${all.map(({ name }) => quoted(name)).join(', ')}`,
      'COMMIT',
    ]);
    return { ...summary, mediaStore: store };
  } catch (error) {
    if (!BAD_DATA.test(codeOf(error) ?? '')) throw error;
    const line = /, line \d+/.exec((error as { where?: string }).where ?? '')?.[0] ?? '';
    throw new ArchiveError(
      'damaged-archive',
      `Postgres refused the archive's data${place}${line}: ${messageOf(error)}.`,
    );
  }
}

function expectSame(noun: string, archived: readonly string[], own: readonly string[]): void {
  const extra = archived.find((name, index) => !own.includes(name) || archived.indexOf(name) !== index);
  const lacking = own.find((name) => !archived.includes(name));
  if (extra !== undefined) throw misfit(`it has an unknown ${noun}, ${JSON.stringify(extra)}`);
  if (lacking !== undefined) throw misfit(`it lacks a ${noun}, "${lacking}"`);
}

function misfit(cause: string): ArchiveError {
  return new ArchiveError(
    'damaged-archive',
    `The archive does not fit the migrations that it names: ${cause}.`,
  );
}

/** Not a pipeline: destroying a COPY that Postgres has refused throws where nothing can catch it. */
async function copyIn(client: pg.Client, table: Table, rows: Pieces): Promise<number> {
  const copy = client.query(copyFrom(`COPY ${withColumns(table)} FROM STDIN`)).on('error', () => undefined);
  const finished = once(copy, 'finish');
  finished.catch(() => undefined);
  for await (const piece of rows)
    await Promise.race([finished, new Promise((resolve) => copy.write(piece, resolve))]);
  copy.end();
  await finished;
  return copy.rowCount;
}

async function setSequences(client: pg.Client, schema: string, { manifest }: ArchiveReader): Promise<void> {
  const own = await listSequences(client, schema);
  for (const { name, value } of manifest.sequences) {
    const sequence = own.find((one) => one.name === name);
    if (sequence === undefined) throw misfit(`it has an unknown sequence, ${JSON.stringify(name)}`);
    await client.query('SELECT setval($1, $2)', [quoted(sequence.name), value]);
  }
}
