import { Prisma } from '../../platform/database/database.js';
import { loadSites } from '../site/site.js';
import { topicsOfSite } from '../site/topics.js';
import type { Work } from './work.js';

/** Writes to the site's own row, announces what differs, and lets the rest of the transaction see it. */
export async function updateSiteRow(work: Work, columns: Prisma.SiteUpdateManyMutationInput): Promise<void> {
  const before = work.site;
  await work.db.site.updateMany({
    where: { id: before.id },
    data: { ...columns, version: { increment: 1 } },
  });
  const [after = before] = await loadSites(work.db, Prisma.sql`id = ${before.id}::uuid`);
  work.site = after;
  const tookHost = after.hosts.some((host) => !before.hosts.includes(host));
  work.announce({ topics: topicsOfSite(before, after), tookHost });
}
