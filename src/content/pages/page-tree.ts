import type { Work } from '../../core/work/work.js';
import { Prisma } from '../../platform/database/database.js';
import { type List, toList } from '../../platform/http/paging.js';
import { parsePath, patternBelow, segmentsOf } from './page-paths.js';
import type { PageNode, TreeQuery } from './page.schemas.js';
import { summarisePages } from './page.views.js';

interface Child {
  /** Sorts the home page first, then the pages that have a position, then the rest by path. */
  readonly key: string;
  /** The page at the child's path, or for a folder, the first one below it. */
  readonly firstId: string;
  readonly isPage: boolean;
  readonly pageCount: number;
}

/** The paths one level below `under`, as the drafts have them. */
export async function listChildren(work: Work, query: TreeQuery): Promise<List<PageNode>> {
  const { key: parent } = parsePath(query.under, 'under');
  const depth = segmentsOf(parent).length + 1;
  const { cursor = '', limit } = query;
  // Prisma cannot group by a part of a column.
  const children = await work.db.$queryRaw<Child[]>`
    SELECT sort.key, first.id AS "firstId", "isPage", "pageCount"
    FROM (
      SELECT key, min(draft_path_key) AS first_key, key = min(draft_path_key) AS "isPage", count(*)::int AS "pageCount"
      FROM pages p, concat(${parent.replace(/\/?$/, '/')}::text, split_part(draft_path_key, '/', ${depth + 1}::int)) AS key
      WHERE site_id = ${work.site.id}::uuid AND draft_path_key LIKE ${parent === '/' ? '/%' : patternBelow(parent)}
      GROUP BY key
    ) AS child
    JOIN pages first ON first.site_id = ${work.site.id}::uuid AND first.draft_path_key = first_key,
    LATERAL (
      SELECT CASE WHEN child.key = '/' THEN '' WHEN "isPage" AND position IS NOT NULL THEN lpad(position::text, 10, '0') ELSE '~' END
        || child.key COLLATE "C" AS key
    ) sort
    WHERE sort.key > ${cursor} ORDER BY sort.key LIMIT ${limit + 1}`;

  const ids = children.map(({ firstId }) => firstId);
  const { items } = await summarisePages(work, [Prisma.sql`p.id = ANY(${ids}::uuid[])`], {
    limit: ids.length,
  });
  const pages = new Map(items.map((page) => [page.id, page]));
  return toList(
    children,
    query,
    ({ key }) => key,
    ({ firstId, isPage, pageCount }) => {
      const first = pages.get(firstId) ?? null;
      return {
        path: `/${segmentsOf(first?.path ?? '')
          .slice(0, depth)
          .join('/')}`,
        page: isPage ? first : null,
        descendantCount: pageCount - Number(isPage),
      };
    },
  );
}
