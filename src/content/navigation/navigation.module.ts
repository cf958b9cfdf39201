import { Module } from '@nestjs/common';
import { DeliveryModule } from '../../delivery/delivery.module.js';
import { RecordStore } from '../../delivery/memory/record-store.js';
import {
  INHERITED_CONTENT,
  FEED,
  HIDES_PLACEHOLDER,
  LISTING,
  MENU,
  PAGE_AT,
  TRANSLATIONS,
  TREE,
} from '../../engine/index.js';
import { menus } from './menu-loader.js';
import { inheritedContents, hidesPlaceholder, pagesAt, translations } from './page-loaders.js';
import { listings, trees } from './tree-loaders.js';

@Module({ imports: [DeliveryModule] })
export class NavigationModule {
  constructor(records: RecordStore) {
    records.provide(PAGE_AT, pagesAt);
    records.provide(TRANSLATIONS, translations);
    records.provide(INHERITED_CONTENT, inheritedContents);
    records.provide(HIDES_PLACEHOLDER, hidesPlaceholder);
    records.provide(TREE, trees);
    records.provide(LISTING, listings);
    records.provide(FEED, { ...listings, isFresh: true });
    records.provide(MENU, menus);
  }
}
