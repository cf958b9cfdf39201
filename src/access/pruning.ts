import { Injectable } from '@nestjs/common';
import { Database } from '../platform/database/database.js';
import { Chore } from '../platform/jobs/chore.js';
import { Log } from '../platform/logging/log.js';
import { ago, LIFETIMES } from './lifetimes.js';
import { liveSignIns } from './sign-ins/sign-in.store.js';

/** Deletes what has expired. Only space depends on it: every use checks the time itself. */
@Injectable()
export class Pruning extends Chore {
  constructor(
    private readonly database: Database,
    log: Log,
  ) {
    super(LIFETIMES.betweenPrunings, (error) => {
      log.write('warn', 'Expired sign-ins, links, tokens and sessions could not be pruned', { err: error });
    });
  }

  protected async run(): Promise<void> {
    const db = this.database.client;
    await db.signIn.deleteMany({ where: { NOT: liveSignIns() } });
    await db.accessLink.deleteMany({ where: { expiresAt: { lte: new Date() } } });
    await db.previewLink.deleteMany({ where: { expiresAt: { lte: new Date() } } });
    await db.apiToken.deleteMany({ where: { expiresAt: { lte: ago(LIFETIMES.expiredToken) } } });
    await db.visitorSession.deleteMany({ where: { expiresAt: { lte: new Date() } } });
    // Waiting for a row that a sign-in holds could deadlock with it.
    await db.$executeRaw`
      DELETE FROM throttles
      WHERE key IN (SELECT key FROM throttles WHERE resets_at <= now() FOR UPDATE SKIP LOCKED)`;
  }
}
