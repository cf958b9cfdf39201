import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Database, type Db } from '../database/database.js';
import { isUnreachable } from '../database/unreachable.js';
import { Log } from '../logging/log.js';
import { secondsUntilRetry } from './backoff.js';
import { enqueue, type LeasedJob, leaseDue, renewLease, settle, type Vacancy } from './queue.js';

const POLL_MS = 500;
const USUAL_LEASE_SECONDS = 60;
/** What running jobs get to finish in at shutdown. */
const GRACE_MS = 2_000;
export const HOURLY = 3_600;

export interface JobKind {
  /**
   * A job runs at least once, and again if its node dies meanwhile. `stop` fires at shutdown: a job that throws
   * after that keeps its lease, as if its node had died.
   */
  readonly run: (job: LeasedJob, stop: AbortSignal) => Promise<JobResult>;
  /** How many run at once in one process: 1 by default. Kinds share no places, so none can hold up another. */
  readonly atOnce?: number;
  readonly atOncePerLane?: number;
  /** How long the job of a node that died waits for another node. A living node keeps renewing its lease. */
  readonly leaseSeconds?: number;
  /** The wait after `run` has thrown. By default it grows with each try. */
  readonly secondsAfterError?: number;
}

export interface JobResult {
  /** When to run again: a time, or a number of seconds from now. Without it the job ends. */
  readonly again?: Date | number;
  /** Stores what came of the try, in the transaction that ends or postpones the job. */
  readonly record?: (db: Db) => Promise<unknown>;
  /** Called if this was the last try. */
  readonly onEnd?: () => void;
}

/** Runs the jobs that are due. Every process has one, and leases keep two from running the same job. */
@Injectable()
export class JobRunner implements OnApplicationBootstrap, OnModuleDestroy {
  readonly #kinds = new Map<string, JobKind>();
  /** The recurring kinds that this process has yet to queue. */
  #dueAtStart: string[] = [];
  readonly #running = new Map<LeasedJob, { done: Promise<void>; stop: AbortController }>();
  #isOpen = false;
  #poll: NodeJS.Timeout | undefined;
  #round: Promise<void> | undefined;
  #wokenMeanwhile = false;

  constructor(
    private readonly database: Database,
    private readonly log: Log,
  ) {}

  /** A process takes only the kinds that it has been told how to run. */
  handle(name: string, kind: JobKind): void {
    this.#kinds.set(name, kind);
  }

  /** Runs `task` whenever a server starts, and `seconds` after each run, on one node at a time. */
  repeat(name: string, seconds: number, task: (db: Db, stop: AbortSignal) => Promise<unknown>): void {
    this.#dueAtStart.push(name);
    this.handle(name, {
      run: (_, stop) => task(this.database.client, stop).then(() => ({ again: seconds })),
      secondsAfterError: seconds,
    });
  }

  onApplicationBootstrap(): void {
    this.#isOpen = true;
    this.wake();
  }

  async onModuleDestroy(): Promise<void> {
    this.#isOpen = false;
    clearTimeout(this.#poll);
    await this.#round;
    const running = [...this.#running.values()];
    const deadline = setTimeout(() => {
      for (const { stop } of running) stop.abort();
    }, GRACE_MS);
    await Promise.all(running.map(({ done }) => done));
    clearTimeout(deadline);
  }

  /** Looks for work now, rather than at the next poll. Call it after the commit that queued a job. */
  wake(): void {
    if (!this.#isOpen) return;
    clearTimeout(this.#poll);
    // The round under way may already have looked.
    this.#wokenMeanwhile = this.#round !== undefined;
    this.#round ??= this.#startDue()
      .catch((error: unknown) => {
        this.#report('Background jobs could not be started', error);
      })
      .finally(() => {
        this.#round = undefined;
        this.#poll = setTimeout(this.wake.bind(this), this.#wokenMeanwhile ? 0 : POLL_MS).unref();
      });
  }

  async #startDue(): Promise<void> {
    while (this.#isOpen) {
      const jobs = await this.#lease();
      if (jobs.length === 0) return;
      for (const job of jobs) {
        const stop = new AbortController();
        const done = this.#run(job, stop.signal)
          .catch((error: unknown) => {
            this.#report('The result of a background job could not be stored', error, job);
          })
          .finally(() => {
            this.#running.delete(job);
            this.wake();
          });
        this.#running.set(job, { done, stop });
      }
    }
  }

  async #lease(): Promise<LeasedJob[]> {
    if (this.#dueAtStart.length === 0) return leaseDue(this.database.client, this.#vacancies());
    // In one transaction, so that the node that starts is the one that runs them, and tries out its own settings.
    const jobs = await this.database.transaction(async (db) => {
      for (const name of this.#dueAtStart.toSorted()) await enqueue(db, name, [{ key: '' }]);
      return leaseDue(db, this.#vacancies());
    });
    this.#dueAtStart = [];
    return jobs;
  }

  /** Half of a kind's places are kept for lanes that have none, so that even several stuck lanes leave room. */
  #vacancies(): Vacancy[] {
    return [...this.#kinds].flatMap(([kind, settings]) => {
      const { atOnce = 1, atOncePerLane = 1, leaseSeconds = USUAL_LEASE_SECONDS } = settings;
      const lanes = [...this.#running.keys()].filter((job) => job.kind === kind).map(({ lane }) => lane);
      const share = lanes.length < atOnce / 2 ? atOncePerLane : 1;
      const fullLanes = [...new Set(lanes)].filter(
        (lane) => lanes.filter((one) => one === lane).length >= share,
      );
      return lanes.length < atOnce ? [{ kind, leaseSeconds, fullLanes }] : [];
    });
  }

  async #run(job: LeasedJob, stop: AbortSignal): Promise<void> {
    const kind = this.#kinds.get(job.kind) as JobKind;
    const { run, leaseSeconds = USUAL_LEASE_SECONDS, secondsAfterError } = kind;
    const renew = (): void => void renewLease(this.database.client, job, leaseSeconds).catch(() => undefined);
    const renewals = setInterval(renew, (leaseSeconds * 1_000) / 3);
    let result: JobResult;
    try {
      result = await run(job, stop);
    } catch (error) {
      if (stop.aborted) return;
      this.#report('A background job failed', error, job);
      result = { again: secondsAfterError ?? secondsUntilRetry(job.attempts) };
    } finally {
      clearInterval(renewals);
    }
    const { again, record, onEnd } = result;
    const ended = await (record === undefined
      ? settle(this.database.client, job, again)
      : this.database.transaction((db) => record(db).then(() => settle(db, job, again))));
    if (ended) onEnd?.();
  }

  /** An outage is reported by the change feed. What is due stays due, and a lease runs out by itself. */
  #report(message: string, error: unknown, job?: LeasedJob): void {
    if (!isUnreachable(error))
      this.log.write('error', message, { job: job?.kind, key: job?.key, err: error });
  }
}
