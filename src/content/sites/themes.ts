import { PAGES_NOW_AND_SCHEDULED } from '../../core/items/scheduled.js';
import { inUse, MOST_LISTED, type User } from '../../core/references/dependants.js';
import type { Site } from '../../core/site/site.js';
import type { Work } from '../../core/work/work.js';

/** Refuses to drop a theme that a page names, live, scheduled or in its draft. */
export async function checkThemesUnused(work: Work, kept: Site['themes']): Promise<void> {
  for (const theme of Object.keys(work.site.themes).filter((name) => !Object.hasOwn(kept, name))) {
    const pages = await work.db.$queryRaw<{ id: string; name: string; total: number }[]>`
      SELECT p.id, min(r.path) AS name, count(*) OVER ()::int AS total
      FROM ${PAGES_NOW_AND_SCHEDULED}
      WHERE p.site_id = ${work.site.id}::uuid AND p.deleted_at IS NULL AND r.options ->> 'theme' = ${theme}
      GROUP BY p.id ORDER BY name LIMIT ${MOST_LISTED}`;
    const userCount = pages[0]?.total;
    if (userCount === undefined) continue;
    const users = pages.map(({ id, name }): User => ({ type: 'page', id, name }));
    throw inUse(`The theme "${theme}" cannot be removed`, users, userCount).with({ field: 'themes' });
  }
}
