import { Module } from '@nestjs/common';
import { DeliveryModule } from '../delivery/delivery.module.js';
import { RecordStore } from '../delivery/record-store.js';
import { BEQUEST, LISTING, MENU, PAGE_AT, TRANSLATIONS, TREE } from '../engine/index.js';
import { menus } from './menu-loader.js';
import { MenusController } from './menus.controller.js';
import { bequests, pagesAt, translations } from './page-loaders.js';
import { listings, trees } from './tree-loaders.js';

@Module({ imports: [DeliveryModule], controllers: [MenusController] })
export class NavigationModule {
  constructor(records: RecordStore) {
    records.provide(PAGE_AT, pagesAt);
    records.provide(TRANSLATIONS, translations);
    records.provide(BEQUEST, bequests);
    records.provide(TREE, trees);
    records.provide(LISTING, listings);
    records.provide(MENU, menus);
  }
}
