import { Module } from '@nestjs/common';
import { ImpactModule } from '../../../changes/impact/impact.module.js';
import { PushesController } from './pushes.controller.js';

@Module({ imports: [ImpactModule], controllers: [PushesController] })
export class PushesModule {}
