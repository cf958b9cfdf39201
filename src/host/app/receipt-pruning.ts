import { Injectable } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import { pruneReceipts } from '../../platform/database/receipts.js';
import { isUnreachable } from '../../platform/database/unreachable.js';
import { Chore } from '../../platform/jobs/chore.js';
import { Log } from '../../platform/logging/log.js';

/** Often, since visitors' posts make receipts too. */
const BETWEEN_RUNS_MS = 60_000;

@Injectable()
export class ReceiptPruning extends Chore {
  constructor(
    private readonly database: Database,
    log: Log,
  ) {
    super(BETWEEN_RUNS_MS, (error) => {
      if (!isUnreachable(error)) log.write('warn', 'Expired receipts could not be pruned', { err: error });
    });
  }

  protected run(): Promise<void> {
    return pruneReceipts(this.database.client);
  }
}
