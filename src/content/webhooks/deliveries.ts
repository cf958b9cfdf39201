/** A delivery is a row of the log, with a job for as long as it is pending. */
import { loadSites, type Site } from '../../core/site/site.js';
import { type Db, inSeconds, Prisma } from '../../platform/database/database.js';
import { RETRY_SECONDS } from '../../platform/jobs/backoff.js';
import { enqueue, isQueued } from '../../platform/jobs/queue.js';
import { FORM_SUBMITTED, type Payload, SECONDS, TEST_EVENT } from './webhook.schemas.js';

/** The kind of job. Its key is the delivery's id, and its lane the webhook's. */
export const DELIVERY_JOB = 'webhook-delivery';
const IS_PENDING = isQueued(DELIVERY_JOB, Prisma.sql`webhook_deliveries.id`);

/** Queues an event for the site's webhooks that are to get it. A site without any pays for the first query only. */
export async function queueEvent(
  db: Db,
  siteKey: string,
  event: Payload['type'],
  describe: (site: Site) => Payload | Promise<Payload>,
  delaySeconds = 0,
): Promise<void> {
  const webhooks = await db.webhook.findMany({
    where: { site: { key: siteKey }, enabled: true, events: { has: event } },
    select: { id: true },
  });
  if (webhooks.length === 0) return;
  // Read again, since the transaction may have changed its hosts.
  for (const site of await loadSites(db, Prisma.sql`key = ${siteKey}`))
    await addDeliveries(db, webhooks, await describe(site), delaySeconds);
}

/** Returns the ids of the deliveries. The lock passes over a webhook that is being deleted. */
export async function addDeliveries(
  db: Db,
  webhooks: readonly { id: string }[],
  payload: Payload,
  delaySeconds = 0,
): Promise<string[]> {
  const submissionId = payload.type === FORM_SUBMITTED ? payload.data.submission.id : null;
  const jobs = await db.$queryRaw<{ key: string; lane: string }[]>`
    INSERT INTO webhook_deliveries (id, webhook_id, event, body, submission_id)
    SELECT gen_random_uuid(), id, ${payload.type}, ${JSON.stringify(payload)}, ${submissionId}::uuid
    FROM webhooks WHERE id = ANY(${webhooks.map(({ id }) => id)}::uuid[]) FOR KEY SHARE
    RETURNING id AS key, webhook_id AS lane`;
  await enqueue(db, DELIVERY_JOB, jobs, { delaySeconds, retrySeconds: retrySecondsOf(payload.type) });
  return jobs.map(({ key }) => key);
}

/** Makes it due, with a new period of retries. A call that is under way counts as the try if it succeeds. */
export async function deliverAgain(db: Db, webhookId: string, id: string, event: string): Promise<void> {
  await db.webhookDelivery.updateMany({ where: { id }, data: { delivered: false } });
  await enqueue(db, DELIVERY_JOB, [{ key: id, lane: webhookId }], { retrySeconds: retrySecondsOf(event) });
}

export async function giveUpPending(db: Db, webhookId: string, reason: string): Promise<void> {
  await db.$executeRaw`
    UPDATE webhook_deliveries SET error = ${reason}
    WHERE webhook_id = ${webhookId}::uuid AND NOT delivered AND ${IS_PENDING}`;
  await db.job.deleteMany({ where: { kind: DELIVERY_JOB, lane: webhookId } });
}

/** Skipping locked rows keeps it from deadlocking with the deletion of a webhook or a submission. */
export async function pruneDeliveries(db: Db): Promise<void> {
  await db.$executeRaw`
    DELETE FROM webhook_deliveries WHERE id IN (
      SELECT id FROM webhook_deliveries
      WHERE coalesce(last_tried_at, created_at) < ${inSeconds(-SECONDS.kept)} AND NOT ${IS_PENDING}
      FOR UPDATE SKIP LOCKED)`;
}

/** Someone is watching a test, so it is tried once and its failure is final. */
function retrySecondsOf(event: string): number {
  return event === TEST_EVENT ? 0 : RETRY_SECONDS;
}
