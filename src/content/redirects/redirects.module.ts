import { Module } from '@nestjs/common';
import { RedirectsController } from './redirects.controller.js';

@Module({ controllers: [RedirectsController] })
export class RedirectsModule {}
