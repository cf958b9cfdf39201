import { Module } from '@nestjs/common';
import { ContentModule } from '../content/content.module.js';
import { schemaName } from '../core/items/kind.js';
import { DataKind } from '../core/publishing/data-kind.js';
import { dataRoutes } from '../core/publishing/item-routes.js';
import { completeSomeReferences } from '../core/references/index-revisions.js';
import { controllerOf } from '../core/work/routes.js';
import { Workspace } from '../core/work/workspace.js';
import { DeliveryModule } from '../delivery/delivery.module.js';
import { SiteFiles } from '../delivery/site-files.js';
import { HOURLY, JobRunner } from '../platform/jobs/job-runner.js';
import { DRAFTS_ROUTE } from './history/drafts.routes.js';
import { historyRoutes } from './history/history.routes.js';
import { TRASH_ROUTES } from './history/trash.js';
import { DraftRenderer } from './impact/draft-renderer.js';
import { ImpactReports } from './impact/impact-reports.js';
import { ImpactRunner } from './impact/impact-runner.js';
import { IMPACT_ROUTES } from './impact/impact.routes.js';
import { PREVIEW_ROUTES } from './impact/preview.routes.js';
import { Previews } from './impact/previews.js';
import { TrialThread } from './impact/trial-thread.js';
import { KINDS } from './kinds.js';
import { LinkSecrets } from './previews/link-secrets.js';
import { MEDIA_LIBRARY_ROUTES } from './previews/media-library.routes.js';
import { PageReach } from './previews/page-reach.js';
import { PreviewFiles } from './previews/preview-files.js';
import { RELEASE_ROUTES } from './releases/release.routes.js';
import { Scheduler } from './releases/scheduler.js';
import { UNPLACED_ROUTES } from './usage/unplaced.js';
import { USED_BY_ROUTES } from './usage/used-by.routes.js';

@Module({
  imports: [DeliveryModule, ContentModule],
  controllers: [
    controllerOf('Impact', [...IMPACT_ROUTES, ...PREVIEW_ROUTES]),
    controllerOf('Media', MEDIA_LIBRARY_ROUTES),
    controllerOf('Usage', [...USED_BY_ROUTES, ...UNPLACED_ROUTES]),
    controllerOf('History', [...KINDS.flatMap(historyRoutes), ...TRASH_ROUTES, DRAFTS_ROUTE]),
    ...KINDS.flatMap((kind) =>
      kind instanceof DataKind
        ? controllerOf(schemaName(kind).replace(/s?$/, 's'), dataRoutes(kind as DataKind<object>))
        : [],
    ),
    controllerOf('Releases', RELEASE_ROUTES),
  ],
  providers: [
    DraftRenderer,
    ImpactReports,
    ImpactRunner,
    LinkSecrets,
    PageReach,
    PreviewFiles,
    Previews,
    Scheduler,
    TrialThread,
  ],
})
export class ChangesModule {
  constructor(files: SiteFiles, previews: PreviewFiles, jobs: JobRunner, workspace: Workspace) {
    files.previewHandler = (asked) => previews.serve(asked);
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
