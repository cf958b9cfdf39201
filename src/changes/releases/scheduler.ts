import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { findRelease } from '../../core/publishing/stored-release.js';
import { attempt, type Work } from '../../core/work/work.js';
import { Workspace } from '../../core/work/workspace.js';
import { Database, type Db, Prisma } from '../../platform/database/database.js';
import { isUnreachable } from '../../platform/database/unreachable.js';
import type { Actor } from '../../platform/http/actor.js';
import { Problem } from '../../platform/http/problem.js';
import { type JobResult, JobRunner } from '../../platform/jobs/job-runner.js';
import { enqueue } from '../../platform/jobs/queue.js';
import { Log } from '../../platform/logging/log.js';
import { goLiveOnTime } from './go-live.js';

/** A site has one such job, keyed by its id, for as long as it has scheduled releases. */
const PUBLISH_JOB = 'scheduled-releases';
/** There is one such job for as long as any site has them. */
const FORECAST_JOB = 'release-forecasts';
const FORECAST_SECONDS = 2;
/** Each takes a connection, of which the API needs some too. */
const SITES_AT_ONCE = 3;
/** The site's lock is what makes a release go live once, so a lease can be short, and another node soon takes over. */
const LEASE_SECONDS = 3;
/** A forecast keeps a site's writers waiting, so a slow one is followed by a pause this many times as long. */
const FORECAST_REST = 30;
/** The role was checked when the release was scheduled. */
const SCHEDULER: Actor = { label: 'Scheduler', role: 'designer' };
/** By the database's clock, so that all nodes agree. */
const IS_DUE = Prisma.sql`status = 'scheduled' AND scheduled_at <= clock_timestamp()`;

/** Call it in the transaction that gives a release its time. */
export async function noteSchedule({ db, site }: Work): Promise<void> {
  await enqueue(db, PUBLISH_JOB, [{ key: site.id }]);
}

/**
 * Publishes releases whose time has come, or came while no server was running. A release is picked and marked in
 * the transaction that publishes it, under the site's lock, so it goes live once.
 */
@Injectable()
export class Scheduler implements OnApplicationBootstrap {
  /** By site key: the newest change that its forecast has taken into account. */
  readonly #forecasts = new Map<string, bigint | null>();

  constructor(
    private readonly database: Database,
    private readonly workspace: Workspace,
    private readonly log: Log,
    jobs: JobRunner,
  ) {
    jobs.handle(PUBLISH_JOB, {
      run: ({ key }, stop) => this.#keepSchedule(key, stop),
      atOnce: SITES_AT_ONCE,
      leaseSeconds: LEASE_SECONDS,
      secondsAfterError: 1,
    });
    jobs.handle(FORECAST_JOB, {
      run: (_, stop) => this.#forecastChanged(stop),
      secondsAfterError: FORECAST_SECONDS,
    });
  }

  /** Overdue releases go live before the first visitor is served. If they cannot, their job tries again. */
  async onApplicationBootstrap(): Promise<void> {
    await this.#publishDue(Prisma.sql`true`).catch((error: unknown) => {
      this.log.write('error', 'Scheduled releases could not be run', { err: error });
    });
  }

  async #keepSchedule(siteId: string, stop: AbortSignal): Promise<JobResult> {
    const db = this.database.client;
    await this.#publishDue(Prisma.sql`site_id = ${siteId}::uuid`, stop);
    const next = await db.release.findFirst({
      where: { siteId, status: 'scheduled' },
      orderBy: { scheduledAt: 'asc' },
      select: { scheduledAt: true },
    });
    if (!next?.scheduledAt) return {};
    await enqueue(db, FORECAST_JOB, [{ key: '' }], { delaySeconds: FORECAST_SECONDS });
    return { again: next.scheduledAt };
  }

  async #publishDue(among: Prisma.Sql, stop?: AbortSignal): Promise<void> {
    while (stop?.aborted !== true) {
      const [site] = await this.database.client.$queryRaw<{ key: string }[]>`
        SELECT key FROM releases JOIN sites ON sites.id = site_id WHERE ${IS_DUE} AND ${among}
        ORDER BY scheduled_at LIMIT 1`;
      if (site === undefined) return;
      await this.workspace.write({ actor: SCHEDULER, siteKey: site.key }, (work) => this.#publishNext(work));
    }
  }

  /** So that a change which dooms a release shows on it soon, and not only when its time has come. */
  async #forecastChanged(stop: AbortSignal): Promise<JobResult> {
    const sites = await sitesWithSchedules(this.database.client);
    let restMs = 0;
    for (const { key, newest } of sites) {
      if (stop.aborted || this.#forecasts.get(key) === newest) continue;
      await this.workspace.write({ actor: SCHEDULER, siteKey: key }, async (work) => {
        const start = performance.now();
        await forecast(work);
        restMs += FORECAST_REST * (performance.now() - start);
      });
      this.#forecasts.set(key, newest);
    }
    return sites.length === 0 ? {} : { again: FORECAST_SECONDS + restMs / 1_000 };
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

/** The sites that have scheduled releases, each with the newest audit entry of a change that could decide their fate. */
function sitesWithSchedules(db: Db): Promise<{ key: string; newest: bigint | null }[]> {
  return db.$queryRaw`
    SELECT key, (
      SELECT id FROM audit_entries WHERE site_id = sites.id AND action ~ '^release[.]|^site[.]|delete$' ORDER BY id DESC LIMIT 1
    ) AS newest
    FROM sites WHERE id IN (SELECT site_id FROM releases WHERE status = 'scheduled')`;
}

/** Tries the site's scheduled releases in their order, undoes that, and notes on each why it would fail. */
async function forecast(work: Work): Promise<void> {
  const scheduled = await work.db.release.findMany({
    where: { siteId: work.site.id, status: 'scheduled' },
    orderBy: [{ scheduledAt: 'asc' }, { number: 'asc' }],
    select: { id: true },
  });
  const problems = new Map<string, Problem | undefined>();
  await attempt(work, false, async () => {
    for (const { id } of scheduled)
      problems.set(
        id,
        Problem.from(await attempt(work, true, async () => goLiveOnTime(work, await findRelease(work, id)))),
      );
  });
  for (const [id, problem] of problems) {
    const failure = (problem?.toDocument() as Prisma.InputJsonObject | undefined) ?? Prisma.DbNull;
    await work.db.release.updateMany({ where: { id }, data: { failure } });
  }
}
