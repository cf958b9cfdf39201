import { type DynamicModule, Module, type Provider } from '@nestjs/common';
import { APP_FILTER, APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core';
import { AccessModule } from '../../access/access.module.js';
import { IdempotencyInterceptor } from '../../access/idempotency.interceptor.js';
import { ChangesModule } from '../../changes/changes.module.js';
import { KINDS } from '../../changes/kinds.js';
import { ContentModule } from '../../content/content.module.js';
import { OpenDraftInterceptor } from '../../core/items/autosaves.js';
import { RevisionStore } from '../../core/items/revision-store.js';
import type { Application } from '../../core/site/application.js';
import { Workspace } from '../../core/work/workspace.js';
import { APPLICATION_CODE, type ApplicationCode } from '../../delivery/application-code.js';
import { DeliveryModule } from '../../delivery/delivery.module.js';
import { DesignModule } from '../../design/design.module.js';
import { LocalChanges } from '../../platform/database/change-feed.js';
import { Database } from '../../platform/database/database.js';
import { ProblemFilter } from '../../platform/http/problem.filter.js';
import { SchemaPipe } from '../../platform/http/validation.js';
import { EntityTagInterceptor } from '../../platform/http/versions.js';
import { JobRunner } from '../../platform/jobs/job-runner.js';
import { Log } from '../../platform/logging/log.js';
import { Metrics } from '../../platform/monitoring/metrics.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../platform/settings/server-options.js';
import { TransferModule } from '../../transfer/transfer.module.js';
import { ProbesController } from './probes.controller.js';

@Module({
  // The last route to use a schema decides its form in the OpenAPI document, and that must be an answer's, not a push's.
  imports: [DesignModule, TransferModule, ContentModule, ChangesModule, AccessModule, DeliveryModule],
  controllers: [ProbesController],
  providers: [
    { provide: APP_FILTER, useClass: ProblemFilter },
    { provide: APP_PIPE, useClass: SchemaPipe },
    { provide: APP_INTERCEPTOR, useClass: EntityTagInterceptor },
    { provide: APP_INTERCEPTOR, useClass: OpenDraftInterceptor },
    { provide: APP_INTERCEPTOR, useClass: IdempotencyInterceptor },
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
    const { adminPath, basePath = '' } = options;
    const workspace = new Workspace(database, changes, {
      store,
      adminPath,
      basePath,
      application,
      kinds: KINDS,
    });
    const shared: Provider[] = [
      { provide: SERVER_OPTIONS, useValue: options },
      { provide: APPLICATION_CODE, useValue: application },
      { provide: Database, useValue: database },
      { provide: Log, useValue: log },
      JobRunner,
      { provide: Metrics, useValue: new Metrics() },
      { provide: RevisionStore, useValue: store },
      { provide: LocalChanges, useValue: changes },
      { provide: Workspace, useValue: workspace },
    ];
    return { module: AppModule, global: true, providers: shared, exports: shared };
  }
}
