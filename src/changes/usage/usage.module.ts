import { Module } from '@nestjs/common';
import { completeSomeReferences } from '../../core/references/index-revisions.js';
import { controllerOf } from '../../core/work/routes.js';
import { Workspace } from '../../core/work/workspace.js';
import { HOURLY, JobRunner } from '../../platform/jobs/job-runner.js';
import { UNPLACED_ROUTES } from './unplaced.js';
import { USED_BY_ROUTES } from './used-by.routes.js';

@Module({ controllers: [controllerOf('Usage', [...USED_BY_ROUTES, ...UNPLACED_ROUTES])] })
export class UsageModule {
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
