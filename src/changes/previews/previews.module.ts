import { Module } from '@nestjs/common';
import { ContentModule } from '../../content/content.module.js';
import { controllerOf } from '../../core/work/routes.js';
import { DeliveryModule } from '../../delivery/delivery.module.js';
import { SiteFiles } from '../../delivery/site-files.js';
import { LinkSecrets } from './link-secrets.js';
import { MEDIA_LIBRARY_ROUTES } from './media-library.routes.js';
import { PageReach } from './page-reach.js';
import { PreviewFiles } from './preview-files.js';

/** Preview links, and the files that they open. `impact` renders their pages. */
@Module({
  imports: [DeliveryModule, ContentModule],
  controllers: [controllerOf('Media', MEDIA_LIBRARY_ROUTES)],
  providers: [LinkSecrets, PageReach, PreviewFiles],
  exports: [LinkSecrets, PageReach],
})
export class PreviewsModule {
  constructor(files: SiteFiles, previews: PreviewFiles) {
    files.previewHandler = (asked) => previews.serve(asked);
  }
}
