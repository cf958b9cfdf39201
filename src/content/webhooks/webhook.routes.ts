import { type Context, route } from '../../core/work/routes.js';
import type { Work } from '../../core/work/work.js';
import { listOf, NumberPagedQuery, TextPagedQuery } from '../../platform/http/paging.js';
import { JobRunner } from '../../platform/jobs/job-runner.js';
import { AddressGuard } from './address-guard.js';
import {
  createWebhook,
  deleteWebhook,
  queueAgain,
  queueTest,
  rotateSecret,
  updateWebhook,
} from './webhook.operations.js';
import {
  CreateWebhook,
  DeliveryResource,
  UpdateWebhook,
  WebhookResource,
  WebhookWithSecret,
} from './webhook.schemas.js';
import { findWebhook, listDeliveries, listWebhooks, presentWebhook } from './webhook.views.js';

const role = 'administrator';

export const WEBHOOK_ROUTES = [
  route({
    id: 'listWebhooks',
    at: 'GET webhooks',
    summary: 'List webhooks, oldest first',
    role,
    answer: listOf(WebhookResource),
    query: TextPagedQuery,
    run: (work, { query }) => listWebhooks(work, query),
  }),
  route({
    id: 'createWebhook',
    at: 'POST webhooks',
    summary: 'Create a webhook',
    role,
    status: 201,
    answer: WebhookWithSecret,
    problems: ['private-address', 'limit-reached'],
    body: CreateWebhook,
    run: (work, { body, service }) => createWebhook(work, service(AddressGuard), body),
  }),
  route({
    id: 'readWebhook',
    at: 'GET webhooks/:id',
    summary: 'Read a webhook',
    role,
    answer: WebhookResource,
    problems: ['not-found'],
    run: async (work, { reference }) => presentWebhook(work, await findWebhook(work, reference)),
  }),
  route({
    id: 'updateWebhook',
    at: 'PATCH webhooks/:id',
    summary: 'Change a webhook',
    description: 'Deliveries that are waiting go to the new URL.',
    role,
    answer: WebhookResource,
    ifMatch: 'required',
    problems: ['private-address'],
    body: UpdateWebhook,
    run: (work, { reference, body, service }) => updateWebhook(work, service(AddressGuard), reference, body),
  }),
  route({
    id: 'deleteWebhook',
    at: 'DELETE webhooks/:id',
    summary: 'Delete a webhook and its deliveries',
    role,
    ifMatch: 'required',
    run: (work, { reference }) => deleteWebhook(work, reference),
  }),
  route({
    id: 'rotateWebhookSecret',
    at: 'POST webhooks/:id/rotate-secret',
    summary: "Replace a webhook's secret",
    description: 'For a day, calls are signed with the old secret as well.',
    role,
    answer: WebhookWithSecret,
    ifMatch: 'optional',
    run: (work, { reference }) => rotateSecret(work, reference),
  }),
  route({
    id: 'testWebhook',
    at: 'POST webhooks/:id/test',
    summary: 'Send a test',
    description: 'It is tried once, even if the webhook is off. The outcome appears among the deliveries.',
    role,
    status: 201,
    answer: DeliveryResource,
    problems: ['not-found'],
    handle: (input) => sendNow(input, (work) => queueTest(work, input.reference)),
  }),
  route({
    id: 'listWebhookDeliveries',
    at: 'GET webhooks/:id/deliveries',
    summary: "List a webhook's deliveries, newest first",
    role,
    answer: listOf(DeliveryResource),
    problems: ['not-found'],
    query: NumberPagedQuery,
    run: (work, { reference, query }) => listDeliveries(work, reference, query),
  }),
  route({
    id: 'resendWebhookDelivery',
    at: 'POST webhooks/:id/deliveries/:delivery/resend',
    summary: 'Send a delivery again',
    description: 'It goes at once, with the same `webhook-id` and body, and is retried for another day.',
    role,
    answer: DeliveryResource,
    problems: ['not-found'],
    handle: (input) => sendNow(input, (work) => queueAgain(work, input.reference, input.part)),
  }),
];

async function sendNow(
  { workspace, call, service }: Context,
  queue: (work: Work) => Promise<DeliveryResource>,
): Promise<DeliveryResource> {
  const delivery = await workspace.write(call, queue);
  service(JobRunner).wake();
  return delivery;
}
