import { Module } from '@nestjs/common';
import { normalisePath } from '../core/site/paths.js';
import { ASSETS_FOLDER, splitEnding } from '../core/templates/asset-names.js';
import { controllerOf } from '../core/work/routes.js';
import { DeliveryModule } from '../delivery/delivery.module.js';
import { SiteFiles } from '../delivery/site-files.js';
import { assetKind } from './assets/asset.kind.js';
import { LiveAssets } from './assets/live-assets.js';
import { componentKind } from './components/component.kind.js';
import { designRoutes, LAYOUT_ROUTES, renamePropertyRoute } from './design.routes.js';
import { layoutKind } from './layouts/layout.kind.js';
import { STUDIO_ROUTES } from './studio/studio.routes.js';

@Module({
  imports: [DeliveryModule],
  controllers: [
    controllerOf('Layouts', [
      ...designRoutes(layoutKind),
      ...LAYOUT_ROUTES,
      renamePropertyRoute(layoutKind, 'field'),
    ]),
    controllerOf('Components', [
      ...designRoutes(componentKind),
      renamePropertyRoute(componentKind, 'property'),
    ]),
    controllerOf('Assets', designRoutes(assetKind)),
    controllerOf('Authoring', STUDIO_ROUTES),
  ],
  providers: [LiveAssets],
  exports: [LiveAssets],
})
export class DesignModule {
  constructor(files: SiteFiles, live: LiveAssets) {
    files.addFolder(ASSETS_FOLDER, async (file) => {
      const decoded = normalisePath(`/${file.path}`);
      const fileName = 'path' in decoded ? decoded.path.slice(1) : '';
      if (splitEnding(fileName)[1] === '') return undefined;
      return live.serve(file, fileName);
    });
  }
}
