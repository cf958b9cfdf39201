import { acrossKinds, type ItemType } from '../../core/items/kind.js';
import type { Work } from '../../core/work/work.js';
import { Prisma } from '../../platform/database/database.js';

/** A release's item beside what is true of it now. Origins are as in `Revision`. */
export interface ItemState {
  readonly type: ItemType;
  readonly id: string;
  readonly name: string;
  readonly trashed: boolean;
  readonly deletedAt: Date | null;
  readonly fromId: string | null;
  readonly fromNumber: number | null;
  readonly fromOrigin: number | null;
  readonly toId: string | null;
  readonly toNumber: number | null;
  readonly toOrigin: number | null;
  readonly liveId: string | null;
  readonly liveOrigin: number | null;
  readonly draftId: string;
  /** Sorts layouts, components, assets, pages and then the data kinds. */
  readonly key: string;
}

/** The items after `cursor`. A null limit gives all. */
export function itemStates(
  work: Work,
  releaseId: string,
  cursor = '',
  limit: number | null = null,
): Promise<ItemState[]> {
  return findStates(work, Prisma.sql`ri.release_id = ${releaseId}::uuid`, cursor, limit);
}

/** One item of each of several releases. */
export function statesBefore(
  work: Work,
  changes: readonly { readonly releaseId: string; readonly itemId: string }[],
): Promise<ItemState[]> {
  const [releaseIds, itemIds] = [
    changes.map(({ releaseId }) => releaseId),
    changes.map(({ itemId }) => itemId),
  ];
  const pairs = Prisma.sql`SELECT * FROM unnest(${releaseIds}::uuid[], ${itemIds}::uuid[])`;
  return findStates(work, Prisma.sql`(ri.release_id, ri.item_id) IN (${pairs})`, '', null);
}

function findStates(
  work: Work,
  where: Prisma.Sql,
  cursor: string,
  limit: number | null,
): Promise<ItemState[]> {
  const states = acrossKinds(
    ({ items, revisions, name }, rank) => Prisma.sql`
      SELECT ri.type, i.id, ${name} AS name, i.deleted_at IS NOT NULL AS trashed, i.deleted_at AS "deletedAt",
        f.id AS "fromId", f.number AS "fromNumber", f.origin AS "fromOrigin",
        t.id AS "toId", t.number AS "toNumber", t.origin AS "toOrigin",
        l.id AS "liveId", l.origin AS "liveOrigin", i.draft_revision_id AS "draftId",
        (${String(rank)}::text || ri.type || ' ' || left(${name}, 200) || ' ' || i.id) COLLATE "C" AS key
      FROM release_items ri JOIN ${items} i ON i.id = ri.item_id
      JOIN ${revisions} r ON r.id = coalesce(ri.to_revision_id, ri.from_revision_id, i.draft_revision_id)
      LEFT JOIN ${revisions} f ON f.id = ri.from_revision_id LEFT JOIN ${revisions} t ON t.id = ri.to_revision_id
      LEFT JOIN ${revisions} l ON l.id = i.published_revision_id
      WHERE ${where}`,
  );
  return work.db.$queryRaw`SELECT * FROM (${states}) items WHERE key > ${cursor} ORDER BY key LIMIT ${limit}`;
}

/** For a release that is not live yet: whether a later edit than the one it holds has been published. */
export function isOvertaken({ toOrigin, liveOrigin }: Pick<ItemState, 'toOrigin' | 'liveOrigin'>): boolean {
  return toOrigin !== null && liveOrigin !== null && liveOrigin > toOrigin;
}
