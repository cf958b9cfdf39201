import { Module } from '@nestjs/common';
import { DeliveryModule } from '../../delivery/delivery.module.js';
import { RecordStore } from '../../delivery/memory/record-store.js';
import { BEQUEST, FEED, KEEPS_BACK, LISTING, MENU, PAGE_AT, TRANSLATIONS, TREE } from '../../engine/index.js';
import { menus } from './menu-loader.js';
import { bequests, keepsBack, pagesAt, translations } from './page-loaders.js';
import { listings, trees } from './tree-loaders.js';

@Module({ imports: [DeliveryModule] })
export class NavigationModule {
  constructor(records: RecordStore) {
    records.provide(PAGE_AT, pagesAt);
    records.provide(TRANSLATIONS, translations);
    records.provide(BEQUEST, bequests);
    records.provide(KEEPS_BACK, keepsBack);
    records.provide(TREE, trees);
    records.provide(LISTING, listings);
    records.provide(FEED, { ...listings, isFresh: true });
    records.provide(MENU, menus);
  }
}
