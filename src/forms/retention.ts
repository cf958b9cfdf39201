import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Database } from '../database/database.js';
import { Log } from '../logging/log.js';

const BETWEEN_RUNS_MS = 3_600_000;

/** Deletes the submissions that are older than their form keeps them. */
@Injectable()
export class Retention implements OnApplicationBootstrap, OnModuleDestroy {
  #timer: NodeJS.Timeout | undefined;
  #latest: Promise<void> | undefined;

  constructor(
    private readonly database: Database,
    private readonly log: Log,
  ) {}

  onApplicationBootstrap(): void {
    this.#timer = setInterval(() => {
      this.#latest = this.#deleteExpired();
    }, BETWEEN_RUNS_MS).unref();
    this.#latest = this.#deleteExpired();
  }

  async onModuleDestroy(): Promise<void> {
    clearInterval(this.#timer);
    await this.#latest;
  }

  async #deleteExpired(): Promise<void> {
    try {
      await this.database.client.$executeRaw`
        DELETE FROM form_submissions WHERE id IN (
          SELECT s.id FROM forms f JOIN form_submissions s ON s.form_id = f.id
          WHERE f.retention_days IS NOT NULL AND s.created_at < now() - make_interval(days => f.retention_days)
          FOR UPDATE OF s SKIP LOCKED)`;
    } catch (error) {
      this.log.write('warn', 'Expired submissions could not be deleted', { err: error });
    }
  }
}
