import type { Work } from '../../core/work/work.js';
import type { Prisma } from '../../platform/database/database.js';
import { isId } from '../../platform/http/fields.js';
import { type List, pageInMemory, type Paging, toList } from '../../platform/http/paging.js';
import { notFound } from '../../platform/http/problem.js';
import type { DeliveryResource, Payload, WebhookResource } from './webhook.schemas.js';

export type Webhook = Prisma.WebhookGetPayload<object>;
type Delivery = Prisma.WebhookDeliveryGetPayload<object>;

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
  return pageInMemory(
    webhooks,
    paging,
    ({ createdAt, id }) => createdAt + id,
    (webhook) => webhook,
  );
}

export async function presentWebhook({ db }: Work, webhook: Webhook): Promise<WebhookResource> {
  const { id, url, description, enabled, version, previousSecretUntil: until } = webhook;
  const last = await db.webhookDelivery.findFirst({ where: { webhookId: id }, orderBy: { number: 'desc' } });
  return {
    id,
    url,
    description,
    enabled,
    events: webhook.events as WebhookResource['events'],
    previousSecretUntil: until !== null && until > new Date() ? until.toISOString() : null,
    lastDelivery: last && standingOf(last),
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
  const rows = await work.db.webhookDelivery.findMany({
    where: { webhookId, ...(paging.cursor !== undefined && { number: { lt: BigInt(paging.cursor) } }) },
    orderBy: { number: 'desc' },
    take: paging.limit + 1,
  });
  return toList(rows, paging, ({ number }) => number, presentDelivery);
}

export async function readDelivery({ db }: Work, webhookId: string, id: string): Promise<DeliveryResource> {
  const delivery = isId(id) ? await db.webhookDelivery.findFirst({ where: { id, webhookId } }) : null;
  if (delivery === null) throw notFound('delivery', id);
  return presentDelivery(delivery);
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
  const undelivered = nextTryAt === null ? 'failed' : 'pending';
  return {
    status: delivered ? 'delivered' : undelivered,
    createdAt: createdAt.toISOString(),
    lastTriedAt: lastTriedAt?.toISOString() ?? null,
  };
}
