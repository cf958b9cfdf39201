import { Module } from '@nestjs/common';
import { APP_GUARD, DiscoveryModule } from '@nestjs/core';
import { controllerOf } from '../core/work/routes.js';
import type { Db } from '../platform/database/database.js';
import { pruneReceipts } from '../platform/database/receipts.js';
import { HOURLY, JobRunner } from '../platform/jobs/job-runner.js';
import { AUDIT_ROUTES } from './audit/audit.routes.js';
import { RoleGuard } from './gate/role.guard.js';
import { ago, LIFETIMES } from './lifetimes.js';
import { LINK_ROUTES } from './links/link.routes.js';
import { ME_ROUTES } from './me/me.routes.js';
import { SIGN_IN_ROUTES } from './sign-ins/sign-in.routes.js';
import { liveSignIns } from './sign-ins/sign-in.store.js';
import { TOKEN_ROUTES } from './tokens/token.routes.js';
import { USER_ROUTES } from './users/user.routes.js';

const ROUTES = {
  'Sign-ins': [...SIGN_IN_ROUTES, ...ME_ROUTES],
  'Set-up and links': LINK_ROUTES,
  Users: USER_ROUTES,
  Tokens: TOKEN_ROUTES,
  Audit: AUDIT_ROUTES,
};

@Module({
  imports: [DiscoveryModule],
  // Access belongs to the installation, so `?site=` has no bearing on any of them.
  controllers: Object.entries(ROUTES).map(([tag, routes]) =>
    controllerOf(
      tag,
      routes.map((one) => ({ ...one, perSite: false })),
    ),
  ),
  providers: [{ provide: APP_GUARD, useClass: RoleGuard }],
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
