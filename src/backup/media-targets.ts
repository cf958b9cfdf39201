/** Where a restore puts media. */
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pLimit from 'p-limit';
import type pg from 'pg';
import { StartupError } from '../database/startup-error.js';
import { type Bytes, inMemory, PIECE_BYTES } from '../media/storage/byte-store.js';
import type { S3Store } from '../media/storage/s3-store.js';
import type { BlobHead, Pieces } from './archive.js';
import { OBJECTS_AT_ONCE, openObject, s3Failure, SMALL_OBJECT_BYTES } from './s3.js';
import { CHUNKS_TABLE } from './schema.js';

export interface MediaTarget {
  /** As `media_blobs.store` names it. */
  readonly store: string;
  add(blob: BlobHead, pieces: AsyncIterable<Buffer>): Promise<void>;
  /** Resolves once all that was added is stored. */
  flush(): Promise<void>;
}

export class PostgresTarget implements MediaTarget {
  readonly store = 'postgres';

  constructor(private readonly client: pg.Client) {}

  async add({ id }: BlobHead, pieces: AsyncIterable<Buffer>): Promise<void> {
    let start = 0;
    for await (const frame of pieces) {
      for await (const piece of inMemory(frame).pieces()) {
        const insert = `INSERT INTO ${CHUNKS_TABLE} (blob_id, start, bytes) VALUES ($1, $2, $3)`;
        await this.client.query(insert, [id, start, piece]);
        start += piece.length;
      }
    }
  }

  flush(): Promise<void> {
    return Promise.resolve();
  }
}

/** The bucket may be the one that was backed up, and still in use. So no object is replaced, or removed by `undo`. */
export class S3Target implements MediaTarget {
  readonly store = 's3';
  /** How many objects were there already. */
  found = 0;
  readonly #added: string[] = [];
  readonly #underWay: Promise<void>[] = [];

  constructor(private readonly s3: S3Store) {}

  async add(blob: BlobHead, pieces: AsyncIterable<Buffer>): Promise<void> {
    if (blob.size > SMALL_OBJECT_BYTES) return this.#putThroughFile(blob, pieces);
    const held: Buffer[] = [];
    for await (const piece of pieces) held.push(piece);
    const put = this.#put(blob, inMemory(Buffer.concat(held)));
    // It is awaited in its turn.
    put.catch(() => undefined);
    if (this.#underWay.push(put) >= OBJECTS_AT_ONCE) await this.#underWay.shift();
  }

  async flush(): Promise<void> {
    await Promise.all(this.#underWay);
  }

  /** Returns how many objects it could not remove. */
  async undo(): Promise<number> {
    await Promise.allSettled(this.#underWay);
    let left = this.#added.length;
    const limit = pLimit(OBJECTS_AT_ONCE);
    await limit
      .map(this.#added, (id) => this.s3.remove(id).then(() => left--))
      .catch(() => {
        limit.clearQueue();
      });
    return left;
  }

  /** A request is signed with its body's hash, so the bytes are read twice. */
  async #putThroughFile(blob: BlobHead, pieces: AsyncIterable<Buffer>): Promise<void> {
    const folder = await mkdtemp(join(tmpdir(), 'masterpage-restore-'));
    try {
      const file = join(folder, 'blob');
      await writeFile(file, pieces);
      await this.#put(blob, {
        size: blob.size,
        pieces: () => createReadStream(file, { highWaterMark: PIECE_BYTES }),
      });
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  }

  async #put(blob: BlobHead, bytes: Bytes): Promise<void> {
    const present = blob.size === 0 ? undefined : await openObject(this.s3, blob);
    if (present === undefined) {
      this.#added.push(blob.id);
      await this.s3.write(blob.id, bytes).catch((error: unknown) => {
        throw s3Failure(error);
      });
    } else if ((await hashOf(present)) === (await hashOf(bytes.pieces()))) this.found++;
    else
      throw new StartupError(
        `The bucket already has an object ${blob.id}, with other bytes. Give MASTERPAGE_S3_URL another prefix.`,
      );
  }
}

async function hashOf(pieces: Pieces): Promise<string> {
  const hash = createHash('sha256');
  for await (const piece of pieces) hash.update(piece);
  return hash.digest('hex');
}
