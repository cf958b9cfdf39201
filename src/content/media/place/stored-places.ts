import { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { TOPICS } from '../../../core/site/topics.js';
import type { Work } from '../../../core/work/work.js';
import { Workspace } from '../../../core/work/workspace.js';
import { Database, type Db, type Prisma } from '../../../platform/database/database.js';
import { HOURLY, JobRunner } from '../../../platform/jobs/job-runner.js';
import { Log } from '../../../platform/logging/log.js';
import { Blobs } from '../storage/blobs.js';
import { withCleanedCopy } from './without-place.js';

const BATCH = 100;

/** An item that has, or has had, a blob. */
type Owner = Prisma.ItemGetPayload<{ include: { site: { select: { key: true } } } }>;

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
        where: { unchecked: true, id: { gt: after } },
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

  async #check({ id: blobId, store, size }: Prisma.MediaBlobModel, stop: AbortSignal): Promise<void> {
    const [owner] = stop.aborted ? [] : await ownersOf(this.database.client, blobId);
    if (owner === undefined) return;
    const siteKey = owner.site.key;
    const read = (): AsyncIterable<Buffer> => this.blobs.read({ blobId, store, size }, 0, size - 1);
    const stored = { size, pieces: () => Readable.from(read(), { signal: stop }) };
    await withCleanedCopy(stored, async (bytes, { isChanged, obstacle }) => {
      if (obstacle !== undefined) {
        this.log.write('warn', 'A stored file may still say where it was made. Replace it', {
          site: siteKey,
          name: owner.name,
          reason: obstacle,
        });
      }
      if (!isChanged) return;
      const cleaned = await this.blobs.add(bytes);
      const call = { actor: { label: 'Server', role: 'administrator' }, siteKey } as const;
      await this.workspace.write(call, (work) => swap(work, blobId, cleaned.blobId));
    });
    await this.database.client.mediaBlob.updateMany({ where: { id: blobId }, data: { unchecked: false } });
  }
}

async function ownersOf(db: Db, blobId: string): Promise<Owner[]> {
  const file = await db.fileContent.findUnique({ where: { blobId } });
  const content = file
    ? { path: ['contentId'], equals: file.id }
    : { path: ['file', 'blobId'], equals: blobId };
  return db.item.findMany({
    where: { type: file ? 'file' : 'media', revisions: { some: { content } } },
    include: { site: { select: { key: true } } },
  });
}

/** Does nothing if another node has been first. Revisions change too, or a restore would bring the place back. */
async function swap(work: Work, oldId: string, blobId: string): Promise<void> {
  const change = { where: { blobId: oldId }, data: { blobId } };
  for (const { id, type, name, liveKey } of await ownersOf(work.db, oldId)) {
    await work.db.$executeRaw`
      UPDATE item_revisions SET content = jsonb_set(content, '{file,blobId}', to_jsonb(${blobId}::text))
      WHERE item_id = ${id}::uuid AND content #>> '{file,blobId}' = ${oldId}`;
    const addresses = liveKey === null ? [] : [TOPICS.address(liveKey)];
    work.announce({ topics: type === 'media' ? [TOPICS.media(id)] : [TOPICS.files, ...addresses] });
    await work.audit(`${type}.remove-place`, id, { name });
  }
  await work.db.media.updateMany(change);
  await work.db.fileContent.updateMany(change);
}
