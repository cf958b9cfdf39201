import { Module } from '@nestjs/common';
import { DeliveryModule } from '../../delivery/delivery.module.js';
import { SiteFiles } from '../../delivery/site-files.js';
import { AssetsModule } from '../../design/assets/assets.module.js';
import { MediaModule } from '../media/media.module.js';
import { FileServer } from './file-server.js';
import { FilesController } from './files.controller.js';

@Module({
  imports: [AssetsModule, DeliveryModule, MediaModule],
  controllers: [FilesController],
  providers: [FileServer],
  exports: [FileServer],
})
export class FilesModule {
  constructor(files: SiteFiles, server: FileServer) {
    files.handlerOf = (stored) => (asked) => server.serve(asked, stored);
  }
}
