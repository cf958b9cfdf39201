import { Module } from '@nestjs/common';
import { DeliveryModule } from '../../delivery/delivery.module.js';
import { RecordStore } from '../../delivery/memory/record-store.js';
import { STRINGS } from '../../engine/index.js';
import { LanguagesController } from './languages.controller.js';
import { stringTables } from './strings.js';

@Module({ imports: [DeliveryModule], controllers: [LanguagesController] })
export class LanguagesModule {
  constructor(records: RecordStore) {
    records.provide(STRINGS, stringTables);
  }
}
