import { Injectable } from '@nestjs/common';
import { TOPICS } from '../../../core/site/topics.js';
import type { Work } from '../../../core/work/work.js';
import { Workspace } from '../../../core/work/workspace.js';
import { Database, type Db, type Prisma } from '../../../platform/database/database.js';
import { HOURLY, JobRunner } from '../../../platform/jobs/job-runner.js';
import { Log } from '../../../platform/logging/log.js';
import { Blobs, type StoredBlob } from '../storage/blobs.js';
import { PIECE_BYTES } from '../storage/byte-store.js';
import { withCleanedCopy } from './without-place.js';

const BATCH = 100;
const SITE = { select: { key: true } } as const;
const WITH_OWNER = {
  media: { select: { id: true, name: true, site: SITE } },
  file: { select: { id: true, site: SITE } },
} as const;

type Unchecked = Prisma.MediaBlobGetPayload<{ include: typeof WITH_OWNER }>;

/** Goes once through the recordings and site files that were stored with their place. A stop loses no progress. */
@Injectable()
export class StoredPlaces {
  constructor(
    private readonly database: Database,
    private readonly workspace: Workspace,
    private readonly blobs: Blobs,
    private readonly log: Log,
    jobs: JobRunner,
  ) {
    jobs.repeat('remove-stored-places', HOURLY, (_, stop) => this.#checkAll(stop));
  }

  async #checkAll(stop: AbortSignal): Promise<void> {
    let failure: unknown;
    for (let after: string | undefined; !stop.aborted;) {
      const batch = await this.database.client.mediaBlob.findMany({
        // The library's images were cleaned when they were uploaded.
        where: {
          unchecked: true,
          id: { gt: after },
          OR: [{ media: { width: null } }, { file: { isNot: null } }],
        },
        include: WITH_OWNER,
        orderBy: { id: 'asc' },
        take: BATCH,
      });
      if (batch.length === 0) break;
      // One that cannot be read is left for the next run, and holds up no other.
      for (const blob of batch) await this.#check(blob, stop).catch((error: unknown) => (failure ??= error));
      after = batch.at(-1)?.id;
    }
    if (failure !== undefined && !stop.aborted)
      throw new Error('A stored file could not be checked for where it was made.', { cause: failure });
  }

  async #check(blob: Unchecked, stop: AbortSignal): Promise<void> {
    if (stop.aborted) return;
    const { id: blobId, store, size, media, file } = blob;
    const siteKey = (media ?? file)?.site.key;
    const stored = { size, pieces: () => this.#piecesOf({ blobId, store, size }, stop) };
    await withCleanedCopy(stored, async (bytes, { isChanged, obstacle }) => {
      if (obstacle !== undefined) {
        const name = media?.name ?? (await filesOf(this.database.client, file?.id))[0]?.name;
        this.log.write('warn', 'A stored file may still say where it was made. Replace it', {
          site: siteKey,
          name,
          reason: obstacle,
        });
      }
      if (!isChanged) return;
      const cleaned = await this.blobs.add(bytes);
      const call = { actor: { label: 'Server', role: 'administrator' }, siteKey } as const;
      await this.workspace.write(call, (work) => swap(work, blob, cleaned.blobId));
    });
    await this.database.client.mediaBlob.updateMany({ where: { id: blobId }, data: { unchecked: false } });
  }

  async *#piecesOf(blob: StoredBlob, stop: AbortSignal): AsyncGenerator<Buffer> {
    for (let start = 0; start < blob.size; start += PIECE_BYTES) {
      stop.throwIfAborted();
      yield await this.blobs.part({ blob, start, size: Math.min(PIECE_BYTES, blob.size - start) });
    }
  }
}

/** The site files that have, or have had, this content. */
function filesOf(db: Db, contentId = ''): Promise<{ id: string; name: string; liveKey: string | null }[]> {
  const content = { path: ['contentId'], equals: contentId };
  return db.item.findMany({ where: { type: 'file', revisions: { some: { content } } } });
}

/** Does nothing if another node, or a person, has replaced the bytes meanwhile. The sweeper removes those left over. */
async function swap(work: Work, { id, media, file }: Unchecked, blobId: string): Promise<void> {
  const change = { where: { blobId: id }, data: { blobId } };
  if (media !== null && (await work.db.media.updateMany(change)).count > 0) {
    work.announce({ topics: [TOPICS.media(media.id)] });
    await work.audit('media.remove-place', media.id, { name: media.name });
  }
  if (file !== null && (await work.db.fileContent.updateMany(change)).count > 0) {
    const files = await filesOf(work.db, file.id);
    work.announce({
      topics: [
        TOPICS.files,
        ...files.flatMap(({ liveKey }) => (liveKey === null ? [] : TOPICS.address(liveKey))),
      ],
    });
    for (const one of files) await work.audit('file.remove-place', one.id, { name: one.name });
  }
}
