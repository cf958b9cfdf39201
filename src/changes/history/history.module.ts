import { Module } from '@nestjs/common';
import { DataKind, schemaName } from '../../core/publishing/data-kind.js';
import { dataRoutes } from '../../core/publishing/data-routes.js';
import { controllerOf } from '../../core/work/routes.js';
import { KINDS } from '../kinds.js';
import { DRAFTS_ROUTE } from './drafts.routes.js';
import { historyRoutes } from './history.routes.js';
import { TRASH_ROUTES } from './trash.routes.js';

@Module({
  controllers: [
    controllerOf('History', [...KINDS.flatMap(historyRoutes), ...TRASH_ROUTES, DRAFTS_ROUTE]),
    ...KINDS.flatMap((kind) =>
      kind instanceof DataKind
        ? controllerOf(schemaName(kind).replace(/s?$/, 's'), dataRoutes(kind as DataKind<object>))
        : [],
    ),
  ],
})
export class HistoryModule {}
