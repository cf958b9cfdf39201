/** The rows of the data kinds. Writes are set-based SQL, since an import or a list of redirects makes thousands. */
import { randomUUID } from 'node:crypto';
import { inBatches, Prisma } from '../../platform/database/database.js';
import type { Item } from '../templates/design.js';
import type { Work } from '../work/work.js';
import type { Provenance, RevisionStamp } from './items.js';
import type { DataType, Named } from './kind.js';

const BATCH = 2_000;

export interface DataRevision<Content> extends RevisionStamp {
  readonly key: string;
  readonly content: Content;
}

export type DataItem<Content> = Item<DataRevision<Content>> & Named & { readonly deletedAt: Date | null };

export interface NewRevision extends Provenance {
  readonly itemId: string;
  readonly name: string;
  readonly key: string;
  readonly content: object;
}

/** An item's pointers after a change. One that is absent stays. */
export interface Pointers {
  readonly id: string;
  readonly draftId?: string | undefined;
  /** Null unpublishes. */
  readonly liveId?: string | null;
  readonly isDeleted?: boolean;
}

/** The live items of a kind as a table of `id`, `key` and `content`, for what answers visitors. */
export function liveItems(siteId: string | Prisma.Sql, type: string): Prisma.Sql {
  return Prisma.sql`(
    SELECT i.id, i.live_key AS key, r.content FROM items i JOIN item_revisions r ON r.id = i.published_revision_id
    WHERE i.site_id = ${siteId}::uuid AND i.type = ${type})`;
}

/** Makes a query that reads `liveItems` answer as if these revisions were live. It hides the table behind one of the same name, and names the steps `step`. */
export function asIfLive(
  steps: readonly { id: string; revisionId: string | null }[],
  query: Prisma.Sql,
): Prisma.Sql {
  return Prisma.sql`
    WITH step AS (SELECT * FROM jsonb_to_recordset(${JSON.stringify(steps)}::jsonb) AS step(id uuid, "revisionId" uuid)),
    items AS NOT MATERIALIZED (
      SELECT id, site_id, type, live_key, published_revision_id FROM items WHERE id NOT IN (SELECT id FROM step) UNION ALL
      SELECT i.id, site_id, type, r.key, r.id FROM step JOIN items i USING (id) JOIN item_revisions r ON r.id = "revisionId")
    SELECT * FROM (${query}) shown`;
}

/** By key, unless `query` says otherwise. It leaves out the trash unless `where` names `deletedAt`. */
export async function findDataItems<Content>(
  { db, site }: Work,
  type: DataType,
  where: Prisma.ItemWhereInput,
  query: Pick<Prisma.ItemFindManyArgs, 'orderBy' | 'take'> = {},
): Promise<DataItem<Content>[]> {
  const rows = await db.item.findMany({
    where: { deletedAt: null, ...where, siteId: site.id, type },
    orderBy: { key: 'asc' },
    ...query,
  });
  const ids = rows.flatMap((row) => [row.draftRevisionId ?? [], row.publishedRevisionId ?? []].flat());
  const revisions = await loadDataRevisions<Content>(db, ids);
  return rows.flatMap((row) => {
    const draft = revisions.get(row.draftRevisionId ?? '');
    return draft === undefined
      ? []
      : { ...row, draft, published: revisions.get(row.publishedRevisionId ?? '') };
  });
}

export async function loadDataRevisions<Content>(
  db: Work['db'],
  ids: readonly string[],
): Promise<Map<string, DataRevision<Content>>> {
  const revisions = new Map<string, DataRevision<Content>>();
  for (const batch of inBatches([...new Set(ids)], BATCH))
    for (const row of await db.itemRevision.findMany({ where: { id: { in: [...batch] } } }))
      revisions.set(row.id, {
        ...row,
        content: row.content as Content,
        createdAt: row.createdAt.toISOString(),
      });
  return revisions;
}

/** Returns their ids. An item that does not exist yet is made, and the caller must point it at a revision. */
export async function insertDataRevisions(
  { db, site, actor }: Work,
  type: DataType,
  revisions: readonly NewRevision[],
): Promise<string[]> {
  const rows = revisions.map((revision) => ({ ...revision, id: randomUUID() }));
  for (const batch of inBatches(rows, BATCH)) {
    await db.$executeRaw`
      WITH given AS (
        SELECT * FROM jsonb_to_recordset(${JSON.stringify(batch)}::jsonb)
          AS given(id uuid, "itemId" uuid, name text, key text, content jsonb, note text, origin int)
      ), created AS (
        INSERT INTO items (id, site_id, type, name) SELECT "itemId", ${site.id}::uuid, ${type}, name FROM given
        ON CONFLICT DO NOTHING
      )
      INSERT INTO item_revisions (id, item_id, number, origin, note, name, key, content, created_by)
      SELECT id, "itemId", next, coalesce(origin, next), coalesce(note, ''), name, key, content, ${actor.label} FROM given,
        LATERAL (SELECT coalesce(max(number), 0) + 1 AS next FROM item_revisions WHERE item_id = "itemId") numbered`;
  }
  return rows.map(({ id }) => id);
}

/** The one statement that changes an item's row: its name and keys follow from its revisions. */
export async function movePointers({ db }: Work, pointers: readonly Pointers[]): Promise<void> {
  const rows = pointers.map((moved) => ({ ...moved, keepsLive: moved.liveId === undefined }));
  for (const batch of inBatches(rows, BATCH)) {
    await db.$executeRaw`
      UPDATE items SET draft_revision_id = draft.id, published_revision_id = live.id, name = coalesce(live.name, draft.name),
        key = CASE WHEN given."isDeleted" THEN NULL ELSE draft.key END, live_key = live.key,
        deleted_at = CASE WHEN given."isDeleted" THEN now() END, version = items.version + 1, updated_at = now()
      FROM jsonb_to_recordset(${JSON.stringify(batch)}::jsonb)
        AS given(id uuid, "draftId" uuid, "liveId" uuid, "keepsLive" boolean, "isDeleted" boolean)
      JOIN items old USING (id) JOIN item_revisions draft ON draft.id = coalesce("draftId", old.draft_revision_id)
      LEFT JOIN item_revisions live ON live.id = CASE WHEN "keepsLive" THEN old.published_revision_id ELSE "liveId" END
      WHERE items.id = given.id`;
  }
  // Until it has counted so many rows, Postgres may take the wrong index and read them all for each key that it looks up.
  if (rows.length > BATCH) await db.$executeRaw`ANALYZE (SKIP_LOCKED) items, item_revisions (id, item_id)`;
}
