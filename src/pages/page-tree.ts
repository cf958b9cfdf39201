import { type List, toList } from '../api/paging.js';
import { Prisma } from '../database/database.js';
import type { Work } from '../editing/work.js';
import { isBelow, parsePath, segmentsOf } from './page-paths.js';
import type { PageNode, TreeQuery } from './page.schemas.js';
import { summarisePages } from './page.views.js';

interface Child {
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
  const children = await work.db.$queryRaw<Child[]>`
    SELECT child.key, first.id AS "firstId", child.key = first.draft_path_key AS "isPage", "pageCount"
    FROM (
      SELECT key, min(draft_path_key) AS first_key, count(*)::int AS "pageCount"
      FROM pages p, concat(${parent.replace(/\/?$/, '/')}::text, split_part(draft_path_key, '/', ${depth + 1}::int)) AS key
      WHERE site_id = ${work.site.id}::uuid AND draft_path_key > ${cursor} AND key > ${cursor}
        AND ${parent === '/' ? Prisma.sql`true` : isBelow(parent)}
      GROUP BY key ORDER BY key LIMIT ${limit + 1}
    ) AS child
    JOIN pages first ON first.site_id = ${work.site.id}::uuid AND first.draft_path_key = first_key
    ORDER BY child.key`;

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
