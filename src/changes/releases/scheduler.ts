import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { findRelease } from '../../core/publishing/stored-release.js';
import { attempt } from '../../core/work/attempt.js';
import type { Work } from '../../core/work/work.js';
import { Workspace } from '../../core/work/workspace.js';
import { Database, Prisma } from '../../platform/database/database.js';
import { isUnreachable } from '../../platform/database/unreachable.js';
import type { Actor } from '../../platform/http/actor.js';
import { Problem } from '../../platform/http/problem.js';
import { Log } from '../../platform/logging/log.js';
import { forecast, sitesWithSchedules } from './forecast.js';
import { goLiveOnTime } from './go-live.js';

const POLL_MS = 500;
const FORECAST_MS = 2_000;
/** A forecast keeps a site's writers waiting, so a slow one is followed by a pause this many times as long. */
const FORECAST_REST = 30;
/** The role was checked when the release was scheduled. */
const SCHEDULER: Actor = { label: 'Scheduler', role: 'designer' };
/** By the database's clock, so that all nodes agree. */
const IS_DUE = Prisma.sql`status = 'scheduled' AND scheduled_at <= clock_timestamp()`;

/**
 * Publishes releases whose time has come, or came while no server was running. Every node runs one. A release
 * is picked and marked in the transaction that publishes it, under the site's lock, so it goes live once.
 */
@Injectable()
export class Scheduler implements OnApplicationBootstrap, OnModuleDestroy {
  #timer: NodeJS.Timeout | undefined;
  #running: Promise<void> | undefined;
  #nextForecast = Infinity;
  /** By site key: the newest change that its forecast has taken into account. */
  readonly #forecasts = new Map<string, bigint | null>();

  constructor(
    private readonly database: Database,
    private readonly workspace: Workspace,
    private readonly log: Log,
  ) {}

  /** Overdue releases go live before the first visitor is served. */
  async onApplicationBootstrap(): Promise<void> {
    this.#timer = setInterval(() => void this.#tick(), POLL_MS);
    await this.#tick();
    this.#nextForecast = performance.now() + FORECAST_MS;
  }

  async onModuleDestroy(): Promise<void> {
    clearInterval(this.#timer);
    this.#timer = undefined;
    await this.#running;
  }

  #tick(): Promise<void> {
    return (this.#running ??= this.#publishDue()
      .then(() => this.#forecastChanged())
      .catch((error: unknown) => {
        // An outage is reported by the change feed, and the release stays due.
        if (!isUnreachable(error))
          this.log.write('error', 'Scheduled releases could not be run', { err: error });
      })
      .finally(() => (this.#running = undefined)));
  }

  async #publishDue(): Promise<void> {
    while (this.#timer !== undefined) {
      const [site] = await this.database.client.$queryRaw<{ key: string }[]>`
        SELECT key FROM releases JOIN sites ON sites.id = site_id WHERE ${IS_DUE} ORDER BY scheduled_at LIMIT 1`;
      if (site === undefined) return;
      await this.workspace.write({ actor: SCHEDULER, siteKey: site.key }, (work) => this.#publishNext(work));
    }
  }

  /** So that a change which dooms a release shows on it soon, and not only when its time has come. */
  async #forecastChanged(): Promise<void> {
    if (performance.now() < this.#nextForecast) return;
    this.#nextForecast = performance.now() + FORECAST_MS;
    for (const { key, newest } of await sitesWithSchedules(this.database.client)) {
      if (this.#timer === undefined || this.#forecasts.get(key) === newest) continue;
      await this.workspace.write({ actor: SCHEDULER, siteKey: key }, async (work) => {
        const start = performance.now();
        await forecast(work);
        this.#nextForecast += FORECAST_REST * (performance.now() - start);
      });
      this.#forecasts.set(key, newest);
      await this.#publishDue();
    }
  }

  async #publishNext(work: Work): Promise<void> {
    const [due] = await work.db.$queryRaw<{ id: string }[]>`
      SELECT id FROM releases WHERE site_id = ${work.site.id}::uuid AND ${IS_DUE} ORDER BY scheduled_at, number LIMIT 1`;
    if (due === undefined) return;
    const release = await findRelease(work, due.id);
    const error = await attempt(work, true, () => goLiveOnTime(work, release));
    if (error === undefined) return;
    if (isUnreachable(error)) throw error;

    const { id, name } = release;
    const problem =
      Problem.from(error) ??
      Problem.of('internal-error', "The server failed. Its log has the cause, under this release's id.");
    const failure = problem.toDocument() as Prisma.InputJsonObject;
    await work.db.release.updateMany({
      where: { id },
      data: { status: 'failed', failure, version: { increment: 1 } },
    });
    await work.audit('release.fail', id, { name, code: problem.code });
    this.log.write('warn', 'A scheduled release did not go live', {
      releaseId: id,
      site: work.site.key,
      err: error,
    });
  }
}
