import type pg from 'pg';
import { gather } from '../../content/media/storage/byte-store.js';
import { StartupError } from '../../platform/database/startup-error.js';
import type { BlobHead, Sink } from './archive.js';
import { type Job, meter, type Pieces } from './job.js';
import { bucketOf, OBJECTS_AT_ONCE, openObject, SMALL_OBJECT_BYTES } from './s3.js';
import { BLOBS_TABLE, CHUNKS_TABLE, listForeignKeys, quoted } from './schema.js';

const CHUNKS_PER_QUERY = 4;
const MOST_NAMED = 10;

interface Stored extends BlobHead {
  readonly store: string;
  /** How many of its bytes Postgres has. */
  readonly held: number;
}

/**
 * Finds the bytes of every blob in a snapshot, wherever they are kept. The function that it gives adds them to an
 * archive, and resolves to how many blobs are in use and have no bytes. One that is not in use is an upload under way,
 * or given up.
 */
export async function findMedia(
  client: pg.Client,
  schema: string,
  own: ReadonlySet<string>,
  job: Job,
): Promise<(archive: Sink) => Promise<number>> {
  const s3 = bucketOf(job);
  const { rows: totals } = await client.query<{ bytes: string; elsewhere: boolean }>(
    `SELECT coalesce(sum(size), 0) AS bytes, bool_or(store <> 'postgres') AS elsewhere FROM ${BLOBS_TABLE}`,
  );
  if (totals[0]?.elsewhere === true && s3 === undefined)
    throw new StartupError("Some media is kept in S3. Run this with the server's MASTERPAGE_S3_ settings.");
  const withProgress = meter(job.progress, 'Saving media', Number(totals[0]?.bytes));
  const uses = (await listForeignKeys(client, schema))
    .filter(({ table, target }) => target === BLOBS_TABLE && table !== CHUNKS_TABLE && own.has(table))
    .map(({ table, column }) => `EXISTS (SELECT FROM ${quoted(table)} WHERE ${quoted(column)} = $1)`);
  const isInUse = async ({ id }: Stored): Promise<boolean> =>
    (await client.query(`SELECT WHERE ${uses.join(' OR ')}`, [id])).rowCount === 1;

  async function open(blob: Stored): Promise<Pieces | undefined> {
    if (blob.size === 0) return [];
    if (blob.store !== 's3') return blob.held === blob.size ? chunksOf(client, blob) : undefined;
    const pieces = s3 && (await openObject(s3, blob));
    return pieces && blob.size <= SMALL_OBJECT_BYTES ? [await gather(pieces, blob.size)] : pieces;
  }

  return async (archive) => {
    let missing = 0;
    await client.query(`
      DECLARE blobs CURSOR FOR SELECT id, store, size,
        (SELECT coalesce(sum(length(bytes)), 0)::int FROM ${CHUNKS_TABLE} WHERE blob_id = b.id) AS held
      FROM ${BLOBS_TABLE} b ORDER BY id`);
    for (;;) {
      const { rows } = await client.query<Stored>(`FETCH ${OBJECTS_AT_ONCE} FROM blobs`);
      if (rows.length === 0) return missing;
      const early = await Promise.all(
        rows.map(async (blob) => (blob.size <= SMALL_OBJECT_BYTES ? open(blob) : undefined)),
      );
      for (const [index, blob] of rows.entries()) {
        job.signal?.throwIfAborted();
        const pieces = early[index] ?? (await open(blob));
        if (pieces !== undefined) await archive.blob(blob, withProgress(pieces));
        else if ((await isInUse(blob)) && ++missing <= MOST_NAMED)
          job.warn(
            `The media file ${blob.id} cannot be found in ${blob.store === 's3' ? 'S3' : 'Postgres'}.`,
          );
      }
    }
  };
}

async function* chunksOf(client: pg.Client, { id, size }: BlobHead): AsyncGenerator<Buffer> {
  for (let at = 0; at < size;) {
    const { rows } = await client.query<{ start: number; bytes: Buffer }>(
      `SELECT start, bytes FROM ${CHUNKS_TABLE} WHERE blob_id = $1 AND start >= $2 ORDER BY start LIMIT ${CHUNKS_PER_QUERY}`,
      [id, at],
    );
    if (rows[0]?.start !== at) throw new StartupError(`The media file ${id} has no byte ${at}.`);
    for (const { bytes } of rows) {
      at += bytes.length;
      yield bytes;
    }
  }
}
