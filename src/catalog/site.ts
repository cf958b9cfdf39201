import type { Db, Prisma } from '../database/database.js';
import type { SiteData } from '../engine/index.js';

export const DEFAULT_SITE_KEY = 'default';

export interface Site extends SiteData {
  readonly id: string;
  readonly hosts: readonly string[];
  readonly themes: NonNullable<SiteData['themes']>;
  readonly version: number;
}

export function loadSites(db: Db, where: Prisma.Sql): Promise<Site[]> {
  return db.$queryRaw`
    SELECT id, key, name, default_locale AS "defaultLocale", time_zone AS "timeZone", settings, themes, version,
      ARRAY(SELECT host FROM site_hosts WHERE site_id = sites.id ORDER BY position) AS hosts,
      ARRAY(SELECT code FROM site_locales WHERE site_id = sites.id ORDER BY position) AS locales
    FROM sites WHERE ${where}`;
}

/** The part of a site that a render needs. */
export function siteData({ key, name, defaultLocale, locales, timeZone, settings, themes }: Site): SiteData {
  return { key, name, defaultLocale, locales, timeZone, settings, themes };
}
