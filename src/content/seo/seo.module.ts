import { Inject, Module } from '@nestjs/common';
import { DeliveryModule } from '../../delivery/delivery.module.js';
import { VerdictStore } from '../../delivery/guards/verdict-store.js';
import { PublishedPages } from '../../delivery/memory/published-pages.js';
import { RecordStore } from '../../delivery/memory/record-store.js';
import { SiteFiles } from '../../delivery/site-files.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../platform/settings/server-options.js';
import { ROBOTS_PATH, robotsOf } from './documents.js';
import { FEED_PATHS, Feeds } from './feed.js';
import { Sitemap, SITEMAP_PATHS } from './sitemap.js';

@Module({ imports: [DeliveryModule] })
export class SeoModule {
  constructor(
    files: SiteFiles,
    pages: PublishedPages,
    records: RecordStore,
    verdicts: VerdictStore,
    @Inject(SERVER_OPTIONS) { basePath = '' }: ServerOptions,
  ) {
    const [sitemap, feeds] = [new Sitemap(records, basePath), new Feeds(pages, records, verdicts, basePath)];
    files.addDocument(ROBOTS_PATH, (file) => Promise.resolve(robotsOf(file, basePath)));
    files.addDocument(SITEMAP_PATHS, (file) => sitemap.serve(file));
    files.addDocument(FEED_PATHS, (file) => feeds.serve(file));
  }
}
