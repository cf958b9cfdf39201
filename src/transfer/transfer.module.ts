import { Module } from '@nestjs/common';
import { ContentModule } from '../content/content.module.js';
import { controllerOf } from '../core/work/routes.js';
import { PUSH_ROUTES } from './git/server/push.routes.js';
import { IMPORT_ROUTES } from './import/import.routes.js';
import { Importer } from './import/importer.js';

@Module({
  imports: [ContentModule],
  controllers: [controllerOf('Pushes', PUSH_ROUTES), controllerOf('Imports', IMPORT_ROUTES)],
  providers: [Importer],
})
export class TransferModule {}
