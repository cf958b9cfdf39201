import { Module } from '@nestjs/common';
import { controllerOf } from '../../core/work/routes.js';
import { RELEASE_ROUTES } from './release.routes.js';
import { Scheduler } from './scheduler.js';

@Module({ controllers: [controllerOf('Releases', RELEASE_ROUTES)], providers: [Scheduler] })
export class ReleasesModule {}
