/** A delivery is a row of the log, with a job for as long as it is pending. */
import { DEFAULT_SITE_KEY, loadSites, type Site } from '../../core/site/site.js';
import { surrogateKey, surrogateKeys, TOPICS } from '../../core/site/topics.js';
import type { Work } from '../../core/work/work.js';
import { type Db, inSeconds, Prisma } from '../../platform/database/database.js';
import { RETRY_SECONDS } from '../../platform/jobs/backoff.js';
import { enqueue, isQueued } from '../../platform/jobs/queue.js';
import {
  type ChangePayload,
  FORM_SUBMITTED,
  LIMITS,
  type Payload,
  SECONDS,
  SITE_CHANGED,
  TEST_EVENT,
} from './webhook.schemas.js';

/** The kind of job. Its key is the delivery's id, and its lane the webhook's. */
export const DELIVERY_JOB = 'webhook-delivery';
const IS_PENDING = isQueued(DELIVERY_JOB, Prisma.sql`webhook_deliveries.id`);

/** Queues an event for the site's webhooks that are to get it. A site without any pays for the first query only. */
export async function queueEvent(
  db: Db,
  siteKey: string,
  event: Payload['type'],
  describe: (site: Site) => Payload | Promise<Payload>,
): Promise<void> {
  const webhooks = await db.webhook.findMany({
    where: { site: { key: siteKey }, enabled: true, events: { has: event } },
    select: { id: true },
  });
  if (webhooks.length === 0) return;
  const ids = webhooks.map(({ id }) => id);
  // Read again, since the transaction may have changed its hosts.
  for (const site of await loadSites(db, Prisma.sql`key = ${siteKey}`))
    await addDeliveries(db, ids, await describe(site));
}

/** Returns the ids of the deliveries. The lock passes over a webhook that is being deleted. */
export async function addDeliveries(
  db: Db,
  webhookIds: readonly string[],
  payload: Payload,
): Promise<string[]> {
  const submissionId = payload.type === FORM_SUBMITTED ? payload.data.submission.id : null;
  const jobs = await db.$queryRaw<{ key: string; lane: string }[]>`
    INSERT INTO webhook_deliveries (id, webhook_id, event, body, submission_id)
    SELECT gen_random_uuid(), id, ${payload.type}, ${JSON.stringify(payload)}, ${submissionId}::uuid
    FROM webhooks WHERE id = ANY(${webhookIds}::uuid[]) FOR KEY SHARE
    RETURNING id AS key, webhook_id AS lane`;
  const delaySeconds = payload.type === SITE_CHANGED ? SECONDS.beforeFirstTry : 0;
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

/** Turns what a transaction changed for visitors into deliveries, inside that transaction. */

type Details = Pick<ChangePayload['data'], 'release' | 'keys' | 'paths'>;

export async function queueSiteChanges(work: Work): Promise<void> {
  const { db, site, notices } = work;
  const tookHost = notices.some((notice) => notice.tookHost);
  // Pages that a CDN holds for a host that was unclaimed are filed under the default site's key.
  if (tookHost) await queueFor(db, DEFAULT_SITE_KEY, ({ id }) => Promise.resolve(wholeSite(id)));
  if (tookHost && site.key === DEFAULT_SITE_KEY) return;
  const topics = notices.flatMap((notice) => (notice.siteId === site.id ? notice.topics : []));
  if (topics.length > 0) await queueFor(db, site.key, () => detailsOf(work, topics));
}

function queueFor(db: Db, siteKey: string, describe: (site: Site) => Promise<Details>): Promise<void> {
  return queueEvent(db, siteKey, SITE_CHANGED, async (site) =>
    payloadOf(db, SITE_CHANGED, site, await describe(site)),
  );
}

/** A transaction that has appended to the change feed holds its counter, so the newest number is its own. */
export async function payloadOf(
  db: Db,
  type: ChangePayload['type'],
  site: Site,
  details: Details,
): Promise<ChangePayload> {
  const { lastChange } = await db.installation.findFirstOrThrow({ select: { lastChange: true } });
  return {
    type,
    timestamp: new Date().toISOString(),
    data: { site: { key: site.key, hosts: [...site.hosts] }, change: Number(lastChange), ...details },
  };
}

function wholeSite(siteId: string): Details {
  return { release: null, keys: [surrogateKey(siteId, TOPICS.everything)], paths: null };
}

async function detailsOf(work: Work, topics: readonly string[]): Promise<Details> {
  const { db, site, notices } = work;
  const keys = surrogateKeys(site.id, topics);
  const releaseIds = notices.flatMap(({ releaseId }) => releaseId ?? []);
  const id = releaseIds.at(-1);
  const release =
    id === undefined
      ? null
      : await db.release.findUnique({ where: { id }, select: { id: true, name: true } });
  if (keys.length > LIMITS.listedKeys || keys.includes(surrogateKey(site.id, TOPICS.everything))) {
    return { ...wholeSite(site.id), release };
  }
  return { release, keys, paths: await changedPaths(work, releaseIds) };
}

/** As visitors ask for them: the change feed has them only case-folded. */
async function changedPaths({ db, basePath }: Work, releaseIds: readonly string[]): Promise<string[] | null> {
  const rows = await db.$queryRaw<{ path: string }[]>`
    SELECT DISTINCT r.path COLLATE "C" AS path
    FROM release_items i JOIN page_revisions r ON r.id IN (i.from_revision_id, i.to_revision_id)
    WHERE i.release_id = ANY(${releaseIds}::uuid[]) AND i.from_revision_id IS DISTINCT FROM i.to_revision_id
    ORDER BY 1`;
  if (rows.length > LIMITS.listedPaths) return null;
  return rows.map(({ path }) => new URL(basePath + path, 'http://site').pathname);
}
