import { Injectable } from '@nestjs/common';
import { Database, type Db, Prisma } from '../../../platform/database/database.js';
import { mediaStoreProblem } from '../../../platform/http/media-store-error.js';
import { HOURLY, JobRunner } from '../../../platform/jobs/job-runner.js';
import { Log } from '../../../platform/logging/log.js';
import { Blobs } from './blobs.js';
import { SWEEP_LOCK } from './byte-store.js';
import { shareInherited, visitBucket } from './ownership.js';
import type { S3Store } from './s3-store.js';

/** Each blob `b`, with a `used.id` if anything refers to it. A media file's bytes stay as long as a revision names them. */
const BLOBS = Prisma.sql`media_blobs b LEFT JOIN (
  SELECT unnest(ARRAY[content #>> '{file,blobId}', content #>> '{file,originalId}'])::uuid AS id
  FROM items i JOIN item_revisions ON item_id = i.id WHERE i.type = 'media'
  UNION SELECT blob_id FROM media_variants UNION SELECT blob_id FROM file_contents) used ON used.id = b.id`;

/**
 * Removes blobs that nothing has referred to for an hour, which outlasts an upload that is about to use one.
 * Its first run is also what tells of wrong S3 settings at a start.
 */
@Injectable()
export class Sweeper {
  constructor(
    private readonly database: Database,
    private readonly blobs: Blobs,
    private readonly log: Log,
    jobs: JobRunner,
  ) {
    jobs.repeat('sweep-media', HOURLY, (db, stop) => this.sweep(db, stop));
  }

  async sweep(db: Db, stop: AbortSignal): Promise<void> {
    await db.$executeRaw`DELETE FROM media_variants WHERE NOT EXISTS (SELECT FROM media WHERE media.blob_id = source_id)`;
    // Rows that a transaction holds are left for the next run.
    await db.$executeRaw`
      UPDATE media_blobs SET unused_since = CASE WHEN unused_since IS NULL THEN now() END WHERE id IN (
        SELECT b.id FROM ${BLOBS} WHERE (unused_since IS NULL) = (used.id IS NULL) FOR NO KEY UPDATE OF b SKIP LOCKED)`;
    try {
      if (this.blobs.s3 !== undefined) await this.#sweepBucket(this.blobs.s3, stop);
    } catch (error) {
      if (mediaStoreProblem(error) === undefined) throw error;
      this.log.write('error', 'The media store cannot be used', { err: error });
    } finally {
      for (const { id } of await this.#unusedIn('postgres')) if (!stop.aborted) await this.#forget(id);
    }
  }

  async #sweepBucket(s3: S3Store, stop: AbortSignal): Promise<void> {
    const db = this.database.client;
    const self = await visitBucket(db, s3);
    const objects = await shareInherited(db, s3, self);
    if (objects > 0)
      this.log.write('info', "This database is a copy, and shares its original's objects in S3", { objects });
    for (const { id, owner } of await this.#unusedIn('s3')) {
      if (stop.aborted) return;
      if (owner !== self || !(await s3.remove(id)))
        this.log.write('info', 'An unused object stays in S3, as another installation may use it', { id });
      await this.#forget(id);
    }
  }

  #unusedIn(store: string): Promise<{ id: string; owner: string | null }[]> {
    return this.database.client.$queryRaw`
      SELECT b.id, owner FROM ${BLOBS} JOIN pg_try_advisory_xact_lock(${SWEEP_LOCK}::bigint) is_free ON is_free
      WHERE unused_since < now() - interval '1 hour' AND store = ${store} AND used.id IS NULL`;
  }

  /** Its bytes in Postgres go with it. */
  async #forget(id: string): Promise<void> {
    await this.database.client.mediaBlob.deleteMany({ where: { id } });
  }
}
