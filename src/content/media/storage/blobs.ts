import { randomUUID } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import { Database, Prisma } from '../../../platform/database/database.js';
import { MediaStoreOutage, MediaStoreRefusal } from '../../../platform/http/media-store-error.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../../platform/settings/server-options.js';
import { type Bytes, type ByteStore, gather } from './byte-store.js';
import { ownerIn } from './ownership.js';
import { S3Store } from './s3-store.js';

/** A file up to this size is one part. Larger ones have a cache of their own, so that they push no small one out. */
export const LARGEST_SMALL_FILE = 512 * 1024;
const CACHE_BYTES = 32_000_000;
const BYTES_PER_ENTRY = 500;

/** A visitor or an editor is waiting. */
const PATIENCE = { attempts: 5, firstPauseMs: 150, withinMs: 15_000, silenceMs: 10_000 };
/** How long a stop waits for S3. */
const LAST_CALLS_MS = 3_000;

export interface StoredBlob {
  readonly blobId: string;
  readonly store: string;
  readonly size: number;
}

/** Some of a blob's bytes. */
export interface Part {
  readonly blob: StoredBlob;
  readonly start: number;
  readonly size: number;
}

/** Bytes that never change. New ones go to S3 if it is set up, and each is read from where it was written. */
@Injectable()
export class Blobs implements OnModuleDestroy {
  readonly s3: S3Store | undefined;
  readonly #readers: { readonly postgres: Reader; readonly s3: Reader | undefined };
  readonly #smallFiles = this.#newCache();
  readonly #largeFiles = this.#newCache();
  readonly #stopping = new AbortController();

  constructor(
    private readonly database: Database,
    @Inject(SERVER_OPTIONS) { s3 }: Pick<ServerOptions, 's3'>,
  ) {
    const { signal } = this.#stopping;
    setMaxListeners(0, signal);
    this.s3 = s3 && new S3Store(s3, { ...PATIENCE, signal });
    this.#readers = { postgres: new Reader(new PostgresStore(database)), s3: this.s3 && new Reader(this.s3) };
  }

  /** It is part of no transaction. The sweeper removes a blob that nothing comes to refer to. */
  async add(bytes: Bytes): Promise<StoredBlob> {
    const db = this.database.client;
    const [id, store, size] = [randomUUID(), this.s3 === undefined ? 'postgres' : 's3', bytes.size];
    await db.mediaBlob.createMany({ data: { id, store, size, owner: this.s3 && (await ownerIn(db)) } });
    await this.#readerOf({ store }).store.write(id, bytes);
    return { blobId: id, store, size };
  }

  /** `end` is the last byte. Nothing limits how many of these are under way. */
  read(blob: StoredBlob, start: number, end: number): AsyncIterable<Buffer> {
    return this.#readerOf(blob).store.read(blob.blobId, start, end);
  }

  async whole(blob: StoredBlob): Promise<Buffer> {
    return this.#readerOf(blob).read({ blob, start: 0, size: blob.size });
  }

  /** Those who ask for the same part share one read, and it stays in memory while there is room. */
  part(part: Part): Promise<Buffer> {
    return this.#cacheOf(part).forceFetch(keyOf(part), { context: part });
  }

  /** Whether it is in memory. */
  has(part: Part): boolean {
    return this.#cacheOf(part).has(keyOf(part));
  }

  onModuleDestroy(): void {
    setTimeout(() => {
      this.#stopping.abort();
    }, LAST_CALLS_MS).unref();
  }

  #readerOf({ store }: Pick<StoredBlob, 'store'>): Reader {
    const reader = this.#readers[store === 'postgres' ? store : 's3'];
    if (reader !== undefined) return reader;
    throw new MediaStoreRefusal('This file is kept in S3, but MASTERPAGE_S3_URL is not set.');
  }

  #cacheOf({ blob }: Part): LRUCache<string, Buffer, Part> {
    return blob.size > LARGEST_SMALL_FILE ? this.#largeFiles : this.#smallFiles;
  }

  #newCache(): LRUCache<string, Buffer, Part> {
    return new LRUCache({
      maxSize: CACHE_BYTES,
      sizeCalculation: ({ length }) => length + BYTES_PER_ENTRY,
      ignoreFetchAbort: true,
      fetchMethod: async (_key, _stale, { context }) => this.#readerOf(context.blob).read(context),
    });
  }
}

/** The queue for one store. */
class Reader {
  readonly #inTurn: ReturnType<typeof pLimit>;
  #lastOutage: MediaStoreOutage | undefined;

  constructor(readonly store: ByteStore) {
    this.#inTurn = pLimit(store.readsAtOnce);
  }

  read({ blob, start, size }: Part): Promise<Buffer> {
    const outageBefore = this.#lastOutage;
    return this.#inTurn(async () => {
      // Those who have waited through another's attempts do not each wait as long again.
      if (this.#lastOutage !== undefined && this.#lastOutage !== outageBefore) throw this.#lastOutage;
      try {
        const bytes = await gather(this.store.read(blob.blobId, start, start + size - 1), size);
        this.#lastOutage = undefined;
        return bytes;
      } catch (error) {
        if (error instanceof MediaStoreOutage) this.#lastOutage = error;
        throw error;
      }
    });
  }
}

function keyOf({ blob, start, size }: Part): string {
  return `${blob.blobId} ${start} ${size}`;
}

/** Fewer than either pool has, so that files never keep pages or editors waiting for a connection. */
const QUERIES_AT_ONCE = 2;

/** A row, and a query, for each piece. */
class PostgresStore implements ByteStore {
  readonly readsAtOnce = 4 * QUERIES_AT_ONCE;
  readonly #reads = pLimit(QUERIES_AT_ONCE);
  readonly #writes = pLimit(QUERIES_AT_ONCE);

  constructor(private readonly database: Database) {}

  async write(id: string, bytes: Bytes): Promise<void> {
    let start = 0;
    for await (const piece of bytes.pieces()) {
      const insert = Prisma.sql`INSERT INTO media_chunks (blob_id, start, bytes) VALUES (${id}::uuid, ${start}, ${piece})`;
      // The driver sends a buffer as it is, where Prisma would turn it into text and back.
      await this.#writes(() => this.database.readText(insert));
      start += piece.length;
    }
  }

  async *read(id: string, start: number, end: number): AsyncIterable<Buffer> {
    for (let at = start; at <= end;) {
      const query = Prisma.sql`
        SELECT substring(bytes FROM ${at}::int - start + 1 FOR ${end - at + 1}::int) FROM media_chunks
        WHERE blob_id = ${id}::uuid AND start <= ${at}::int ORDER BY start DESC LIMIT 1`;
      const [[piece] = []] = await this.#reads(() => this.database.readForVisitor<[Buffer]>(query));
      if (piece === undefined || piece.length === 0) throw new Error(`The blob ${id} has no byte ${at}.`);
      at += piece.length;
      yield piece;
    }
  }
}
