import { Module } from '@nestjs/common';
import { controllerOf } from '../../core/work/routes.js';
import { DeliveryModule } from '../../delivery/delivery.module.js';
import { PageTraceController } from './page-trace.controller.js';
import { PAGE_ROUTES } from './page.routes.js';

@Module({ imports: [DeliveryModule], controllers: [controllerOf('Pages', PAGE_ROUTES), PageTraceController] })
export class PagesModule {}
