import { Module } from '@nestjs/common';
import { controllerOf } from '../core/work/routes.js';
import { assetKind } from './assets/asset.kind.js';
import { componentKind } from './components/component.kind.js';
import { designRoutes, LAYOUT_ROUTES, renamePropertyRoute } from './design.routes.js';
import { layoutKind } from './layouts/layout.kind.js';
import { STUDIO_ROUTES } from './studio/studio.routes.js';

@Module({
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
})
export class DesignModule {}
