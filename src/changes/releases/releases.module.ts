import { Module } from '@nestjs/common';
import { ReleasesController } from './releases.controller.js';
import { Scheduler } from './scheduler.js';

@Module({ controllers: [ReleasesController], providers: [Scheduler] })
export class ReleasesModule {}
