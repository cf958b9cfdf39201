import { Injectable } from '@nestjs/common';
import { Chore } from '../../database/chore.js';
import { Database, Prisma } from '../../database/database.js';
import { Log } from '../../logging/log.js';
import { Blobs } from './blobs.js';
import { SWEEP_LOCK } from './byte-store.js';

const HOUR_MS = 3_600_000;

const IS_USED = Prisma.sql`(EXISTS (SELECT FROM media WHERE blob_id = b.id)
  OR EXISTS (SELECT FROM media_variants WHERE blob_id = b.id)
  OR EXISTS (SELECT FROM file_contents WHERE blob_id = b.id))`;

/** Removes blobs that nothing has referred to for an hour, which outlasts an upload that is about to use one. */
@Injectable()
export class Sweeper extends Chore {
  constructor(
    private readonly database: Database,
    private readonly blobs: Blobs,
    log: Log,
  ) {
    super(HOUR_MS, (error) => {
      log.write('warn', 'Unused media bytes could not be removed', { err: error });
    });
  }

  protected async run(): Promise<void> {
    const db = this.database.client;
    await db.$executeRaw`DELETE FROM media_variants WHERE NOT EXISTS (SELECT FROM media WHERE media.blob_id = source_id)`;
    // Rows that another node is marking are left to it.
    await db.$executeRaw`
      UPDATE media_blobs SET unused_since = CASE WHEN unused_since IS NULL THEN now() END WHERE id IN (
        SELECT id FROM media_blobs b WHERE (unused_since IS NULL) <> ${IS_USED} FOR NO KEY UPDATE SKIP LOCKED)`;
    const unused = await db.$queryRaw<{ id: string; store: string }[]>`
      SELECT id, store FROM media_blobs b JOIN pg_try_advisory_xact_lock(${SWEEP_LOCK}::bigint) is_free ON is_free
      WHERE unused_since < now() - interval '1 hour' AND store = ANY(${this.blobs.storeNames}::text[]) AND NOT ${IS_USED}`;
    for (const { id, store } of unused) if (!this.isStopped) await this.blobs.remove(id, store);
  }
}
