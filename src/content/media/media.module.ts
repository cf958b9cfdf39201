import { Module } from '@nestjs/common';
import { controllerOf } from '../../core/work/routes.js';
import { DeliveryModule } from '../../delivery/delivery.module.js';
import { RecordStore } from '../../delivery/memory/record-store.js';
import { SiteFiles } from '../../delivery/site-files.js';
import { MEDIA } from '../../engine/index.js';
import { MediaIntake } from './intake.js';
import { mediaFiles, REQUESTED_MEDIA } from './media-records.js';
import { MediaServer } from './media-server.js';
import { MediaController } from './media.controller.js';
import { MEDIA_ROUTES } from './media.routes.js';
import { StoredPlaces } from './place/stored-places.js';
import { Blobs } from './storage/blobs.js';
import { Sweeper } from './storage/sweeper.js';
import { VariantMaker } from './variant-maker.js';

@Module({
  imports: [DeliveryModule],
  controllers: [MediaController, controllerOf('Media', MEDIA_ROUTES)],
  providers: [Blobs, Sweeper, StoredPlaces, MediaIntake, VariantMaker, MediaServer],
  exports: [Blobs, MediaIntake, MediaServer],
})
export class MediaModule {
  constructor(records: RecordStore, files: SiteFiles, server: MediaServer) {
    records.provide(MEDIA, mediaFiles);
    records.provide(REQUESTED_MEDIA, {
      load: (ids, source) => mediaFiles.load(ids, { ...source, select: source.selectInTurn }),
      isKept: false,
    });
    files.addFolder('media', (file) => server.serve(file));
  }
}
