import { Module } from '@nestjs/common';
import { APP_INTERCEPTOR } from '@nestjs/core';
import { ConfigurableModuleClass } from './module-definition.js';
import { Mount } from './mount.js';
import { TemplateResultInterceptor } from './template-result.interceptor.js';

/**
 * Serves the site's pages, the API and the admin from a Nest application, beside its own routes.
 * Import it once, with `forRoot(options)` or `forRootAsync`.
 */
@Module({ providers: [Mount, { provide: APP_INTERCEPTOR, useClass: TemplateResultInterceptor }] })
export class MasterpageModule extends ConfigurableModuleClass {}
