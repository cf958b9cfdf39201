import { Module } from '@nestjs/common';
import { DeliveryModule } from '../../delivery/delivery.module.js';
import { RecordStore } from '../../delivery/memory/record-store.js';
import { SEARCH } from '../../engine/index.js';
import { searches } from './search.js';

@Module({ imports: [DeliveryModule] })
export class SearchModule {
  constructor(records: RecordStore) {
    records.provide(SEARCH, searches);
  }
}
