import type { SiteData } from '../../engine/index.js';
import type { Db, Prisma } from '../../platform/database/database.js';

export const DEFAULT_SITE_KEY = 'default';

export interface Site extends SiteData {
  readonly id: string;
  readonly hosts: readonly string[];
  readonly themes: NonNullable<SiteData['themes']>;
  readonly origin: string | null;
  readonly robots: string;
  readonly fallbacks: NonNullable<SiteData['fallbacks']>;
  readonly version: number;
}

export function loadSites(db: Db, where: Prisma.Sql): Promise<Site[]> {
  return db.$queryRaw`
    SELECT id, key, name, default_locale AS "defaultLocale", time_zone AS "timeZone", settings, themes, version,
      origin, robots, fallbacks,
      ARRAY(SELECT host FROM site_hosts WHERE site_id = sites.id ORDER BY position) AS hosts,
      ARRAY(SELECT code FROM site_locales WHERE site_id = sites.id ORDER BY position) AS locales
    FROM sites WHERE ${where}`;
}

/** The part of a site that a render needs. */
export function siteData(site: Site): SiteData {
  const { key, name, defaultLocale, locales, timeZone, settings, themes, fallbacks, hosts } = site;
  const origin = site.origin ?? (hosts[0] === undefined ? null : `https://${hosts[0]}`);
  return { key, name, defaultLocale, locales, timeZone, settings, themes, fallbacks, origin };
}
