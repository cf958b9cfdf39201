/** Where a restore puts media. */
import { writeFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import pLimit from 'p-limit';
import type pg from 'pg';
import { type Bytes, hashOf, inMemory, onDisk } from '../../content/media/storage/byte-store.js';
import { OWNER_QUERY } from '../../content/media/storage/ownership.js';
import { isAbsence, type S3Store } from '../../content/media/storage/s3-store.js';
import { StartupError } from '../../platform/database/startup-error.js';
import { withTemporaryFile } from '../../platform/http/uploads.js';
import type { BlobHead } from './archive.js';
import type { Job, Pieces } from './job.js';
import { bucketOf, failInS3, OBJECTS_AT_ONCE, openObject, SMALL_OBJECT_BYTES } from './s3.js';
import { BLOBS_TABLE, CHUNKS_TABLE } from './schema.js';

export async function addToPostgres(client: pg.Client, { id }: BlobHead, pieces: Pieces): Promise<void> {
  const insert = `INSERT INTO ${CHUNKS_TABLE} (blob_id, start, bytes) VALUES ($1, $2, $3)`;
  let start = 0;
  for await (const frame of pieces) {
    for await (const piece of inMemory(frame).pieces()) {
      await client.query(insert, [id, start, piece]);
      start += piece.length;
    }
  }
}

/** The bucket may be the one that was backed up, and still in use. So an object that is there is shared, never replaced. */
export class S3Target {
  readonly #added = new Set<string>();
  readonly #underWay: Promise<void>[] = [];

  private constructor(
    private readonly s3: S3Store,
    /** For `undo`, which also follows an interruption. */
    private readonly uninterrupted: S3Store,
  ) {}

  /** Undefined if the job has no bucket. */
  static of(job: Job): S3Target | undefined {
    const [s3, uninterrupted] = [bucketOf(job), bucketOf({ ...job, signal: undefined })];
    return s3 && uninterrupted && new S3Target(s3, uninterrupted);
  }

  async add(blob: BlobHead, pieces: AsyncIterable<Buffer>): Promise<void> {
    if (blob.size > SMALL_OBJECT_BYTES) return this.#putThroughFile(blob, pieces);
    const put = this.#put(blob, inMemory(await buffer(pieces)));
    // It is awaited in its turn.
    put.catch(() => undefined);
    if (this.#underWay.push(put) >= OBJECTS_AT_ONCE) await this.#underWay.shift();
  }

  /** Resolves once all that was added is stored. */
  async flush(): Promise<void> {
    await Promise.all(this.#underWay);
  }

  /** Makes the objects that were added the new installation's own, once its tables are migrated. */
  async recordOwner(client: pg.Client): Promise<void> {
    await client.query(
      `WITH self AS (${OWNER_QUERY}) UPDATE ${BLOBS_TABLE}
       SET owner = CASE WHEN id IN (SELECT unnest($1::uuid[])) THEN (TABLE self) END`,
      [[...this.#added]],
    );
  }

  /** Returns how many objects it could not remove. */
  async undo(): Promise<number> {
    await Promise.allSettled(this.#underWay);
    let left = this.#added.size;
    const limit = pLimit(OBJECTS_AT_ONCE);
    await limit
      .map(this.#added, (id) => this.uninterrupted.remove(id).then(() => left--))
      .catch(() => {
        limit.clearQueue();
      });
    return left;
  }

  /** A request is signed with its body's hash, so the bytes are read twice. */
  #putThroughFile(blob: BlobHead, pieces: AsyncIterable<Buffer>): Promise<void> {
    return withTemporaryFile(async (path) => {
      await writeFile(path, pieces);
      await this.#put(blob, onDisk(path, blob.size));
    });
  }

  async #put(blob: BlobHead, bytes: Bytes): Promise<void> {
    const present = blob.size === 0 ? undefined : await openObject(this.s3, blob);
    if (present === undefined) {
      this.#added.add(blob.id);
      await this.s3.write(blob.id, bytes).catch((error: unknown) => {
        // A key that may not read finds nothing, so the object may be another installation's after all.
        if (isAbsence(error)) this.#added.delete(blob.id);
        failInS3(error);
      });
      return;
    }
    // Marked before the long comparison, during which its owner could otherwise remove it.
    await this.s3.share(blob.id).catch(failInS3);
    if ((await hashOf(present)) !== (await hashOf(bytes.pieces())))
      throw new StartupError(
        `The bucket already has an object ${blob.id}, with other bytes. Give MASTERPAGE_S3_URL another prefix.`,
      );
  }
}
