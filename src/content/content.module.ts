import { Inject, Module } from '@nestjs/common';
import { controllerOf } from '../core/work/routes.js';
import { Workspace } from '../core/work/workspace.js';
import { DeliveryModule } from '../delivery/delivery.module.js';
import { VerdictStore } from '../delivery/guards/verdict-store.js';
import { PublishedPages } from '../delivery/memory/published-pages.js';
import { RecordStore } from '../delivery/memory/record-store.js';
import { PageRunner } from '../delivery/rendering/page-runner.js';
import { SiteFiles } from '../delivery/site-files.js';
import { DesignModule } from '../design/design.module.js';
import { HOURLY, JobRunner } from '../platform/jobs/job-runner.js';
import { SERVER_OPTIONS, type ServerOptions } from '../platform/settings/server-options.js';
import { FileServer } from './files/file-server.js';
import { FILE_ROUTES } from './files/file.routes.js';
import { forms } from './forms/form-records.js';
import { FORM_ROUTES } from './forms/form.routes.js';
import { Mailer } from './forms/mailer.js';
import { Reception } from './forms/reception.js';
import { SUBMISSION_ROUTES } from './forms/submission.routes.js';
import { deleteExpiredSubmissions } from './forms/submissions.js';
import { HEADLESS_ROUTES } from './headless/headless.routes.js';
import { PublicReader } from './headless/public-reader.js';
import { LANGUAGE_ROUTES } from './languages/language.routes.js';
import { stringTables } from './languages/strings.js';
import { MediaIntake } from './media/intake.js';
import { mediaFiles, requestedMedia } from './media/media-records.js';
import { MediaServer } from './media/media-server.js';
import { MEDIA_ROUTES } from './media/media.routes.js';
import { StoredPlaces } from './media/place/stored-places.js';
import { Blobs } from './media/storage/blobs.js';
import { Sweeper } from './media/storage/sweeper.js';
import { VariantMaker } from './media/variant-maker.js';
import { menus } from './navigation/menu.kind.js';
import { PAGE_LOADERS } from './navigation/page-loaders.js';
import { TREE_LOADERS } from './navigation/tree-loaders.js';
import { TRACE_ROUTES } from './pages/page-trace.routes.js';
import { PAGE_ROUTES } from './pages/page.routes.js';
import { REDIRECT_ROUTES } from './redirects/redirect.routes.js';
import { searches } from './search/search.js';
import { ROBOTS_PATH, robotsOf } from './seo/documents.js';
import { FEED_PATHS, Feeds } from './seo/feed.js';
import { Sitemap, SITEMAP_PATHS } from './seo/sitemap.js';
import { SITE_ROUTES } from './sites/site.routes.js';
import { AddressGuard } from './webhooks/address-guard.js';
import { queueSiteChanges } from './webhooks/deliveries.js';
import { WebhookSender } from './webhooks/webhook-sender.js';
import { WEBHOOK_ROUTES } from './webhooks/webhook.routes.js';

const SHARED = [Blobs, FileServer, MediaIntake, MediaServer];

@Module({
  imports: [DeliveryModule, DesignModule],
  controllers: [
    controllerOf('Pages', [...PAGE_ROUTES, ...TRACE_ROUTES]),
    controllerOf('Sites', SITE_ROUTES),
    controllerOf('Redirects', REDIRECT_ROUTES),
    controllerOf('Languages', LANGUAGE_ROUTES),
    controllerOf('Forms', [...FORM_ROUTES, ...SUBMISSION_ROUTES]),
    controllerOf('Media', MEDIA_ROUTES),
    controllerOf('Files', FILE_ROUTES),
    controllerOf('Public', HEADLESS_ROUTES),
    controllerOf('Webhooks', WEBHOOK_ROUTES),
  ],
  providers: [
    ...SHARED,
    Mailer,
    PublicReader,
    Reception,
    StoredPlaces,
    Sweeper,
    VariantMaker,
    WebhookSender,
    {
      provide: AddressGuard,
      inject: [SERVER_OPTIONS],
      useFactory: ({ webhookNetworks }: ServerOptions) => new AddressGuard(webhookNetworks),
    },
  ],
  exports: SHARED,
})
export class ContentModule {
  /** Hands to delivery, the queue and the workspace what each needs of these features. */
  constructor(
    records: RecordStore,
    files: SiteFiles,
    pages: PublishedPages,
    verdicts: VerdictStore,
    runner: PageRunner,
    reception: Reception,
    mediaServer: MediaServer,
    fileServer: FileServer,
    jobs: JobRunner,
    workspace: Workspace,
    @Inject(SERVER_OPTIONS) { basePath = '' }: ServerOptions,
  ) {
    records.provide(...PAGE_LOADERS, ...TREE_LOADERS, menus, stringTables, searches, forms);
    records.provide(mediaFiles, requestedMedia);
    const [sitemap, feeds] = [new Sitemap(records, basePath), new Feeds(pages, records, verdicts, basePath)];
    files.addDocument(ROBOTS_PATH, (file) => Promise.resolve(robotsOf(file, basePath)));
    files.addDocument(SITEMAP_PATHS, (file) => sitemap.serve(file));
    files.addDocument(FEED_PATHS, (file) => feeds.serve(file));
    files.addFolder('media', (file) => mediaServer.serve(file));
    files.handlerOf = (stored) => (asked) => fileServer.serve(asked, stored);
    runner.receiveEntry = reception.receive;
    jobs.repeat('delete-expired-submissions', HOURLY, deleteExpiredSubmissions);
    workspace.recordChanges(queueSiteChanges);
  }
}
