import { Body, Controller, Delete, Get, Param, Patch, Post, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Work } from '../../core/work/work.js';
import { Workspace } from '../../core/work/workspace.js';
import { type Call, Caller } from '../../platform/http/call.js';
import { Operation } from '../../platform/http/operation.js';
import type { List, Paging } from '../../platform/http/paging.js';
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
  DeliveryList,
  DeliveryQuery,
  DeliveryResource,
  UpdateWebhook,
  WebhookList,
  WebhookQuery,
  WebhookResource,
  WebhookWithSecret,
} from './webhook.schemas.js';
import { findWebhook, listDeliveries, listWebhooks, presentWebhook } from './webhook.views.js';

const role = 'administrator';

@ApiTags('Webhooks')
@Controller('api/webhooks')
export class WebhooksController {
  constructor(
    private readonly workspace: Workspace,
    private readonly guard: AddressGuard,
    private readonly jobs: JobRunner,
  ) {}

  @Get()
  @Operation({ summary: 'List webhooks, oldest first', role, answer: WebhookList })
  listWebhooks(
    @Caller() call: Call,
    @Query({ schema: WebhookQuery }) query: Paging,
  ): Promise<List<WebhookResource>> {
    return this.workspace.read(call, (work) => listWebhooks(work, query));
  }

  @Post()
  @Operation({
    summary: 'Create a webhook',
    role,
    status: 201,
    answer: WebhookWithSecret,
    problems: ['private-address', 'limit-reached'],
  })
  createWebhook(
    @Caller() call: Call,
    @Body({ schema: CreateWebhook }) body: CreateWebhook,
  ): Promise<WebhookWithSecret> {
    return this.workspace.write(call, (work) => createWebhook(work, this.guard, body));
  }

  @Get(':id')
  @Operation({ summary: 'Read a webhook', role, answer: WebhookResource, problems: ['not-found'] })
  readWebhook(@Caller() call: Call, @Param('id') id: string): Promise<WebhookResource> {
    return this.workspace.read(call, async (work) => presentWebhook(work, await findWebhook(work, id)));
  }

  @Patch(':id')
  @Operation({
    summary: 'Change a webhook',
    description: 'Deliveries that are waiting go to the new URL.',
    role,
    answer: WebhookResource,
    ifMatch: 'required',
    problems: ['private-address'],
  })
  updateWebhook(
    @Caller() call: Call,
    @Param('id') id: string,
    @Body({ schema: UpdateWebhook }) body: UpdateWebhook,
  ): Promise<WebhookResource> {
    return this.workspace.write(call, (work) => updateWebhook(work, this.guard, id, body));
  }

  @Delete(':id')
  @Operation({ summary: 'Delete a webhook and its deliveries', role, ifMatch: 'required' })
  deleteWebhook(@Caller() call: Call, @Param('id') id: string): Promise<void> {
    return this.workspace.write(call, (work) => deleteWebhook(work, id));
  }

  @Post(':id/rotate-secret')
  @Operation({
    summary: "Replace a webhook's secret",
    description: 'For a day, calls are signed with the old secret as well.',
    role,
    answer: WebhookWithSecret,
    ifMatch: 'optional',
  })
  rotateWebhookSecret(@Caller() call: Call, @Param('id') id: string): Promise<WebhookWithSecret> {
    return this.workspace.write(call, (work) => rotateSecret(work, id));
  }

  @Post(':id/test')
  @Operation({
    summary: 'Send a test',
    description: 'It is tried once, even if the webhook is off. The outcome appears among the deliveries.',
    role,
    status: 201,
    answer: DeliveryResource,
    problems: ['not-found'],
  })
  testWebhook(@Caller() call: Call, @Param('id') id: string): Promise<DeliveryResource> {
    return this.#sendNow(call, (work) => queueTest(work, id));
  }

  @Get(':id/deliveries')
  @Operation({
    summary: "List a webhook's deliveries, newest first",
    role,
    answer: DeliveryList,
    problems: ['not-found'],
  })
  listWebhookDeliveries(
    @Caller() call: Call,
    @Param('id') id: string,
    @Query({ schema: DeliveryQuery }) query: Paging,
  ): Promise<List<DeliveryResource>> {
    return this.workspace.read(call, (work) => listDeliveries(work, id, query));
  }

  @Post(':id/deliveries/:delivery/resend')
  @Operation({
    summary: 'Send a delivery again',
    description: 'It goes at once, with the same `webhook-id` and body, and is retried for another day.',
    role,
    answer: DeliveryResource,
    problems: ['not-found'],
  })
  resendWebhookDelivery(
    @Caller() call: Call,
    @Param('id') id: string,
    @Param('delivery') deliveryId: string,
  ): Promise<DeliveryResource> {
    return this.#sendNow(call, (work) => queueAgain(work, id, deliveryId));
  }

  async #sendNow(call: Call, queue: (work: Work) => Promise<DeliveryResource>): Promise<DeliveryResource> {
    const delivery = await this.workspace.write(call, queue);
    this.jobs.wake();
    return delivery;
  }
}
