import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Database } from '../database/database.js';
import { Log } from '../logging/log.js';
import { ago, LIFETIMES } from './lifetimes.js';
import { liveSignIns } from './sign-ins/sign-in.store.js';

/** Deletes what has expired. Only space depends on it: every use checks the time itself. */
@Injectable()
export class Pruning implements OnApplicationBootstrap, OnModuleDestroy {
  #timer: NodeJS.Timeout | undefined;
  #latest: Promise<void> | undefined;

  constructor(
    private readonly database: Database,
    private readonly log: Log,
  ) {}

  onApplicationBootstrap(): void {
    const start = (): void => {
      this.#latest = this.#prune().catch((error: unknown) => {
        this.log.write('warn', 'Expired sign-ins, links, tokens and sessions could not be pruned', {
          err: error,
        });
      });
    };
    start();
    this.#timer = setInterval(start, LIFETIMES.betweenPrunings).unref();
  }

  async onModuleDestroy(): Promise<void> {
    clearInterval(this.#timer);
    await this.#latest;
  }

  async #prune(): Promise<void> {
    const db = this.database.client;
    await db.signIn.deleteMany({ where: { NOT: liveSignIns() } });
    await db.accessLink.deleteMany({ where: { expiresAt: { lte: new Date() } } });
    await db.apiToken.deleteMany({ where: { expiresAt: { lte: ago(LIFETIMES.expiredToken) } } });
    await db.visitorSession.deleteMany({ where: { expiresAt: { lte: new Date() } } });
    // Waiting for a row that a sign-in holds could deadlock with it.
    await db.$executeRaw`
      DELETE FROM throttles
      WHERE key IN (SELECT key FROM throttles WHERE resets_at <= now() FOR UPDATE SKIP LOCKED)`;
  }
}
