import { Module } from '@nestjs/common';
import { APP_GUARD, DiscoveryModule } from '@nestjs/core';
import { pruneReceipts } from '../platform/database/receipts.js';
import { HOURLY, JobRunner } from '../platform/jobs/job-runner.js';
import { AuditController } from './audit/audit.controller.js';
import { ApiGate } from './gate/api-gate.js';
import { RoleGuard } from './gate/role.guard.js';
import { LinksController } from './links/links.controller.js';
import { MeController } from './me/me.controller.js';
import { pruneExpired } from './pruning.js';
import { SignInsController } from './sign-ins/sign-ins.controller.js';
import { TokensController } from './tokens/tokens.controller.js';
import { UsersController } from './users/users.controller.js';

@Module({
  imports: [DiscoveryModule],
  controllers: [
    SignInsController,
    MeController,
    LinksController,
    UsersController,
    TokensController,
    AuditController,
  ],
  providers: [ApiGate, { provide: APP_GUARD, useClass: RoleGuard }],
})
export class AccessModule {
  constructor(jobs: JobRunner) {
    jobs.repeat('prune-access', HOURLY, pruneExpired);
    // Every minute, since visitors' posts make receipts too.
    jobs.repeat('prune-receipts', 60, pruneReceipts);
  }
}
