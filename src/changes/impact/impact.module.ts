import { KINDS } from '../kinds.js';
import { Module } from '@nestjs/common';
import { DeliveryModule } from '../../delivery/delivery.module.js';
import { PreviewsModule } from '../previews/previews.module.js';
import { DraftRenderer } from './draft-renderer.js';
import { ImpactReports } from './impact-reports.js';
import { ImpactRunner } from './impact-runner.js';
import { impactController } from './impact.controller.js';
import { PreviewsController } from './previews.controller.js';
import { Previews } from './previews.js';
import { TrialThread } from './trial-thread.js';

@Module({
  imports: [DeliveryModule, PreviewsModule],
  controllers: [
    ...KINDS.filter(({ type }) => type !== 'page').map(impactController),
    impactController({ type: 'release', noun: 'release', route: 'releases/:id' }),
    PreviewsController,
  ],
  providers: [TrialThread, DraftRenderer, ImpactRunner, ImpactReports, Previews],
  exports: [ImpactRunner, ImpactReports],
})
export class ImpactModule {}
