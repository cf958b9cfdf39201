import { Module } from '@nestjs/common';
import { ImpactModule } from '../../../changes/impact/impact.module.js';
import { MediaModule } from '../../../content/media/media.module.js';
import { PushesController } from './pushes.controller.js';

@Module({ imports: [ImpactModule, MediaModule], controllers: [PushesController] })
export class PushesModule {}
