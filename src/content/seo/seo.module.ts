import { Inject, Module } from '@nestjs/common';
import { DeliveryModule } from '../../delivery/delivery.module.js';
import { Admission } from '../../delivery/guards/verdict-store.js';
import { PublishedView } from '../../delivery/memory/published-view.js';
import { RecordStore } from '../../delivery/memory/record-store.js';
import { SiteFiles } from '../../delivery/site-files.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../platform/settings/server-options.js';
import { FEED_PATHS, Feeds } from './feed.js';
import { ROBOTS_PATH, robotsOf } from './robots.js';
import { Sitemap, SITEMAP_PATHS } from './sitemap.js';

@Module({ imports: [DeliveryModule] })
export class SeoModule {
  constructor(
    files: SiteFiles,
    view: PublishedView,
    records: RecordStore,
    admission: Admission,
    @Inject(SERVER_OPTIONS) { basePath = '' }: ServerOptions,
  ) {
    const [sitemap, feeds] = [new Sitemap(records, basePath), new Feeds(view, records, admission, basePath)];
    files.addDocument(ROBOTS_PATH, (file) => Promise.resolve(robotsOf(file, basePath)));
    files.addDocument(SITEMAP_PATHS, (file) => sitemap.serve(file));
    files.addDocument(FEED_PATHS, (file) => feeds.serve(file));
  }
}
