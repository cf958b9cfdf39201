import { Module } from '@nestjs/common';
import { APP_GUARD, DiscoveryModule } from '@nestjs/core';
import type { Db } from '../platform/database/database.js';
import { pruneReceipts } from '../platform/database/receipts.js';
import { HOURLY, JobRunner } from '../platform/jobs/job-runner.js';
import { AuditController } from './audit/audit.controller.js';
import { ApiGate } from './gate/api-gate.js';
import { RoleGuard } from './gate/role.guard.js';
import { ago, LIFETIMES } from './lifetimes.js';
import { LinksController } from './links/links.controller.js';
import { MeController } from './me/me.controller.js';
import { liveSignIns } from './sign-ins/sign-in.store.js';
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

/** Deletes what has expired. Only space depends on it: every use checks the time itself. */
async function pruneExpired(db: Db): Promise<void> {
  const expired = { where: { expiresAt: { lte: new Date() } } };
  await db.signIn.deleteMany({ where: { NOT: liveSignIns() } });
  await db.accessLink.deleteMany(expired);
  await db.previewLink.deleteMany(expired);
  await db.apiToken.deleteMany({ where: { expiresAt: { lte: ago(LIFETIMES.expiredToken) } } });
  await db.visitorSession.deleteMany(expired);
  // Waiting for a row that a sign-in holds could deadlock with it.
  await db.$executeRaw`
    DELETE FROM throttles
    WHERE key IN (SELECT key FROM throttles WHERE resets_at <= now() FOR UPDATE SKIP LOCKED)`;
}
