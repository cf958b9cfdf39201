import { randomUUID } from 'node:crypto';
import type { Work } from '../../core/work/work.js';
import type { Prisma } from '../../platform/database/database.js';
import { Problem } from '../../platform/http/problem.js';
import { checkVersion } from '../../platform/http/versions.js';
import type { AddressGuard } from './address-guard.js';
import { addDeliveries, deliverAgain, giveUpPending, payloadOf } from './deliveries.js';
import { newSecret } from './post.js';
import {
  type CreateWebhook,
  type DeliveryResource,
  LIMITS,
  SECONDS,
  SITE_CHANGED,
  TEST_EVENT,
  type UpdateWebhook,
  type WebhookResource,
  type WebhookWithSecret,
} from './webhook.schemas.js';
import { findWebhook, presentWebhook, readDelivery, type Webhook } from './webhook.views.js';

export async function createWebhook(
  work: Work,
  guard: AddressGuard,
  input: CreateWebhook,
): Promise<WebhookWithSecret> {
  const { url, description = '', enabled = true, events = [SITE_CHANGED] } = input;
  const siteId = work.site.id;
  checkAddress(guard, url);
  if ((await work.db.webhook.count({ where: { siteId } })) >= LIMITS.webhooksPerSite) {
    const detail = `The site "${work.site.key}" has ${LIMITS.webhooksPerSite} webhooks, which is the most. Delete one first.`;
    throw Problem.of('limit-reached', detail);
  }
  const webhook = await work.db.webhook.create({
    data: { id: randomUUID(), siteId, url, description, enabled, events, secret: newSecret() },
  });
  await audit(work, 'create', webhook);
  return withSecret(work, webhook);
}

export async function updateWebhook(
  work: Work,
  guard: AddressGuard,
  id: string,
  input: UpdateWebhook,
): Promise<WebhookResource> {
  const { url } = await findCurrent(work, id);
  // One whose network is no longer allowed can still be described or turned off.
  if (input.url !== undefined && input.url !== url) checkAddress(guard, input.url);
  const webhook = await change(work, id, input);
  if (input.enabled === false) await giveUpPending(work.db, id, 'The webhook was turned off.');
  await audit(work, 'update', webhook, { fields: Object.keys(input) });
  return presentWebhook(work, webhook);
}

export async function deleteWebhook(work: Work, id: string): Promise<void> {
  const webhook = await findCurrent(work, id);
  await work.db.webhook.deleteMany({ where: { id } });
  await audit(work, 'delete', webhook);
}

export async function rotateSecret(work: Work, id: string): Promise<WebhookWithSecret> {
  const { secret: previousSecret } = await findCurrent(work, id);
  const previousSecretUntil = new Date(Date.now() + SECONDS.previousSecret * 1_000);
  const webhook = await change(work, id, { secret: newSecret(), previousSecret, previousSecretUntil });
  await audit(work, 'rotate-secret', webhook);
  return withSecret(work, webhook);
}

export async function queueTest(work: Work, id: string): Promise<DeliveryResource> {
  const webhook = await findWebhook(work, id);
  const payload = await payloadOf(work.db, TEST_EVENT, work.site, { release: null, keys: [], paths: [] });
  const [deliveryId = ''] = await addDeliveries(work.db, [webhook.id], payload);
  await audit(work, 'test', webhook, { deliveryId });
  return readDelivery(work, id, deliveryId);
}

export async function queueAgain(work: Work, id: string, deliveryId: string): Promise<DeliveryResource> {
  const webhook = await findWebhook(work, id);
  const delivery = await readDelivery(work, id, deliveryId);
  await deliverAgain(work.db, webhook.id, delivery.id, delivery.payload.type);
  await audit(work, 'resend', webhook, { deliveryId });
  return readDelivery(work, id, deliveryId);
}

function checkAddress(guard: AddressGuard, url: string): void {
  const refusal = guard.refusalOf(new URL(url));
  if (refusal !== undefined) throw Problem.of('private-address', refusal, { field: 'url' });
}

async function findCurrent(work: Work, id: string): Promise<Webhook> {
  const webhook = await findWebhook(work, id);
  await checkVersion(work.call, webhook, { current: () => presentWebhook(work, webhook) });
  return webhook;
}

function change(work: Work, id: string, data: Prisma.WebhookUpdateInput): Promise<Webhook> {
  return work.db.webhook.update({ where: { id }, data: { ...data, version: { increment: 1 } } });
}

async function withSecret(work: Work, webhook: Webhook): Promise<WebhookWithSecret> {
  return { ...(await presentWebhook(work, webhook)), secret: webhook.secret };
}

/** Every role reads a site's entries, and a URL's path often holds a secret, so they name only the host. */
function audit(
  work: Work,
  verb: string,
  { id, url }: Webhook,
  details: Prisma.InputJsonObject = {},
): Promise<void> {
  return work.audit(`webhook.${verb}`, id, { name: new URL(url).host, ...details });
}
