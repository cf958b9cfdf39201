import { Module } from '@nestjs/common';
import { DeliveryModule } from '../../delivery/delivery.module.js';
import { HeadlessController } from './headless.controller.js';
import { PublicReader } from './public-reader.js';

@Module({ imports: [DeliveryModule], controllers: [HeadlessController], providers: [PublicReader] })
export class HeadlessModule {}
