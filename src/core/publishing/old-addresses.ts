import { NOT_FOUND_PATH } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import type { PageOutline } from '../items/revisions.js';
import { pathKeyOf } from '../site/paths.js';
import type { Work } from '../work/work.js';

/**
 * Leaves a redirect at the address where each of the pages was last live, if that is another. It points at the page
 * and not at its path, so any number of moves make no chain and no loop. A page that comes back
 * after a time off the site leaves alone any redirect that is there by now. Call it before the pages' rows are changed.
 */
export async function redirectOldAddresses(
  work: Work,
  pages: readonly PageOutline[],
  wereLive: ReadonlySet<string>,
): Promise<void> {
  const newPaths = new Map(pages.map(({ pageId, path }) => [pageId, path]));
  const known = await work.db.$queryRaw<{ id: string; path: string }[]>`
    SELECT id, last_live_path AS path FROM pages WHERE id = ANY(${[...newPaths.keys()]}::uuid[]) AND last_live_path IS NOT NULL`;
  const moves = known
    .map(({ id, path }) => ({ id, path, key: pathKeyOf(path), newKey: pathKeyOf(newPaths.get(id) ?? path) }))
    .filter(({ key, newKey }) => key !== newKey && key !== NOT_FOUND_PATH);
  if (moves.length === 0) return;

  const siteId = Prisma.sql`${work.site.id}::uuid`;
  const moved = Prisma.sql`jsonb_to_recordset(${JSON.stringify(moves)}::jsonb) AS moved(id uuid, path text, key text, "newKey" text)`;
  const liveIds = Prisma.sql`${[...wereLive]}::uuid[]`;
  await work.db.$executeRaw`
    INSERT INTO redirects (id, site_id, from_path, from_key, page_id, permanent, automatic)
    SELECT DISTINCT ON (key) gen_random_uuid(), ${siteId}, path, key, id, true, true FROM ${moved}
    ORDER BY key, id = ANY(${liveIds}) DESC
    ON CONFLICT (site_id, from_key) DO UPDATE SET from_path = excluded.from_path, page_id = excluded.page_id, url = NULL,
      url_key = NULL, permanent = true, automatic = true, in_place = false, version = redirects.version + 1
      WHERE excluded.page_id = ANY(${liveIds})`;
  await work.db.$executeRaw`
    UPDATE redirects SET page_id = moved.id, url = NULL, url_key = NULL, version = version + 1
    FROM ${moved} WHERE site_id = ${siteId} AND url_key = moved.key AND url !~ '[?#]'
      AND EXISTS (SELECT FROM redirects own WHERE own.page_id = moved.id AND own.from_key = moved.key)`;
  await work.db.$executeRaw`
    DELETE FROM redirects USING ${moved} WHERE page_id = moved.id AND from_key = moved."newKey"`;
}

/** The path keys that lead to these pages, and so answer differently when the pages move, come or go. */
export async function keysLeadingTo(work: Work, pageIds: readonly string[]): Promise<string[]> {
  if (pageIds.length === 0) return [];
  const rows = await work.db.$queryRaw<{ key: string }[]>`
    SELECT from_key AS key FROM redirects WHERE page_id = ANY(${pageIds}::uuid[])`;
  return rows.map(({ key }) => key);
}
