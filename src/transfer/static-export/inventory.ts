/** What a site has live, as of one change. The bytes come from the server. */
import { liveItems } from '../../core/items/data-store.js';
import { LIVE_PAGES } from '../../core/pages/page-summaries.js';
import { DEFAULT_SITE_KEY, loadSites, type Site, siteData } from '../../core/site/site.js';
import { type Database, Prisma } from '../../platform/database/database.js';
import { StartupError } from '../../platform/database/startup-error.js';

export interface Inventory {
  readonly change: bigint;
  readonly site: Site;
  /** The Host header that reaches the site. */
  readonly host: string;
  /** What its absolute addresses start with, if it has said. */
  readonly origin: string | null;
  readonly pages: readonly string[];
  readonly files: readonly string[];
  /** Among them those at which a page answers for its folder. */
  readonly redirects: readonly string[];
  /** Names, without those that are served as files. */
  readonly assets: readonly string[];
  /** The pages, layouts and components that have code-behind. */
  readonly withCode: readonly string[];
}

export function takeInventory(database: Database, siteKey: string): Promise<Inventory> {
  return database.snapshot(async (db) => {
    const sites = await loadSites(db, Prisma.sql`true`);
    const site = sites.find(({ key }) => key === siteKey.toLowerCase());
    if (site === undefined)
      throw new StartupError(
        `There is no site "${siteKey}". The keys are: ${sites.map(({ key }) => key).join(', ')}.`,
      );
    const siteId = site.id;
    // A page has no relation to its live revision in the model.
    const pages = await db.$queryRaw<{ path: string; hasCode: boolean }[]>`
      SELECT r.path, code_behind IS NOT NULL AS "hasCode" FROM ${LIVE_PAGES} WHERE site_id = ${siteId}::uuid`;
    const served = await db.$queryRaw<{ type: string; path: string; assetId: string | null }[]>`
      SELECT 'file' AS type, content ->> 'path' AS path, content ->> 'assetId' AS "assetId" FROM ${liveItems(siteId, 'file')} files
      UNION ALL SELECT 'redirect', content ->> 'path', NULL FROM ${liveItems(siteId, 'redirect')} redirects`;
    const pathsOf = (wanted: string): string[] =>
      served.flatMap(({ type, path }) => (type === wanted ? path : [])).sort();
    const assets = await db.asset.findMany({
      where: {
        siteId,
        publishedRevisionId: { not: null },
        id: { notIn: served.flatMap(({ assetId }) => assetId ?? []) },
      },
    });
    const coded = { where: { siteId, published: { codeBehind: { not: null } } } };
    return {
      change: (await db.installation.findFirstOrThrow({ select: { lastChange: true } })).lastChange,
      site,
      host: hostOf(site, sites),
      origin: siteData(site).origin ?? null,
      pages: pages.map(({ path }) => path).sort(),
      files: pathsOf('file'),
      redirects: pathsOf('redirect'),
      assets: assets.map(({ name }) => name).sort(),
      withCode: [
        ...pages.filter(({ hasCode }) => hasCode).map(({ path }) => path),
        ...(await db.layout.findMany(coded)).map(({ name }) => `the layout ${name}`),
        ...(await db.component.findMany(coded)).map(({ name }) => `the component ${name}`),
      ],
    };
  });
}

export async function hasChangedSince(database: Database, { site, change }: Inventory): Promise<boolean> {
  const where = { siteId: site.id, number: { gt: change } };
  return (await database.client.change.findFirst({ where, select: { number: true } })) !== null;
}

function hostOf({ key, hosts }: Site, sites: readonly Site[]): string {
  if (hosts[0] !== undefined) return hosts[0];
  if (key !== DEFAULT_SITE_KEY)
    throw new StartupError(
      `The site "${key}" has no host, so nothing serves it. Give it one in its settings.`,
    );
  return sites.some((site) => site.hosts.includes('localhost')) ? 'default.invalid' : 'localhost';
}
