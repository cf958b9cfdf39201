import { Module } from '@nestjs/common';
import { historyController } from './history.controller.js';
import { ASSETS, COMPONENTS, LAYOUTS, PAGES } from './kinds.js';
import { TrashController } from './trash.controller.js';

@Module({
  controllers: [
    historyController(LAYOUTS, 'Layout'),
    historyController(COMPONENTS, 'Component'),
    historyController(ASSETS, 'Asset'),
    historyController(PAGES, 'Page'),
    TrashController,
  ],
})
export class HistoryModule {}
