import type { ScheduledChange } from '../api/fields.js';
import { type ItemType, TABLES } from '../catalog/catalog.js';
import { isoTime } from '../catalog/revision-store.js';
import type { Work } from './work.js';

/** Gives, for each of the items, what scheduled releases will do with it, soonest first. */
export async function scheduleOf(
  work: Work,
  type: ItemType,
  items: readonly { readonly id: string }[],
): Promise<(id: string) => ScheduledChange[]> {
  const rows = await work.db.$queryRaw<(ScheduledChange & { itemId: string })[]>`
    SELECT item_id AS "itemId", r.id AS release, r.name, ${isoTime('r.scheduled_at')} AS at, t.number AS revision
    FROM releases r JOIN release_items ON release_id = r.id LEFT JOIN ${TABLES[type].revisions} t ON t.id = to_revision_id
    WHERE r.status = 'scheduled' AND item_id = ANY(${items.map(({ id }) => id)}::uuid[]) ORDER BY r.scheduled_at, r.number`;
  return (id) => rows.flatMap(({ itemId, ...change }) => (itemId === id ? change : []));
}
