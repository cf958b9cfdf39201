/** What a site has live, as of one change. The bytes come from the server. */
import { LIVE_PAGES } from '../../core/pages/page-summaries.js';
import { DEFAULT_SITE_KEY, loadSites, type Site, siteData } from '../../core/site/site.js';
import { type Database, type Db, Prisma } from '../../platform/database/database.js';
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
    const isOwn = Prisma.sql`site_id = ${site.id}::uuid`;
    return {
      change: (await db.installation.findFirstOrThrow({ select: { lastChange: true } })).lastChange,
      site,
      host: hostOf(site, sites),
      origin: siteData(site).origin ?? null,
      pages: await list(db, Prisma.sql`SELECT r.path FROM ${LIVE_PAGES} WHERE ${isOwn}`),
      files: await list(db, Prisma.sql`SELECT path FROM site_files WHERE ${isOwn} AND published`),
      redirects: await list(db, Prisma.sql`SELECT from_path FROM redirects WHERE ${isOwn}`),
      assets: await list(
        db,
        Prisma.sql`SELECT name FROM assets WHERE ${isOwn} AND published_revision_id IS NOT NULL
          AND id NOT IN (SELECT asset_id FROM site_files WHERE ${isOwn} AND published AND asset_id IS NOT NULL)`,
      ),
      withCode: await list(
        db,
        Prisma.sql`
          SELECT r.path FROM ${LIVE_PAGES} WHERE ${isOwn} AND code_behind IS NOT NULL
          UNION ALL SELECT 'the layout ' || name FROM layouts JOIN layout_revisions r ON r.id = published_revision_id
            WHERE ${isOwn} AND code_behind IS NOT NULL
          UNION ALL SELECT 'the component ' || name FROM components JOIN component_revisions r ON r.id = published_revision_id
            WHERE ${isOwn} AND code_behind IS NOT NULL`,
      ),
    };
  });
}

export async function hasChangedSince(database: Database, { site, change }: Inventory): Promise<boolean> {
  const where = { siteId: site.id, number: { gt: change } };
  return (await database.client.change.findFirst({ where, select: { number: true } })) !== null;
}

async function list(db: Db, query: Prisma.Sql): Promise<string[]> {
  const rows = await db.$queryRaw<
    { text: string }[]
  >`SELECT text FROM (${query}) found (text) ORDER BY text COLLATE "C"`;
  return rows.map(({ text }) => text);
}

function hostOf({ key, hosts }: Site, sites: readonly Site[]): string {
  if (hosts[0] !== undefined) return hosts[0];
  if (key !== DEFAULT_SITE_KEY)
    throw new StartupError(
      `The site "${key}" has no host, so nothing serves it. Give it one in its settings.`,
    );
  return sites.some((site) => site.hosts.includes('localhost')) ? 'default.invalid' : 'localhost';
}
