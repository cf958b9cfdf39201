import { findRelease } from '../../core/publishing/stored-release.js';
import { attempt } from '../../core/work/attempt.js';
import type { Work } from '../../core/work/work.js';
import { type Db, Prisma } from '../../platform/database/database.js';
import { Problem } from '../../platform/http/problem.js';
import { goLiveOnTime } from './go-live.js';

/** The sites that have scheduled releases, each with the newest audit entry of a change that could decide their fate. */
export function sitesWithSchedules(db: Db): Promise<{ key: string; newest: bigint | null }[]> {
  return db.$queryRaw`
    SELECT key, (
      SELECT id FROM audit_entries WHERE site_id = sites.id AND action ~ '^release[.]|^site[.]|delete$' ORDER BY id DESC LIMIT 1
    ) AS newest
    FROM sites WHERE id IN (SELECT site_id FROM releases WHERE status = 'scheduled')`;
}

/** Tries the site's scheduled releases in their order, undoes that, and notes on each why it would fail. */
export async function forecast(work: Work): Promise<void> {
  const scheduled = await work.db.release.findMany({
    where: { siteId: work.site.id, status: 'scheduled' },
    orderBy: [{ scheduledAt: 'asc' }, { number: 'asc' }],
    select: { id: true },
  });
  const problems = new Map<string, Problem | undefined>();
  await attempt(work, false, async () => {
    for (const { id } of scheduled)
      problems.set(
        id,
        Problem.from(await attempt(work, true, async () => goLiveOnTime(work, await findRelease(work, id)))),
      );
  });
  for (const [id, problem] of problems) {
    const failure = (problem?.toDocument() as Prisma.InputJsonObject | undefined) ?? Prisma.DbNull;
    await work.db.release.updateMany({ where: { id }, data: { failure } });
  }
}
