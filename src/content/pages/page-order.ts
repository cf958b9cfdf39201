import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { DataKind } from '../../core/publishing/data-kind.js';
import { topicsOfPaths } from '../../core/publishing/page-topics.js';
import { pathKeyOf } from '../../core/site/paths.js';
import type { Work } from '../../core/work/work.js';
import { Id, type SaveChoices } from '../../platform/http/fields.js';
import { Problem } from '../../platform/http/problem.js';
import { parsePath } from './page-paths.js';
import type { OrderPages } from './page.schemas.js';

/** The order of the pages directly below one path. Each page's row has a copy of its live place, which menus sort by. */
export const orderKind = new DataKind<OrderPages>({
  type: 'order',
  noun: 'page order',
  route: 'page-orders/:id',
  editedBy: 'editor',
  schema: z.object({
    under: z.string(),
    pages: z.array(Id).describe('The pages that come first, in order. The rest follow by path.'),
    paths: z.array(z.string()).describe("Where those pages' drafts are."),
  }),
  without: ['delete'],
  isSiteWide: true,
  nameOf: ({ under }) => under,
  keyOf: ({ under }) => pathKeyOf(under),
  async show(work, orders) {
    const pages = await work.db.$queryRaw<{ id: string; path: string }[]>`
      SELECT p.id, path FROM pages p JOIN page_revisions r ON r.id = draft_revision_id
      WHERE p.id = ANY(${orders.flatMap((order) => order.pages)}::uuid[])`;
    const paths = new Map(pages.map(({ id, path }) => [id, path]));
    return orders.map((order) => ({ ...order, paths: order.pages.map((id) => paths.get(id) ?? '') }));
  },
  async apply(work, changes) {
    for (const { before, after } of changes) {
      // The pages may have moved since, all together or one by one. Their parent is the one that most of them have.
      const moved = await work.db.$queryRaw<{ key: string | null }[]>`
        WITH own AS (SELECT id, parent_key(draft_path_key) AS parent FROM pages
          WHERE id = ANY(${[before, after].flatMap((order) => order?.pages ?? [])}::uuid[]))
        UPDATE pages SET position = place
        FROM own LEFT JOIN unnest(${after?.pages ?? []}::uuid[]) WITH ORDINALITY AS given(id, place) USING (id)
        WHERE pages.id = own.id AND position IS DISTINCT FROM place
          AND parent = (SELECT mode() WITHIN GROUP (ORDER BY parent) FROM own)
        RETURNING live_path_key AS key`;
      work.announce({
        topics: topicsOfPaths(
          moved.flatMap(({ key }) => key ?? []),
          'order',
        ),
      });
    }
  },
});

/** Puts the pages first among their siblings, in the order given. */
export async function orderPages(work: Work, input: OrderPages, choices: SaveChoices = {}): Promise<void> {
  const { path: under, key } = parsePath(input.under, 'under');
  const first = new Set(input.pages.map((id) => id.toLowerCase()));
  const siblings = await work.db.$queryRaw<{ id: string; position: number | null }[]>`
    SELECT id, position FROM pages WHERE site_id = ${work.site.id}::uuid AND parent_key(draft_path_key) = ${key}
    ORDER BY position, draft_path_key`;
  const siblingIds = new Set(siblings.map(({ id }) => id));
  const stranger = [...first].find((id) => !siblingIds.has(id));
  if (stranger !== undefined)
    throw Problem.of('invalid-move', `The page ${stranger} is not directly below "${under}".`, {
      field: 'pages',
    });

  // Pages take their places along when they move, so the order that a rollback returns to may have no revision yet.
  const placed = siblings.flatMap(({ id, position }) => (position === null ? [] : id));
  let item = (await orderKind.findByKeys(work, [key])).get(key);
  if (!isDeepStrictEqual(item?.published?.content.pages, placed)) {
    const note = 'The order that the pages were in';
    item = await orderKind.recordAsLive(work, { item, content: { under, pages: placed }, note });
  }
  const pages = [...new Set([...first, ...placed])];
  await orderKind.save(
    work,
    [{ item, content: { under, pages } }],
    choices,
    `Order the pages below "${under}"`,
  );
  await work.audit('page.order', pages[0] ?? '', { name: under, draft: choices.draft });
}
