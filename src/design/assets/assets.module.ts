import { Module } from '@nestjs/common';
import { normalisePath } from '../../core/site/paths.js';
import { ASSETS_FOLDER, splitEnding } from '../../core/templates/asset-names.js';
import { DeliveryModule } from '../../delivery/delivery.module.js';
import { SiteFiles } from '../../delivery/site-files.js';
import { LiveAssets } from './live-assets.js';

@Module({
  imports: [DeliveryModule],
  providers: [LiveAssets],
  exports: [LiveAssets],
})
export class AssetsModule {
  constructor(files: SiteFiles, live: LiveAssets) {
    files.addFolder(ASSETS_FOLDER, async (file) => {
      const decoded = normalisePath(`/${file.path}`);
      const fileName = 'path' in decoded ? decoded.path.slice(1) : '';
      if (splitEnding(fileName)[1] === '') return undefined;
      return live.serve(file, fileName);
    });
  }
}
