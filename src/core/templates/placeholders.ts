import type { Placeholder } from '../items/revisions.js';
import type { Work } from '../work/work.js';

/**
 * What each of these placeholders is today: itself under its present name, or the one that a rename merged it
 * into. With `keepApart`, two of them never become one.
 */
export async function currentPlaceholders(
  work: Work,
  ids: readonly string[],
  keepApart = true,
): Promise<Map<string, Placeholder>> {
  const rows = await work.db.placeholder.findMany({
    where: { layout: { placeholders: { some: { id: { in: [...ids] } } } } },
  });
  const byId = new Map(rows.map((row) => [row.id, row]));
  const taken = new Set(keepApart ? ids : []);
  const current = new Map<string, Placeholder>();
  for (const id of ids) {
    let row = byId.get(id);
    // Merging needs a live target, and a merged one is not live until declared again, which unmerges it: no loop.
    while (typeof row?.mergedIntoId === 'string' && !taken.has(row.mergedIntoId))
      row = byId.get(row.mergedIntoId);
    if (row === undefined) continue;
    if (keepApart) taken.add(row.id);
    current.set(id, { id: row.id, name: row.name, key: row.key });
  }
  return current;
}
