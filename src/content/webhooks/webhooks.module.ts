import { Module, type OnModuleInit } from '@nestjs/common';
import { Workspace } from '../../core/work/workspace.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../platform/settings/server-options.js';
import { AddressGuard } from './address-guard.js';
import { queueSiteChanges } from './site-changes.js';
import { WebhookSender } from './webhook-sender.js';
import { WebhooksController } from './webhooks.controller.js';

@Module({
  controllers: [WebhooksController],
  providers: [
    WebhookSender,
    {
      provide: AddressGuard,
      inject: [SERVER_OPTIONS],
      useFactory: ({ webhookNetworks }: ServerOptions) => new AddressGuard(webhookNetworks),
    },
  ],
})
export class WebhooksModule implements OnModuleInit {
  constructor(private readonly workspace: Workspace) {}

  /** This comes before any module's bootstrap, in which overdue releases go live. */
  onModuleInit(): void {
    this.workspace.recordChanges(queueSiteChanges);
  }
}
