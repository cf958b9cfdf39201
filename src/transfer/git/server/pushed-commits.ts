/** The last commits that a site was pushed from. A clone learns from them whether it is ahead of them or behind. */
import type { Work } from '../../../core/work/work.js';
import type { CreatePush, PushedCommit } from './push.schemas.js';

const MOST_COMMITS = 10;

/** The newest first. */
export async function listPushedCommits({ db, site }: Work): Promise<PushedCommit[]> {
  const rows = await db.pushedCommit.findMany({ where: { siteId: site.id }, orderBy: { pushedAt: 'desc' } });
  return rows.map(({ folder, commit, ancestors, buildsOn, pushedBy, pushedAt }) => ({
    folder,
    commit,
    ancestors,
    buildsOn,
    by: pushedBy,
    at: pushedAt.toISOString(),
  }));
}

export async function recordCommit({ db, site, actor }: Work, { folder, head }: CreatePush): Promise<void> {
  if (head === undefined) return;
  const key = { siteId: site.id, folder, commit: head.commit };
  const row = { ...key, ...head, pushedBy: actor.label, pushedAt: new Date() };
  await db.pushedCommit.upsert({ where: { siteId_folder_commit: key }, create: row, update: row });
  const oldest = await db.pushedCommit.findMany({
    where: { siteId: site.id },
    select: { siteId: true, folder: true, commit: true },
    orderBy: { pushedAt: 'desc' },
    skip: MOST_COMMITS,
  });
  if (oldest.length > 0) await db.pushedCommit.deleteMany({ where: { OR: oldest } });
}
