import { Injectable } from '@nestjs/common';
import { Chore } from '../database/chore.js';
import { Database } from '../database/database.js';
import { pruneReceipts } from '../database/receipts.js';
import { isUnreachable } from '../database/unreachable.js';
import { Log } from '../logging/log.js';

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
