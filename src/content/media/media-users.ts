import { RELEASE_IS_OPEN } from '../../core/items/scheduled.js';
import { TABLES } from '../../core/templates/design.js';
import type { Work } from '../../core/work/work.js';
import { Prisma } from '../../platform/database/database.js';
import { type List, type Paging, toList } from '../../platform/http/paging.js';
import type { MediaUser } from './media.schemas.js';

/**
 * Whatever holds the file's id, be it in a block, an address or a template, now or once its draft or release is published.
 * Pages come last, by path. They are found through the indexes on `ids_in`.
 */
export async function usersOfMedia(work: Work, id: string, paging: Paging): Promise<List<MediaUser>> {
  const { cursor = '', limit } = paging;
  const inSite = Prisma.sql`site_id = ${work.site.id}::uuid`;
  const holdsId = (text: string): Prisma.Sql => Prisma.sql`(${Prisma.raw(text)}) ILIKE ${`%${id}%`}`;
  const templates = (type: 'layout' | 'component' | 'asset', text: string): Prisma.Sql => Prisma.sql`
    SELECT ${type}::text, t.id, t.name, coalesce(bool_or(r.id = published_revision_id), false), bool_or(r.id = draft_revision_id)
    FROM ${TABLES[type].items} t JOIN ${TABLES[type].revisions} r ON r.id IN (draft_revision_id, published_revision_id)
    WHERE ${inSite} AND deleted_at IS NULL AND ${holdsId(text)} GROUP BY t.id`;

  // A scan, or a bitmap that outgrows its memory, would run ids_in again for each row. Compiling only adds time.
  await work.db.$executeRaw`
    SELECT set_config('enable_seqscan', 'off', true), set_config('work_mem', '64MB', true), set_config('jit', 'off', true)`;
  const rows = await work.db.$queryRaw<(MediaUser & { key: string })[]>`
    WITH holders AS MATERIALIZED (
      SELECT revision_id AS id FROM page_contents WHERE ids_in(blocks::text) @> ARRAY[${id}::uuid]
      UNION ALL SELECT id FROM page_revisions WHERE ids_in(details::text || fields::text) @> ARRAY[${id}::uuid]
    ), uses AS (
      SELECT p.id, draft_path_key, draft_revision_id, false AS live FROM holders JOIN pages p ON draft_revision_id = holders.id WHERE ${inSite}
      UNION ALL
      SELECT p.id, draft_path_key, draft_revision_id, true FROM holders JOIN pages p ON published_revision_id = holders.id WHERE ${inSite}
    ), first_pages AS (
      SELECT draft_path_key AS key, id, draft_revision_id, bool_or(live) AS live, bool_or(NOT live) AS draft
      FROM uses WHERE draft_path_key > ${cursor} GROUP BY 1, 2, 3 ORDER BY 1 LIMIT ${limit + 1}
    ), others (type, id, name, live, draft) AS (
      ${templates('layout', 'r.source || r.fields::text')}
      UNION ALL ${templates('component', 'r.source || r.properties::text')}
      UNION ALL ${templates('asset', 'r.source')}
      UNION ALL SELECT 'release', id, name, false, true FROM releases WHERE ${inSite} AND ${RELEASE_IS_OPEN} AND EXISTS (
        SELECT FROM release_items i WHERE release_id = releases.id AND (
          to_revision_id IN (SELECT id FROM holders)
          OR EXISTS (SELECT FROM layout_revisions r WHERE r.id = i.to_revision_id AND ${holdsId('r.source || r.fields::text')})
          OR EXISTS (SELECT FROM asset_revisions r WHERE r.id = i.to_revision_id AND ${holdsId('r.source')})
          OR EXISTS (SELECT FROM component_revisions r WHERE r.id = i.to_revision_id AND ${holdsId('r.source || r.properties::text')})))
      UNION ALL SELECT 'menu', id, name, true, true FROM menus WHERE ${inSite} AND ${holdsId('items::text')}
      UNION ALL SELECT 'redirect', id, from_path, true, true FROM redirects WHERE ${inSite} AND ${holdsId('url')}
      UNION ALL SELECT 'settings', id, name, true, true FROM sites WHERE id = ${work.site.id}::uuid AND ${holdsId('settings::text')}
    )
    SELECT * FROM (
      SELECT concat_ws(' ', '!', type, name, id) COLLATE "C" AS key, * FROM others
      UNION ALL SELECT key, 'page', p.id, r.path, live, draft FROM first_pages p JOIN page_revisions r ON r.id = draft_revision_id
    ) users WHERE key > ${cursor} ORDER BY key LIMIT ${limit + 1}`;
  return toList(
    rows,
    paging,
    ({ key }) => key,
    (row) => ({ type: row.type, id: row.id, name: row.name, live: row.live, draft: row.draft }),
  );
}
