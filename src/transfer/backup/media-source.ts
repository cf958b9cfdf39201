import type pg from 'pg';
import { gather } from '../../content/media/storage/byte-store.js';
import type { S3Store } from '../../content/media/storage/s3-store.js';
import { StartupError } from '../../platform/database/startup-error.js';
import type { ArchiveWriter, BlobHead, Pieces } from './archive.js';
import type { Job } from './job.js';
import { bucketOf, OBJECTS_AT_ONCE, openObject, SMALL_OBJECT_BYTES } from './s3.js';
import { BLOBS_TABLE, CHUNKS_TABLE, listForeignKeys, quoted } from './schema.js';

const CHUNKS_PER_QUERY = 4;
const MOST_NAMED = 10;

interface Stored extends BlobHead {
  readonly store: string;
  /** How many of its bytes Postgres has. */
  readonly held: number;
}

/** The bytes of every blob in a snapshot, wherever they are kept. */
export class MediaSource {
  #done = 0;

  private constructor(
    private readonly client: pg.Client,
    private readonly s3: S3Store | undefined,
    /** SQL for whether anything refers to the blob `$1`. */
    private readonly isUsed: string,
    private readonly total: number,
    private readonly job: Job,
  ) {}

  static async open(
    client: pg.Client,
    schema: string,
    own: ReadonlySet<string>,
    job: Job,
  ): Promise<MediaSource> {
    const { rows } = await client.query<{ total: string; elsewhere: boolean }>(
      `SELECT coalesce(sum(size), 0) AS total, bool_or(store <> 'postgres') AS elsewhere FROM ${BLOBS_TABLE}`,
    );
    if (rows[0]?.elsewhere === true && job.s3 === undefined)
      throw new StartupError("Some media is kept in S3. Run this with the server's MASTERPAGE_S3_ settings.");
    const uses = (await listForeignKeys(client, schema))
      .filter(({ table, target }) => target === BLOBS_TABLE && table !== CHUNKS_TABLE && own.has(table))
      .map(({ table, column }) => `EXISTS (SELECT FROM ${quoted(table)} WHERE ${quoted(column)} = $1)`);
    return new MediaSource(client, bucketOf(job), uses.join(' OR '), Number(rows[0]?.total), job);
  }

  /** Returns how many blobs are in use and have no bytes. One that is not in use is an upload under way, or given up. */
  async writeTo(archive: ArchiveWriter): Promise<number> {
    let missing = 0;
    await this.client.query(`
      DECLARE blobs CURSOR FOR SELECT id, store, size,
        (SELECT coalesce(sum(length(bytes)), 0)::int FROM ${CHUNKS_TABLE} WHERE blob_id = b.id) AS held
      FROM ${BLOBS_TABLE} b ORDER BY id`);
    for (;;) {
      const { rows } = await this.client.query<Stored>(`FETCH ${OBJECTS_AT_ONCE} FROM blobs`);
      if (rows.length === 0) return missing;
      const early = await Promise.all(rows.map((blob) => this.#fetchIfSmall(blob)));
      for (const [index, blob] of rows.entries()) {
        const pieces = early[index] ?? (await this.#open(blob));
        if (pieces !== undefined) await archive.blob(blob, this.#withProgress(pieces));
        else if ((await this.#isInUse(blob)) && ++missing <= MOST_NAMED)
          this.job.warn(
            `The media file ${blob.id} cannot be found in ${blob.store === 's3' ? 'S3' : 'Postgres'}.`,
          );
      }
    }
  }

  async *#withProgress(pieces: Pieces): AsyncGenerator<Buffer> {
    for await (const piece of pieces) {
      this.job.signal?.throwIfAborted();
      this.#done += piece.length;
      this.job.progress('Saving media, in MB', Math.round(this.#done / 1e6), Math.round(this.total / 1e6));
      yield piece;
    }
  }

  async #fetchIfSmall(blob: Stored): Promise<Pieces | undefined> {
    const pieces =
      blob.store === 's3' && blob.size <= SMALL_OBJECT_BYTES ? await this.#open(blob) : undefined;
    return pieces && [await gather(pieces, blob.size)];
  }

  async #open(blob: Stored): Promise<Pieces | undefined> {
    if (blob.size === 0) return [];
    if (blob.store === 's3') return this.s3 && (await openObject(this.s3, blob));
    return blob.held === blob.size ? this.#chunks(blob) : undefined;
  }

  async *#chunks({ id, size }: BlobHead): AsyncGenerator<Buffer> {
    for (let at = 0; at < size;) {
      const { rows } = await this.client.query<{ start: number; bytes: Buffer }>(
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

  async #isInUse({ id }: BlobHead): Promise<boolean> {
    return (await this.client.query(`SELECT WHERE ${this.isUsed}`, [id])).rowCount === 1;
  }
}
