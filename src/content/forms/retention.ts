import { Injectable } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import { Chore } from '../../platform/jobs/chore.js';
import { Log } from '../../platform/logging/log.js';

const BETWEEN_RUNS_MS = 3_600_000;

/** Deletes the submissions that are older than their form keeps them. */
@Injectable()
export class Retention extends Chore {
  constructor(
    private readonly database: Database,
    log: Log,
  ) {
    super(BETWEEN_RUNS_MS, (error) => {
      log.write('warn', 'Expired submissions could not be deleted', { err: error });
    });
  }

  protected async run(): Promise<void> {
    await this.database.client.$executeRaw`
      DELETE FROM form_submissions WHERE id IN (
        SELECT s.id FROM forms f JOIN form_submissions s ON s.form_id = f.id
        WHERE f.retention_days IS NOT NULL AND s.created_at < now() - make_interval(days => f.retention_days)
        FOR UPDATE OF s SKIP LOCKED)`;
  }
}
