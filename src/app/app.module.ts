import { type DynamicModule, Module, type Provider } from '@nestjs/common';
import { APP_FILTER, APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core';
import { AccessModule } from '../access/access.module.js';
import { IdempotencyInterceptor } from '../access/idempotency.interceptor.js';
import { ProblemFilter } from '../api/problem.filter.js';
import { SchemaPipe } from '../api/validation.js';
import { EntityTagInterceptor } from '../api/versions.js';
import { AssetsModule } from '../assets/assets.module.js';
import { AuthoringModule } from '../authoring/authoring.module.js';
import type { Application } from '../catalog/application.js';
import { RevisionStore } from '../catalog/revision-store.js';
import { ComponentsModule } from '../components/components.module.js';
import { LocalChanges } from '../database/change-feed.js';
import { Database } from '../database/database.js';
import { APPLICATION_CODE, type ApplicationCode, DeliveryModule } from '../delivery/delivery.module.js';
import { Workspace } from '../editing/workspace.js';
import { FilesModule } from '../files/files.module.js';
import { FormsModule } from '../forms/forms.module.js';
import { HeadlessModule } from '../headless/headless.module.js';
import { addRevision } from '../history/add-revision.js';
import { HistoryModule } from '../history/history.module.js';
import { ImpactModule } from '../impact/impact.module.js';
import { ImportsModule } from '../imports/imports.module.js';
import { LanguagesModule } from '../languages/languages.module.js';
import { LayoutsModule } from '../layouts/layouts.module.js';
import { Log } from '../logging/log.js';
import { MediaModule } from '../media/media.module.js';
import { Metrics } from '../monitoring/metrics.js';
import { NavigationModule } from '../navigation/navigation.module.js';
import { PagesModule } from '../pages/pages.module.js';
import { PushesModule } from '../pushes/pushes.module.js';
import { RedirectsModule } from '../redirects/redirects.module.js';
import { ReleasesModule } from '../releases/releases.module.js';
import { SearchModule } from '../search/search.module.js';
import { SeoModule } from '../seo/seo.module.js';
import { SERVER_OPTIONS, type ServerOptions } from '../settings/server-options.js';
import { SitesModule } from '../sites/sites.module.js';
import { UsageModule } from '../usage/usage.module.js';
import { WebhooksModule } from '../webhooks/webhooks.module.js';
import { HealthController } from './health.controller.js';
import { MetricsController } from './metrics.controller.js';
import { ReceiptPruning } from './receipt-pruning.js';

@Module({
  imports: [
    LayoutsModule,
    ComponentsModule,
    AssetsModule,
    PagesModule,
    ImpactModule,
    UsageModule,
    AuthoringModule,
    HistoryModule,
    ReleasesModule,
    PushesModule,
    SitesModule,
    NavigationModule,
    RedirectsModule,
    LanguagesModule,
    SearchModule,
    SeoModule,
    FormsModule,
    MediaModule,
    FilesModule,
    ImportsModule,
    HeadlessModule,
    WebhooksModule,
    AccessModule,
    DeliveryModule,
  ],
  controllers: [HealthController, MetricsController],
  providers: [
    { provide: APP_FILTER, useClass: ProblemFilter },
    { provide: APP_PIPE, useClass: SchemaPipe },
    { provide: APP_INTERCEPTOR, useClass: EntityTagInterceptor },
    { provide: APP_INTERCEPTOR, useClass: IdempotencyInterceptor },
    ReceiptPruning,
  ],
})
export class AppModule {
  /** Adds what every module shares. */
  static with(
    options: ServerOptions,
    database: Database,
    log: Log,
    application: Application & ApplicationCode,
  ): DynamicModule {
    const [store, changes] = [new RevisionStore(), new LocalChanges()];
    const shared: Provider[] = [
      { provide: SERVER_OPTIONS, useValue: options },
      { provide: APPLICATION_CODE, useValue: application },
      { provide: Database, useValue: database },
      { provide: Log, useValue: log },
      { provide: Metrics, useValue: new Metrics() },
      { provide: RevisionStore, useValue: store },
      { provide: LocalChanges, useValue: changes },
      {
        provide: Workspace,
        useValue: new Workspace(database, changes, {
          store,
          adminPath: options.adminPath,
          basePath: options.basePath ?? '',
          application,
          addRevision,
        }),
      },
    ];
    return { module: AppModule, global: true, providers: shared, exports: shared };
  }
}
