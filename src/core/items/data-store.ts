/** The rows of the data kinds. Writes are set-based SQL, since an import or a list of redirects makes thousands. */
import { type Db, inBatches, Prisma } from '../../platform/database/database.js';
import type { Item } from '../templates/design.js';
import { replanFor, type Work } from '../work/work.js';
import type { Provenance, RevisionStamp } from './items.js';
import type { DataType, Named } from './kind.js';

const BATCH = 2_000;

export interface DataRevision<Content> extends RevisionStamp {
  readonly key: string;
  readonly content: Content;
}

export type DataItem<Content> = Item<DataRevision<Content>> & Named & { readonly deletedAt: Date | null };

interface NewRevision extends Provenance {
  readonly id: string;
  readonly itemId: string;
  readonly name: string;
  readonly key: string;
  readonly content: object;
}

/** An item's pointers after a change. */
export interface Pointers {
  readonly id: string;
  /** If absent, a draft with no work of its own follows `liveId`, or its next publish would undo the change. */
  readonly draftId?: string;
  /** Null unpublishes. If absent, it stays. */
  readonly liveId?: string | null;
  readonly isDeleted?: boolean;
}

/** One item's live content before and after a change. A side is absent if it is not live then. */
export interface DataChange<Content> {
  readonly id: string;
  readonly before?: Content | undefined;
  readonly after?: Content | undefined;
}

type Moved = DataChange<object> & { readonly fromRevisionId: string | null; readonly newKey: string | null };

/** The live items of a kind as a table of `id`, `key` and `content`, for what answers visitors. */
export function liveItems(siteId: string | Prisma.Sql, type: string): Prisma.Sql {
  return Prisma.sql`(
    SELECT i.id, i.live_key AS key, r.content FROM items i JOIN item_revisions r ON r.id = i.published_revision_id
    WHERE i.site_id = ${siteId}::uuid AND i.type = ${type} AND i.live_key IS NOT NULL)`;
}

/** The revision of an item that a preview shows, or null for none. */
export type Shown = { readonly id: string; readonly revisionId: string | null };

/** Makes a query that reads `liveItems` answer as if these revisions were live. It hides the table behind one of the same name, and names the steps `step`. */
export function asIfLive(steps: readonly Shown[], query: Prisma.Sql): Prisma.Sql {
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
  return withRevisions(db, rows);
}

/** Those that have one of the keys, live or in their drafts. Prisma takes ten times as long to bind a long list. */
export async function findDataItemsByKeys<Content>(
  { db, site }: Work,
  type: DataType,
  keys: readonly string[],
): Promise<DataItem<Content>[]> {
  if (keys.length === 0) return [];
  const withKeyIn = (column: string): Prisma.Sql => Prisma.sql`
    SELECT id, name, version, created_at AS "createdAt", updated_at AS "updatedAt", deleted_at AS "deletedAt",
      draft_revision_id AS "draftRevisionId", published_revision_id AS "publishedRevisionId"
    FROM items WHERE site_id = ${site.id}::uuid AND type = ${type} AND ${Prisma.raw(column)} = ANY(${keys}::text[])`;
  return withRevisions(db, await db.$queryRaw`${withKeyIn('key')} UNION ${withKeyIn('live_key')}`);
}

async function withRevisions<Content>(
  db: Db,
  rows: readonly Prisma.ItemModel[],
): Promise<DataItem<Content>[]> {
  const ids = rows.flatMap((row) => [row.draftRevisionId ?? [], row.publishedRevisionId ?? []].flat());
  const revisions = await loadDataRevisions<Content>(db, ids);
  return rows.flatMap((row) => {
    const draft = revisions.get(row.draftRevisionId ?? '');
    return draft === undefined
      ? []
      : { draft, published: revisions.get(row.publishedRevisionId ?? ''), ...row };
  });
}

export async function loadDataRevisions<Content>(
  db: Db,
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

/** The caller must then move the pointers of a new item, which makes its row. */
export async function insertDataRevisions({ db, actor }: Work, rows: readonly NewRevision[]): Promise<void> {
  for (const batch of inBatches(rows, BATCH)) {
    await db.$executeRaw`
      INSERT INTO item_revisions (id, item_id, number, origin, note, name, key, content, created_by)
      SELECT id, "itemId", next, coalesce(origin, next), coalesce(note, ''), name, key, content, ${actor.label}
      FROM jsonb_to_recordset(${JSON.stringify(batch)}::jsonb)
          AS given(id uuid, "itemId" uuid, name text, key text, content jsonb, note text, origin int),
        LATERAL (SELECT coalesce(max(number), 0) + 1 AS next FROM item_revisions WHERE item_id = "itemId") numbered`;
  }
}

/** The one statement that makes or changes an item's row, whose name and keys follow from its revisions. */
export async function movePointers(
  work: Work,
  type: DataType,
  pointers: readonly Pointers[],
): Promise<Moved[]> {
  const moved: Moved[] = [];
  for (const batch of inBatches(pointers, BATCH)) {
    await replanFor(work, batch);
    const given = JSON.stringify(batch.map((one) => ({ keepsLive: one.liveId === undefined, ...one })));
    // As text, which is parsed several times as fast as Prisma reads rows.
    const [{ json }] = await work.db.$queryRaw<[{ json: string }]>`
      WITH step AS (
        SELECT given.*, old.published_revision_id AS from_id, old.live_key AS from_key, old.draft_revision_id AS from_draft_id,
          CASE WHEN "keepsLive" THEN old.published_revision_id ELSE "liveId" END AS live_id
        FROM jsonb_to_recordset(${given}::jsonb) AS given(id uuid, "draftId" uuid, "liveId" uuid, "keepsLive" boolean, "isDeleted" boolean)
        LEFT JOIN items old USING (id)
      ), next AS (
        SELECT step.*, live.name, live.key, live.content, coalesce("draftId", CASE WHEN NOT "keepsLive" AND (
          from_draft_id IS NOT DISTINCT FROM from_id OR live.content = (SELECT content FROM item_revisions WHERE id = from_draft_id)
        ) THEN live_id END, from_draft_id) AS draft_id
        FROM step LEFT JOIN item_revisions live ON live.id = live_id
      ), stored AS (
        INSERT INTO items (id, site_id, type, name, key, live_key, draft_revision_id, published_revision_id, version, deleted_at)
        SELECT next.id, ${work.site.id}::uuid, ${type}, coalesce(next.name, draft.name), CASE WHEN "isDeleted" THEN NULL ELSE draft.key END,
          next.key, draft_id, live_id, 1, CASE WHEN "isDeleted" THEN now() END
        FROM next JOIN item_revisions draft ON draft.id = draft_id WHERE "keepsLive" OR live_id IS DISTINCT FROM from_id
        ON CONFLICT (id) DO UPDATE SET name = excluded.name, key = excluded.key, live_key = excluded.live_key,
          draft_revision_id = excluded.draft_revision_id, published_revision_id = excluded.published_revision_id,
          deleted_at = excluded.deleted_at, version = items.version + 1, updated_at = now()
      )
      SELECT coalesce(json_agg(json_build_object('id', id, 'fromRevisionId', from_id, 'newKey', nullif(key, from_key),
        'before', (SELECT content FROM item_revisions WHERE id = from_id), 'after', content)), '[]')::text AS json
      FROM next WHERE NOT "keepsLive"`;
    for (const one of JSON.parse(json) as Moved[])
      moved.push({ ...one, before: one.before ?? undefined, after: one.after ?? undefined });
  }
  return moved;
}
