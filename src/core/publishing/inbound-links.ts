import { listNames } from '../../engine/index.js';
import { Problem } from '../../platform/http/problem.js';
import { liveItems } from '../items/data-store.js';
import { refuseIfUsed, type Subject } from '../references/dependants.js';
import type { Reference } from '../references/references.js';
import { pathKeyOf } from '../site/paths.js';
import { loaded } from '../templates/design.js';
import type { Work } from '../work/work.js';
import { redirectsTo } from './old-addresses.js';

/** Call once the pages are off the site. Refuses that if what is live links to an address that now has nothing. */
export async function checkLinksKept(work: Work, pageIds: string[]): Promise<void> {
  const { db, site } = work;
  const pages = await db.page.findMany({ where: { id: { in: pageIds } } });
  const owners = new Map(pages.map(({ id, lastLivePath }) => [pathKeyOf(lastLivePath ?? '/'), id]));
  const keys = [...owners.keys(), ...(await redirectsTo(work, 'pageId', pageIds))];
  const dead = await db.$queryRaw<{ key: string }[]>`
    SELECT key FROM unnest(${keys}::text[]) AS wanted(key)
    WHERE NOT EXISTS (SELECT FROM pages WHERE site_id = ${site.id}::uuid AND live_path_key = wanted.key) AND NOT EXISTS (
      SELECT FROM ${liveItems(site.id, 'redirect')} d LEFT JOIN pages p ON p.id = (content ->> 'pageId')::uuid
      WHERE d.key = wanted.key AND (p.id IS NULL OR p.published_revision_id IS NOT NULL))`;
  const references = dead.flatMap(({ key }): Reference[] => [
    { type: 'path', key },
    ...(owners.has(key) ? [{ type: 'page', key: loaded(owners, key) } as const] : []),
  ]);
  // A menu leaves out an item whose page is not live, and a form shows its message instead.
  const subject: Subject = { references, states: ['live'], types: ['page', 'layout', 'component'] };
  const paths = pages.flatMap(({ lastLivePath }) => lastLivePath ?? []);
  await refuseIfUsed(work, subject, `Links to ${listNames(paths, 3)} would break`).catch((error: unknown) => {
    const advice = 'Change those links, add a redirect from that path, or go ahead with breakLinks=true.';
    throw Problem.from(error)?.with({ breaksLinks: true }, advice) ?? error;
  });
}
