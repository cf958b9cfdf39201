import { Module } from '@nestjs/common';
import { FilesModule } from '../../content/files/files.module.js';
import { MediaModule } from '../../content/media/media.module.js';
import { DeliveryModule } from '../../delivery/delivery.module.js';
import { SiteFiles } from '../../delivery/site-files.js';
import { LinkSecrets } from './link-secrets.js';
import { MediaLibraryController } from './media-library.controller.js';
import { PageReach } from './page-reach.js';
import { PreviewFiles } from './preview-files.js';

/** Preview links, and the files that they open. `impact` renders their pages. */
@Module({
  imports: [DeliveryModule, FilesModule, MediaModule],
  controllers: [MediaLibraryController],
  providers: [LinkSecrets, PageReach, PreviewFiles],
  exports: [LinkSecrets, PageReach],
})
export class PreviewsModule {
  constructor(files: SiteFiles, previews: PreviewFiles) {
    files.previewHandler = (asked) => previews.serve(asked);
  }
}
