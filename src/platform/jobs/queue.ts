/**
 * The queue of background jobs. Its statements are raw SQL because they skip locked rows and go by the database's
 * clock, on which all nodes agree. None needs a session, so they work through a transaction pooler.
 */
import { type Db, inSeconds, Prisma } from '../database/database.js';

export interface NewJob {
  /** What the job is about. A kind has at most one job for each key. */
  readonly key: string;
  /** Jobs of one lane share a limit on how many run at once. By default each has a lane of its own. */
  readonly lane?: string;
}

export interface Timing {
  readonly delaySeconds?: number;
  /** A try that ends later than this from now is the last. Without it the job is never given up. */
  readonly retrySeconds?: number;
}

/** A job that this process holds the lease of. */
export interface LeasedJob extends Required<NewJob> {
  readonly kind: string;
  /** This try included. */
  readonly attempts: number;
  readonly lease: string;
}

/** What a process has room for. */
export interface Vacancy {
  readonly kind: string;
  readonly leaseSeconds: number;
  readonly fullLanes: readonly string[];
}

/**
 * Call it in the transaction that makes the work necessary, so that both are committed or neither is. A job that
 * is waiting starts over with the new timing, and one that is running runs once more afterwards.
 */
export async function enqueue(
  db: Db,
  kind: string,
  jobs: readonly NewJob[],
  { delaySeconds = 0, retrySeconds }: Timing = {},
): Promise<void> {
  await db.$executeRaw`
    INSERT INTO masterpage_jobs (kind, key, lane, run_at, retry_until)
    SELECT ${kind}, key, coalesce(lane, key), ${inSeconds(delaySeconds)},
      ${retrySeconds === undefined ? null : inSeconds(retrySeconds)}::timestamptz
    FROM json_to_recordset(${JSON.stringify(jobs)}::json) AS given (key text, lane text)
    ON CONFLICT (kind, key) DO UPDATE SET run_at = excluded.run_at, retry_until = excluded.retry_until, attempts = 0`;
}

/** By key, when each job is due. A job that has ended is not among them. */
export async function dueTimes(db: Db, kind: string, keys: string[]): Promise<Map<string, Date>> {
  const jobs = await db.job.findMany({ where: { kind, key: { in: keys } } });
  return new Map(jobs.map(({ key, runAt }) => [key, runAt]));
}

/** A condition that holds for a row whose `idColumn` is the key of a waiting or running job. */
export function isQueued(kind: string, idColumn: Prisma.Sql): Prisma.Sql {
  return Prisma.sql`EXISTS (SELECT FROM masterpage_jobs WHERE kind = ${kind} AND key = ${idColumn}::text)`;
}

/** Of each kind, leases the job that has been due the longest. */
export function leaseDue(db: Db, vacancies: readonly Vacancy[]): Promise<LeasedJob[]> {
  return db.$queryRaw`
    WITH due AS MATERIALIZED (
      SELECT oldest.kind, oldest.key, "leaseSeconds"
      FROM json_to_recordset(${JSON.stringify(vacancies)}::json) AS vacancy (kind text, "leaseSeconds" int, "fullLanes" text[]),
      LATERAL (
        SELECT kind, key FROM masterpage_jobs
        WHERE kind = vacancy.kind AND lane <> ALL("fullLanes") AND run_at <= statement_timestamp()
          AND (leased_until IS NULL OR leased_until <= statement_timestamp())
        ORDER BY run_at LIMIT 1 FOR UPDATE SKIP LOCKED) oldest)
    UPDATE masterpage_jobs job SET attempts = attempts + 1, lease = gen_random_uuid(),
      leased_until = clock_timestamp() + make_interval(secs => "leaseSeconds")
    FROM due WHERE job.kind = due.kind AND job.key = due.key
    RETURNING job.kind, job.key, lane, attempts, lease`;
}

export async function renewLease(db: Db, job: LeasedJob, seconds: number): Promise<void> {
  await db.$executeRaw`UPDATE masterpage_jobs SET leased_until = ${inSeconds(seconds)} WHERE ${isHeld(job)}`;
}

/**
 * Ends the lease, and the job too unless it is to run `again`, at a time or after some seconds. Returns whether the
 * job ended. Does nothing if the job has been cancelled, or another node has taken it over.
 */
export async function settle(db: Db, job: LeasedJob, again: Date | number | undefined): Promise<boolean> {
  const ended = await db.$executeRaw`
    DELETE FROM masterpage_jobs
    WHERE ${isHeld(job)} AND attempts > 0 AND (${again === undefined} OR retry_until <= clock_timestamp())`;
  if (ended > 0) return true;
  const time =
    again instanceof Date ? Prisma.sql`${again.toISOString()}::timestamptz` : inSeconds(again ?? 0);
  await db.$executeRaw`
    UPDATE masterpage_jobs SET lease = NULL, leased_until = NULL,
      run_at = CASE WHEN attempts = 0 THEN run_at ELSE least(${time}, retry_until) END
    WHERE ${isHeld(job)}`;
  return false;
}

function isHeld({ kind, key, lease }: LeasedJob): Prisma.Sql {
  return Prisma.sql`kind = ${kind} AND key = ${key} AND lease = ${lease}::uuid`;
}
