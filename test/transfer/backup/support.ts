import { createHash, randomBytes } from 'node:crypto';
import { Readable } from 'node:stream';
import { createEmptyDatabase, query } from '../../support/database.js';
import { onCleanUp } from '../../support/process.js';

const built = (file) => globalThis.loadNatively(`../../dist/${file}.js`);
export const { ArchiveReader, verifyArchive, writeArchive } = await built('transfer/backup/archive');
export const { readMigrations } = await built('platform/database/history');
export const { migrate } = await built('platform/database/migrate');
const { backUp } = await built('transfer/backup/backup');
const { restore } = await built('transfer/backup/restore');

const quiet = { progress: () => undefined, warn: () => undefined };

/** `meanwhile` is awaited after each write, with the number of those so far. */
export async function archiveOf(databaseUrl, { meanwhile, ...job } = {}) {
  const frames = [];
  const summary = await backUp({ ...quiet, databaseUrl, ...job }, async (bytes) => {
    frames.push(bytes);
    await meanwhile?.(frames.length);
  });
  return { frames, bytes: Buffer.concat(frames), summary };
}

/** One run of what a server does each hour. */
export async function sweep(databaseUrl, s3) {
  const [{ Database }, { Blobs }, { Sweeper }] = await Promise.all(
    ['platform/database/database', 'content/media/storage/blobs', 'content/media/storage/sweeper'].map(built),
  );
  const database = new Database(databaseUrl, () => undefined);
  const log = {
    write(level, message, { err }) {
      if (level === 'error') throw err;
    },
  };
  const sweeper = new Sweeper(database, new Blobs(database, { s3 }), log, { repeat: () => undefined });
  await sweeper.sweep(database.client, new AbortController().signal).finally(() => database.close());
}

export const verify = (bytes) => verifyArchive(Readable.from([bytes]));

export async function restoreInto(databaseUrl, bytes, job = {}) {
  return restore({ ...quiet, databaseUrl, ...job }, await ArchiveReader.open(Readable.from([bytes])));
}

/** The same archive with good checksums, after `change` has had its manifest and its tables, whose rows are text. */
export async function forge(bytes, change) {
  const reader = await ArchiveReader.open(Readable.from([bytes]));
  const [tables, blobs, frames] = [[], [], []];
  const whole = async (pieces) => Buffer.concat(await Readable.from(pieces).toArray());
  await reader.readInto({
    table: async (table, rows) => tables.push({ ...table, rows: String(await whole(rows)) }),
    blob: async (blob, pieces) => blobs.push({ ...blob, bytes: await whole(pieces) }),
  });
  change({ manifest: reader.manifest, table: (name) => tables.find((table) => table.name === name), blobs });
  const manifest = { ...reader.manifest, tables: tables.map(({ name }) => name) };
  const write = async (frame) => frames.push(frame);
  await writeArchive(write, manifest, async (archive) => {
    for (const table of tables) await archive.table(table, [Buffer.from(table.rows)]);
    for (const blob of blobs) await archive.blob(blob, [blob.bytes]);
    return 0;
  });
  return Buffer.concat(frames);
}

/** The URL of a database with no tables, for an owner who is no superuser. It goes at `cleanUp`. */
export async function ordinaryDatabase() {
  const server = process.env.TEST_RUN_SERVER_URL;
  const [{ rolsuper }] = await query(server, 'SELECT rolsuper FROM pg_roles WHERE rolname = current_user');
  const owner = `owner_${randomBytes(6).toString('hex')}`;
  if (rolsuper) {
    await query(server, `CREATE ROLE ${owner} LOGIN PASSWORD '${owner}'`);
    onCleanUp(() => query(server, `DROP ROLE ${owner}`));
  }
  const { url, drop } = await createEmptyDatabase(`ENCODING 'UTF8' ${rolsuper ? `OWNER ${owner}` : ''}`);
  onCleanUp(drop);
  return rolsuper ? Object.assign(new URL(url), { username: owner, password: owner }).href : url;
}

export const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** Every schema, and every object in them with its definition. */
export async function structureOf(url) {
  const rows = await query(
    url,
    `WITH own AS (SELECT oid, nspname FROM pg_namespace WHERE nspname !~ '^(pg_|information_schema)'),
     relations AS (SELECT c.oid FROM pg_class c JOIN own ON own.oid = relnamespace)
     SELECT nspname::text AS line FROM own
     UNION ALL SELECT concat_ws(' ', attrelid::regclass, attname, format_type(atttypid, atttypmod), attnotnull,
         attcollation::regcollation, attstorage, pg_get_expr(adbin, adrelid))
       FROM pg_attribute LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
       WHERE attrelid IN (TABLE relations) AND attnum > 0
     UNION ALL SELECT pg_get_indexdef(indexrelid) FROM pg_index WHERE indrelid IN (TABLE relations)
     UNION ALL SELECT conname || pg_get_constraintdef(oid) FROM pg_constraint WHERE conrelid IN (TABLE relations)
     UNION ALL SELECT pg_get_triggerdef(oid) || tgenabled::text FROM pg_trigger WHERE NOT tgisinternal
     UNION ALL SELECT pg_get_functiondef(p.oid) FROM pg_proc p JOIN own ON own.oid = pronamespace
     UNION ALL SELECT concat_ws(' ', enumtypid::regtype, enumsortorder, enumlabel) FROM pg_enum`,
  );
  return rows.map(({ line }) => line).sort();
}

/** A digest of the rows of whatever tables Postgres has, and each sequence's number. */
export async function contentsOf(url) {
  const tables = await query(
    url,
    `SELECT tablename FROM pg_tables WHERE schemaname = current_schema() AND tablename <> '_prisma_migrations'`,
  );
  const digests = tables.map(
    ({ tablename: name }) =>
      `SELECT '${name}' AS name, count(*) || ' ' || coalesce(md5(string_agg(md5(t::text), '' ORDER BY md5(t::text))), '') AS value FROM "${name}" t`,
  );
  const sequences = 'SELECT sequencename::text AS name, last_value::text AS value FROM pg_sequences';
  const rows = await query(url, [sequences, ...digests].join(' UNION ALL '));
  return Object.fromEntries(rows.map(({ name, value }) => [name, value]));
}
