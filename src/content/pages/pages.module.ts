import { Module } from '@nestjs/common';
import { DeliveryModule } from '../../delivery/delivery.module.js';
import { PageTraces } from './page-traces.js';
import { PagesController } from './pages.controller.js';

@Module({ imports: [DeliveryModule], controllers: [PagesController], providers: [PageTraces] })
export class PagesModule {}
