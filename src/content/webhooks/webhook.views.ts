import type { Work } from '../../core/work/work.js';
import type { Db, Prisma } from '../../platform/database/database.js';
import { isId } from '../../platform/http/fields.js';
import { type List, pageInMemory, type Paging, toList } from '../../platform/http/paging.js';
import { notFound } from '../../platform/http/problem.js';
import { dueTimes } from '../../platform/jobs/queue.js';
import { DELIVERY_JOB } from './deliveries.js';
import type { DeliveryResource, Payload, WebhookResource } from './webhook.schemas.js';

export type Webhook = Prisma.WebhookGetPayload<object>;
type Delivery = Prisma.WebhookDeliveryGetPayload<object> & { readonly nextTryAt: Date | undefined };

export async function findWebhook({ db, site }: Work, id: string): Promise<Webhook> {
  const webhook = isId(id) ? await db.webhook.findFirst({ where: { id, siteId: site.id } }) : null;
  if (webhook === null) throw notFound('webhook', id);
  return webhook;
}

export async function listWebhooks(work: Work, paging: Paging): Promise<List<WebhookResource>> {
  const webhooks = [];
  for (const webhook of await work.db.webhook.findMany({ where: { siteId: work.site.id } })) {
    webhooks.push(await presentWebhook(work, webhook));
  }
  return pageInMemory(webhooks, paging, ({ createdAt, id }) => createdAt + id);
}

export async function presentWebhook({ db }: Work, webhook: Webhook): Promise<WebhookResource> {
  const { id, url, description, enabled, version, previousSecretUntil: until } = webhook;
  const [last] = await newestDeliveries(db, { webhookId: id }, 1);
  return {
    id,
    url,
    description,
    enabled,
    events: webhook.events as WebhookResource['events'],
    previousSecretUntil: until !== null && until > new Date() ? until.toISOString() : null,
    lastDelivery: last === undefined ? null : standingOf(last),
    version,
    createdAt: webhook.createdAt.toISOString(),
  };
}

export async function listDeliveries(
  work: Work,
  id: string,
  paging: Paging,
): Promise<List<DeliveryResource>> {
  const { id: webhookId } = await findWebhook(work, id);
  const number = paging.cursor === undefined ? undefined : { lt: BigInt(paging.cursor) };
  const rows = await newestDeliveries(work.db, { webhookId, number }, paging.limit + 1);
  return toList(rows, paging, (row) => row.number, presentDelivery);
}

export async function readDelivery({ db }: Work, webhookId: string, id: string): Promise<DeliveryResource> {
  const [delivery] = isId(id) ? await newestDeliveries(db, { id, webhookId }, 1) : [];
  if (delivery === undefined) throw notFound('delivery', id);
  return presentDelivery(delivery);
}

async function newestDeliveries(
  db: Db,
  where: Prisma.WebhookDeliveryWhereInput,
  take: number,
): Promise<Delivery[]> {
  const rows = await db.webhookDelivery.findMany({ where, orderBy: { number: 'desc' }, take });
  const ids = rows.flatMap(({ id, delivered }) => (delivered ? [] : id));
  const due = await dueTimes(db, DELIVERY_JOB, ids);
  return rows.map((row) => ({ ...row, nextTryAt: due.get(row.id) }));
}

function presentDelivery(delivery: Delivery): DeliveryResource {
  const { id, attempts, answerStatus, answerBody, error } = delivery;
  return {
    id,
    ...standingOf(delivery),
    attempts,
    nextTryAt: delivery.nextTryAt?.toISOString() ?? null,
    answer: answerStatus === null ? null : { status: answerStatus, body: answerBody ?? '' },
    error,
    payload: JSON.parse(delivery.body) as Payload,
  };
}

function standingOf(delivery: Delivery): NonNullable<WebhookResource['lastDelivery']> {
  const { delivered, nextTryAt, createdAt, lastTriedAt } = delivery;
  const undelivered = nextTryAt === undefined ? 'failed' : 'pending';
  return {
    status: delivered ? 'delivered' : undelivered,
    createdAt: createdAt.toISOString(),
    lastTriedAt: lastTriedAt?.toISOString() ?? null,
  };
}
