import { type ItemType, NAMED_TYPES, TABLES } from '../../core/templates/design.js';
import type { Work } from '../../core/work/work.js';
import { Prisma } from '../../platform/database/database.js';

/** A release's item beside what is true of it now. Origins are as in `Revision`. */
export interface ItemState {
  readonly type: ItemType;
  readonly id: string;
  readonly name: string;
  readonly trashed: boolean;
  readonly fromId: string | null;
  readonly fromNumber: number | null;
  readonly fromOrigin: number | null;
  readonly toId: string | null;
  readonly toNumber: number | null;
  readonly toOrigin: number | null;
  readonly liveId: string | null;
  readonly liveOrigin: number | null;
  readonly draftId: string;
  /** Sorts layouts, components, assets and then pages. */
  readonly key: string;
}

/** The items after `cursor`. A null limit gives all. */
export function itemStates(
  work: Work,
  releaseId: string,
  cursor = '',
  limit: number | null = null,
): Promise<ItemState[]> {
  const selects = ([...NAMED_TYPES, 'page'] as const).map((type, rank) => {
    const { items, revisions } = TABLES[type];
    const name = Prisma.raw(type === 'page' ? 'coalesce(t.path, f.path, d.path)' : 'i.name');
    return Prisma.sql`
      SELECT ri.type::text, i.id, ${name} AS name, i.deleted_at IS NOT NULL AS trashed,
        f.id AS "fromId", f.number AS "fromNumber", f.origin AS "fromOrigin",
        t.id AS "toId", t.number AS "toNumber", t.origin AS "toOrigin",
        l.id AS "liveId", l.origin AS "liveOrigin", d.id AS "draftId",
        (${String(rank)}::text || left(${name}, 200) || ' ' || i.id) COLLATE "C" AS key
      FROM release_items ri JOIN ${items} i ON i.id = ri.item_id JOIN ${revisions} d ON d.id = i.draft_revision_id
      LEFT JOIN ${revisions} f ON f.id = ri.from_revision_id LEFT JOIN ${revisions} t ON t.id = ri.to_revision_id
      LEFT JOIN ${revisions} l ON l.id = i.published_revision_id
      WHERE ri.release_id = ${releaseId}::uuid`;
  });
  return work.db.$queryRaw`
    SELECT * FROM (${Prisma.join(selects, ' UNION ALL ')}) items WHERE key > ${cursor} ORDER BY key LIMIT ${limit}`;
}

/** For a release that is not live yet: whether a later edit than the one it holds has been published. */
export function isOvertaken({ toOrigin, liveOrigin }: Pick<ItemState, 'toOrigin' | 'liveOrigin'>): boolean {
  return toOrigin !== null && liveOrigin !== null && liveOrigin > toOrigin;
}
