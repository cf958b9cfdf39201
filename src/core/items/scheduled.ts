import { Prisma } from '../../platform/database/database.js';
import type { ScheduledChange } from '../../platform/http/fields.js';
import type { Work } from '../work/work.js';
import { type ItemType, tablesOf } from './kind.js';
import { isoTime } from './revision-store.js';

export const RELEASE_IS_OPEN = Prisma.sql`status IN ('draft', 'scheduled', 'failed')`;

/** The revisions that open releases will publish. They are carried along like drafts and live versions. */
export const PINNED_REVISIONS = Prisma.sql`
  SELECT to_revision_id FROM release_items JOIN releases ON releases.id = release_id WHERE ${RELEASE_IS_OPEN}`;

/** Those that will go live with nobody there to mend a refusal. What they use counts as used. */
export const SCHEDULED_REVISIONS = Prisma.sql`${PINNED_REVISIONS} AND status = 'scheduled'`;

/** Names a page `p`, and as `r` each of its revisions that is its draft, live or scheduled. */
export const PAGES_NOW_AND_SCHEDULED = Prisma.sql`pages p JOIN page_revisions r ON r.page_id = p.id
  AND (r.id IN (p.draft_revision_id, p.published_revision_id) OR r.id IN (${SCHEDULED_REVISIONS}))`;

/** Gives, for each of the items, what scheduled releases will do with it, soonest first. */
export async function scheduleOf(
  work: Work,
  type: ItemType,
  items: readonly { readonly id: string }[],
): Promise<(id: string) => ScheduledChange[]> {
  const rows = await work.db.$queryRaw<(ScheduledChange & { itemId: string })[]>`
    SELECT ri.item_id AS "itemId", r.id AS release, r.name, ${isoTime('r.scheduled_at')} AS at, t.number AS revision
    FROM releases r JOIN release_items ri ON release_id = r.id LEFT JOIN ${tablesOf(type).revisions} t ON t.id = to_revision_id
    WHERE r.status = 'scheduled' AND ri.item_id = ANY(${items.map(({ id }) => id)}::uuid[]) ORDER BY r.scheduled_at, r.number`;
  return (id) => rows.flatMap(({ itemId, ...change }) => (itemId === id ? change : []));
}
