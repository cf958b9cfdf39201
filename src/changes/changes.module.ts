import { Module } from '@nestjs/common';
import { DataKind, schemaName } from '../core/publishing/data-kind.js';
import { dataRoutes } from '../core/publishing/data-routes.js';
import { completeSomeReferences } from '../core/references/index-revisions.js';
import { controllerOf } from '../core/work/routes.js';
import { Workspace } from '../core/work/workspace.js';
import { HOURLY, JobRunner } from '../platform/jobs/job-runner.js';
import { DRAFTS_ROUTE } from './history/drafts.routes.js';
import { historyRoutes } from './history/history.routes.js';
import { TRASH_ROUTES } from './history/trash.routes.js';
import { ImpactModule } from './impact/impact.module.js';
import { KINDS } from './kinds.js';
import { RELEASE_ROUTES } from './releases/release.routes.js';
import { Scheduler } from './releases/scheduler.js';
import { UNPLACED_ROUTES } from './usage/unplaced.js';
import { USED_BY_ROUTES } from './usage/used-by.routes.js';

@Module({
  imports: [ImpactModule],
  controllers: [
    controllerOf('Usage', [...USED_BY_ROUTES, ...UNPLACED_ROUTES]),
    controllerOf('History', [...KINDS.flatMap(historyRoutes), ...TRASH_ROUTES, DRAFTS_ROUTE]),
    ...KINDS.flatMap((kind) =>
      kind instanceof DataKind
        ? controllerOf(schemaName(kind).replace(/s?$/, 's'), dataRoutes(kind as DataKind<object>))
        : [],
    ),
    controllerOf('Releases', RELEASE_ROUTES),
  ],
  providers: [Scheduler],
})
export class ChangesModule {
  constructor(jobs: JobRunner, workspace: Workspace) {
    // In short writes, so that neither a start nor an editor waits for it.
    jobs.repeat('complete-references', HOURLY, async (db, stop) => {
      const unread = await db.revisionReferences.groupBy({ by: ['siteId'], where: { isComplete: false } });
      for (const { key } of await db.site.findMany({
        where: { id: { in: unread.map(({ siteId }) => siteId) } },
      })) {
        const call = { actor: { label: 'Server', role: 'administrator' }, siteKey: key } as const;
        while (await workspace.write(call, completeSomeReferences)) stop.throwIfAborted();
      }
    });
  }
}
