/** The deliveries as a queue. Each step is one statement, by the database's clock, so all nodes agree. */
import { type Db, Prisma } from '../../platform/database/database.js';
import { secondsUntilRetry } from './backoff.js';
import { SECONDS } from './limits.js';
import type { Outcome } from './post.js';
import { FORM_SUBMITTED, type Payload, TEST_EVENT } from './webhook.schemas.js';

/** A delivery that this process holds the lease of. */
export interface Leased {
  readonly id: string;
  readonly webhookId: string;
  readonly url: string;
  readonly secrets: readonly string[];
  readonly body: string;
  readonly attempts: number;
}

/** `now()` would be the start of the transaction, which for a large release is long ago. */
export function inSeconds(seconds: number): Prisma.Sql {
  return Prisma.sql`clock_timestamp() + make_interval(secs => ${seconds}::float8)`;
}

/** Someone is watching a test, so it is tried once and its failure is final. */
function retryUntil(event: string): Prisma.Sql {
  return inSeconds(event === TEST_EVENT ? -1 : SECONDS.retrying);
}

/** The ids of a site's webhooks that are to get an event. */
export async function subscribersOf(db: Db, siteKey: string, event: Payload['type']): Promise<string[]> {
  const webhooks = await db.$queryRaw<{ id: string }[]>`
    SELECT w.id FROM webhooks w JOIN sites s ON s.id = w.site_id
    WHERE s.key = ${siteKey} AND w.enabled AND ${event} = ANY(w.events)`;
  return webhooks.map(({ id }) => id);
}

/** Returns the ids of the deliveries. The lock passes over a webhook that is being deleted. */
export async function enqueue(
  db: Db,
  webhookIds: readonly string[],
  payload: Payload,
  delaySeconds: number,
): Promise<string[]> {
  const submissionId = payload.type === FORM_SUBMITTED ? payload.data.submission.id : null;
  const rows = await db.$queryRaw<{ id: string }[]>`
    INSERT INTO webhook_deliveries (id, webhook_id, event, body, next_try_at, retry_until, submission_id)
    SELECT gen_random_uuid(), id, ${payload.type}, ${JSON.stringify(payload)},
      ${inSeconds(delaySeconds)}, ${retryUntil(payload.type)}, ${submissionId}::uuid
    FROM webhooks WHERE id = ANY(${webhookIds}::uuid[]) FOR KEY SHARE
    RETURNING id`;
  return rows.map(({ id }) => id);
}

/** Leases the delivery that has been due the longest, among those of all but the `busy` webhooks. */
export async function leaseNext(db: Db, busy: readonly string[]): Promise<Leased | undefined> {
  const [leased] = await db.$queryRaw<Leased[]>`
    UPDATE webhook_deliveries d SET leased_until = ${inSeconds(SECONDS.lease)}, attempts = attempts + 1
    FROM webhooks w
    WHERE w.id = d.webhook_id AND d.id = (
      SELECT id FROM webhook_deliveries
      WHERE next_try_at <= now() AND (leased_until IS NULL OR leased_until <= now())
        AND webhook_id <> ALL(${busy}::uuid[])
      ORDER BY next_try_at LIMIT 1 FOR UPDATE SKIP LOCKED)
    RETURNING d.id, w.id AS "webhookId", w.url, d.body, d.attempts,
      CASE WHEN w.previous_secret_until > now() THEN ARRAY[w.secret, w.previous_secret] ELSE ARRAY[w.secret] END AS secrets`;
  return leased;
}

/** Stores the outcome and ends the lease, unless another node has taken over. Returns whether it was given up. */
export async function settle(db: Db, { id, attempts }: Leased, outcome: Outcome): Promise<boolean> {
  const [answer, error] = 'status' in outcome ? [outcome, null] : [undefined, outcome.error];
  const delivered = answer !== undefined && answer.status >= 200 && answer.status < 300;
  const retryAt = inSeconds(secondsUntilRetry(attempts, answer?.retryAfter));
  const [row] = await db.$queryRaw<{ ended: boolean }[]>`
    UPDATE webhook_deliveries SET leased_until = NULL, last_tried_at = now(), delivered = ${delivered},
      answer_status = ${answer?.status ?? null}, answer_body = ${answer?.body ?? null}, error = ${error},
      next_try_at = CASE WHEN NOT ${delivered} AND next_try_at IS NOT NULL AND now() < retry_until
        THEN least(${retryAt}, retry_until) END
    WHERE id = ${id}::uuid AND attempts = ${attempts}
    RETURNING next_try_at IS NULL AS ended`;
  return row?.ended === true && !delivered;
}

/** Makes it due, with a new period of retries. A call that is under way keeps its lease, and counts as the try. */
export async function requeue(db: Db, { id, event }: { id: string; event: string }): Promise<void> {
  await db.$executeRaw`
    UPDATE webhook_deliveries SET delivered = false, next_try_at = now(), retry_until = ${retryUntil(event)}
    WHERE id = ${id}::uuid`;
}

export async function giveUpWaiting(db: Db, webhookId: string, reason: string): Promise<void> {
  await db.webhookDelivery.updateMany({
    where: { webhookId, nextTryAt: { not: null } },
    data: { nextTryAt: null, error: reason },
  });
}

/** Skipping locked rows keeps nodes that prune at once from waiting on each other. */
export async function prune(db: Db): Promise<void> {
  await db.$executeRaw`
    DELETE FROM webhook_deliveries WHERE id IN (
      SELECT id FROM webhook_deliveries
      WHERE next_try_at IS NULL AND coalesce(last_tried_at, created_at) < ${inSeconds(-SECONDS.kept)}
      FOR UPDATE SKIP LOCKED)`;
}
