import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import pLimit from 'p-limit';
import { type ImageFile, sizeNameOf, type Variant } from '../../engine/index.js';
import { Database, Prisma } from '../../platform/database/database.js';
import { encodeVariant } from './content/raster.js';
import { MEDIA_LIMITS } from './limits.js';
import { Blobs, type StoredBlob } from './storage/blobs.js';
import { inMemory } from './storage/byte-store.js';

/** Well within the hour for which the sweeper leaves a variant that is no longer wanted. */
const REMEMBERED_MS = 600_000;
/** One that could not be made is not tried again at each request. */
const FAILURE_MS = 10_000;

/** Marks the keys of variants that depend on the focal point. */
export const CROP_MARK = '@';

/** Makes each variant at its first request, and stores it for every node. */
@Injectable()
export class VariantMaker implements OnModuleDestroy {
  readonly #queue = pLimit(MEDIA_LIMITS.variantsAtOnce);
  readonly #known = new LRUCache<string, Promise<StoredBlob | undefined>>({
    max: 20_000,
    ttl: REMEMBERED_MS,
  });
  #isStopped = false;

  constructor(
    private readonly database: Database,
    private readonly blobs: Blobs,
  ) {}

  /** Undefined if too many are waiting to be made. Those who ask for the same one share the work. */
  get(file: ImageFile, variant: Variant): Promise<StoredBlob | undefined> {
    const { x, y } = file.focalPoint;
    const key = `${sizeNameOf(variant)}${variant.ratio === undefined ? '' : `${CROP_MARK}${x},${y}`}.${variant.format}`;
    const id = `${file.blobId} ${key}`;
    const known = this.#known.get(id);
    if (known !== undefined) return known;
    const found = this.#findOrMake(file, variant, key);
    this.#known.set(id, found);
    found.then(
      (blob) => blob ?? this.#known.delete(id),
      () => this.#known.delete(id) && this.#known.set(id, found, { ttl: FAILURE_MS }),
    );
    return found;
  }

  onModuleDestroy(): void {
    this.#isStopped = true;
  }

  async #findOrMake(file: ImageFile, variant: Variant, key: string): Promise<StoredBlob | undefined> {
    const stored = await this.#find(file, key);
    if (stored !== undefined || this.#queue.pendingCount >= MEDIA_LIMITS.variantsWaiting) return stored;
    return this.#queue(async () => {
      if (this.#isStopped) return undefined;
      const bytes = await encodeVariant(await this.blobs.whole(file), file, variant);
      const { blobId } = await this.blobs.add(inMemory(bytes));
      await this.database.client.mediaVariant.createMany({
        data: { sourceId: file.blobId, key, blobId },
        skipDuplicates: true,
      });
      // Another node may have been first, and one address must always give the same bytes.
      return this.#find(file, key);
    });
  }

  async #find({ blobId: sourceId }: ImageFile, key: string): Promise<StoredBlob | undefined> {
    const [row] = await this.database.readForVisitor<[string, string, number]>(Prisma.sql`
      SELECT b.id, b.store, b.size FROM media_variants v JOIN media_blobs b ON b.id = v.blob_id
      WHERE v.source_id = ${sourceId}::uuid AND v.key = ${key}`);
    return row && { blobId: row[0], store: row[1], size: row[2] };
  }
}
