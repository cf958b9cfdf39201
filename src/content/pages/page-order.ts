import { topicsOfPaths } from '../../core/publishing/page-topics.js';
import type { Work } from '../../core/work/work.js';
import { Problem } from '../../platform/http/problem.js';
import { parsePath } from './page-paths.js';
import type { OrderPages } from './page.schemas.js';

/** Puts the pages first among their siblings, in the order given. The order has no draft: visitors see it at once. */
export async function orderPages(work: Work, input: OrderPages): Promise<void> {
  const under = parsePath(input.under, 'under');
  const ids = [...new Set(input.pages)];
  const siblings = await work.db.$queryRaw<{ id: string; liveKey: string | null }[]>`
    SELECT id, live_path_key AS "liveKey" FROM pages LEFT JOIN unnest(${ids}::uuid[]) WITH ORDINALITY AS given(id, place) USING (id)
    WHERE site_id = ${work.site.id}::uuid AND (place IS NOT NULL OR position IS NOT NULL) AND parent_key(draft_path_key) = ${under.key}
    ORDER BY place, position, draft_path_key`;
  const stranger = ids.find((id, index) => siblings[index]?.id !== id.toLowerCase());
  if (stranger !== undefined)
    throw Problem.of('invalid-move', `The page ${stranger} is not directly below "${under.path}".`, {
      field: 'pages',
    });

  await work.db.$executeRaw`
    UPDATE pages SET position = place FROM unnest(${siblings.map(({ id }) => id)}::uuid[]) WITH ORDINALITY AS given(id, place)
    WHERE pages.id = given.id AND position IS DISTINCT FROM place`;
  await work.audit('page.order', ids[0] ?? '', { name: under.path });
  work.announce({
    topics: topicsOfPaths(
      siblings.flatMap(({ liveKey }) => liveKey ?? []),
      'order',
    ),
  });
}
