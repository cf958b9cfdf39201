import { Module } from '@nestjs/common';
import { LayoutsController } from './layouts.controller.js';

@Module({ controllers: [LayoutsController] })
export class LayoutsModule {}
