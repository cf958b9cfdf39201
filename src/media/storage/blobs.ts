import { Inject, Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { randomUUID } from 'node:crypto';
import { Database } from '../../database/database.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../settings/server-options.js';
import { type Bytes, type ByteStore, gather } from './byte-store.js';
import { PostgresStore } from './postgres-store.js';
import { S3Store } from './s3-store.js';

const CACHE_BYTES = 32_000_000;
const LARGEST_CACHED = 512 * 1024;
const BYTES_PER_ENTRY = 500;

export interface StoredBlob {
  readonly blobId: string;
  readonly store: string;
  readonly size: number;
}

/** Bytes that never change. New ones go to S3 if it is set up, and each is read from where it was written. */
@Injectable()
export class Blobs {
  readonly #stores = new Map<string, ByteStore>();
  readonly #small = new LRUCache<string, Buffer, StoredBlob>({
    maxSize: CACHE_BYTES,
    sizeCalculation: ({ length }) => length + BYTES_PER_ENTRY,
    ignoreFetchAbort: true,
    fetchMethod: (_id, _stale, { context }) => this.whole(context),
  });

  constructor(
    private readonly database: Database,
    @Inject(SERVER_OPTIONS) { s3 }: ServerOptions,
  ) {
    this.#stores.set('postgres', new PostgresStore(database));
    if (s3 !== undefined) this.#stores.set('s3', new S3Store(s3));
  }

  get storeNames(): string[] {
    return [...this.#stores.keys()];
  }

  /** It is part of no transaction. The sweeper removes a blob that nothing comes to refer to. */
  async add(bytes: Bytes): Promise<StoredBlob> {
    const [id, store, size] = [randomUUID(), this.#stores.has('s3') ? 's3' : 'postgres', bytes.size];
    await this.database.client.mediaBlob.createMany({ data: { id, store, size } });
    await this.#store(store).write(id, bytes);
    return { blobId: id, store, size };
  }

  /** `end` is the last byte. */
  async *read(blob: StoredBlob, start: number, end: number): AsyncGenerator<Buffer, void> {
    if (blob.size > LARGEST_CACHED) yield* this.#store(blob.store).read(blob.blobId, start, end);
    else yield (await this.#small.forceFetch(blob.blobId, { context: blob })).subarray(start, end + 1);
  }

  whole({ blobId, store, size }: StoredBlob): Promise<Buffer> {
    return gather(this.#store(store).read(blobId, 0, size - 1), size);
  }

  async remove(id: string, store: string): Promise<void> {
    await this.#store(store).remove(id);
    await this.database.client.mediaBlob.deleteMany({ where: { id } });
  }

  #store(name: string): ByteStore {
    const store = this.#stores.get(name);
    if (store === undefined) throw new Error('This file is kept in S3, but MASTERPAGE_S3_URL is not set.');
    return store;
  }
}
