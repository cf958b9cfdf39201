import { Module } from '@nestjs/common';
import { MediaModule } from '../../content/media/media.module.js';
import { Importer } from './importer.js';
import { ImportsController } from './imports.controller.js';

@Module({ imports: [MediaModule], controllers: [ImportsController], providers: [Importer] })
export class ImportsModule {}
