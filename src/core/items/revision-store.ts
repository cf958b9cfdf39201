import { loadReferences } from '../references/references.js';
import { LRUCache } from 'lru-cache';
import { foldCase } from '../../engine/index.js';
import { type Db, Prisma } from '../../platform/database/database.js';
import type {
  AssetRevision,
  ComponentRevision,
  LayoutRevision,
  PageOutline,
  PageRevision,
  Placeholder,
} from './revisions.js';

const CACHED_SOURCE_CHARACTERS = 20_000_000;

export function isoTime(column: string): Prisma.Sql {
  return Prisma.raw(`to_char(${column} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`);
}

const STAMP_FIELDS = Prisma.sql`
  'id', r.id, 'number', r.number, 'origin', r.origin, 'note', r.note, 'description', r.description,
  'createdBy', r.created_by, 'createdAt', ${isoTime('r.created_at')}`;
const COMMON_FIELDS = Prisma.sql`${STAMP_FIELDS}, 'codeBehind', r.code_behind`;

/** When a person last edited the revision `r` of the page `p`. A copy that the server made for a rename is no edit. */
export const PAGE_EDITED_AT = isoTime(`CASE WHEN r.origin = r.number THEN r.created_at
  ELSE (SELECT created_at FROM page_revisions WHERE page_id = p.id AND number = r.origin) END`);

/** A PageRevision as JSON, in a query that names the revision `r` and its page `p`. */
export const PAGE_REVISION_JSON = Prisma.sql`json_build_object(${COMMON_FIELDS},
  'pageId', p.id, 'pageCreatedAt', ${isoTime('p.created_at')},
  'editedAt', ${PAGE_EDITED_AT},
  'path', r.path, 'title', r.title, 'locale', r.locale, 'layoutId', r.layout_id, 'options', r.options,
  'details', r.details, 'fields', r.fields, 'firstPublishedAt', ${isoTime('p.first_published_at')},
  'contents', ARRAY(
    SELECT json_build_object('placeholderId', c.placeholder_id, 'blocks', c.blocks)
    FROM page_contents c WHERE c.revision_id = r.id ORDER BY c.placeholder_id))`;

export async function loadPageRevisions(db: Db, ids: readonly string[]): Promise<Map<string, PageRevision>> {
  const rows = await db.$queryRaw<{ revision: PageRevision }[]>`
    SELECT ${PAGE_REVISION_JSON} AS revision
    FROM page_revisions r JOIN pages p ON p.id = r.page_id WHERE r.id = ANY(${ids}::uuid[])`;
  return new Map(rows.map(({ revision }) => [revision.id, revision]));
}

export async function loadPageOutlines(db: Db, ids: readonly string[]): Promise<Map<string, PageOutline>> {
  const [row] = await db.$queryRaw<{ json: string | null }[]>`
    SELECT json_agg(outline)::text AS json FROM (
      SELECT id, origin, page_id AS "pageId", path, layout_id AS "layoutId", code_behind AS "codeBehind", options, ARRAY(
        SELECT json_build_object('placeholderId', placeholder_id, 'blocks', json_build_object('length', jsonb_array_length(blocks)))
        FROM page_contents WHERE revision_id = r.id) AS contents
      FROM page_revisions r WHERE id = ANY(${ids}::uuid[])
    ) outline`;
  return new Map((JSON.parse(row?.json ?? '[]') as PageOutline[]).map((outline) => [outline.id, outline]));
}

/** Loads one kind of revision, and keeps what it loaded: the same object carries its compiled template along. */
class RevisionCache<Revision extends LayoutRevision | ComponentRevision | AssetRevision> {
  readonly #cache = new LRUCache<string, Revision>({
    maxSize: CACHED_SOURCE_CHARACTERS,
    sizeCalculation: (revision) =>
      1_000 +
      ('source' in revision ? revision.source.length : 100 * revision.imports.length) +
      ('placeholders' in revision ? 100 * revision.placeholders.length : 0),
  });
  /** By site: the ids of its drafts and live revisions, when they were last asked for. */
  readonly #current = new Map<string, ReadonlySet<string>>();

  constructor(private readonly fetch: (db: Db, ids: string[]) => Promise<Revision[]>) {}

  async load(db: Db, ids: readonly string[]): Promise<Map<string, Revision>> {
    const found = new Map<string, Revision>();
    for (const id of ids) {
      const revision = this.#cache.get(id);
      if (revision !== undefined) found.set(id, revision);
    }
    const missing = ids.filter((id) => !found.has(id));
    for (const revision of missing.length > 0 ? await this.fetch(db, missing) : []) {
      found.set(revision.id, this.remember(revision));
    }
    return found;
  }

  /** Loads a site's drafts and live revisions, and lets go of those that they have replaced. */
  loadCurrent(db: Db, siteId: string, ids: readonly string[]): Promise<Map<string, Revision>> {
    const current = new Set(ids);
    for (const id of this.#current.get(siteId) ?? []) if (!current.has(id)) this.#cache.delete(id);
    this.#current.set(siteId, current);
    return this.load(db, ids);
  }

  /** Safe before a commit too: an id that is rolled back is never asked for again. */
  remember(revision: Revision): Revision {
    this.#cache.set(revision.id, revision);
    return revision;
  }
}

/** One for each process, shared by everything that reads layouts, components and assets. */
export class RevisionStore {
  readonly layouts = new RevisionCache(fetchLayoutRevisions);
  readonly components = new RevisionCache(fetchComponentRevisions);
  readonly assets = new RevisionCache(fetchAssetRevisions);
}

async function fetchLayoutRevisions(db: Db, ids: string[]): Promise<LayoutRevision[]> {
  const rows = await db.$queryRaw<{ revision: LayoutRevision }[]>`
    SELECT json_build_object(${COMMON_FIELDS},
      'parentId', r.parent_id, 'source', r.source, 'sourceGenerated', r.source_generated,
      'placeholderCount', r.placeholder_count, 'fields', r.fields,
      'placeholders', ARRAY(SELECT json_build_object('id', placeholder_id, 'name', name)
        FROM layout_revision_placeholders WHERE revision_id = r.id ORDER BY position),
      'contents', ARRAY(SELECT json_build_object('id', placeholder_id, 'name', name)
        FROM layout_revision_contents WHERE revision_id = r.id ORDER BY name)
    ) AS revision FROM layout_revisions r WHERE r.id = ANY(${ids}::uuid[])`;
  const references = await loadReferences(db, ids);
  const withKey = ({ id, name }: Placeholder): Placeholder => ({ id, name, key: foldCase(name) });
  return rows.map(({ revision }) => ({
    ...revision,
    references: references.get(revision.id) ?? [],
    placeholders: revision.placeholders.map(withKey),
    contents: revision.contents.map(withKey),
  }));
}

async function fetchComponentRevisions(db: Db, ids: string[]): Promise<ComponentRevision[]> {
  const rows = await db.componentRevision.findMany({
    where: { id: { in: ids } },
    omit: { componentId: true },
  });
  const references = await loadReferences(db, ids);
  return rows.map((row) => ({
    ...row,
    createdAt: row.createdAt.toISOString(),
    properties: row.properties as unknown as ComponentRevision['properties'],
    references: references.get(row.id) ?? [],
  }));
}

async function fetchAssetRevisions(db: Db, ids: string[]): Promise<AssetRevision[]> {
  const rows = await db.$queryRaw<{ revision: AssetRevision }[]>`
    SELECT json_build_object(${STAMP_FIELDS}, 'codeBehind', NULL, 'fingerprint', r.fingerprint,
      'size', octet_length(r.source), 'imports', r.imports
    ) AS revision FROM asset_revisions r WHERE r.id = ANY(${ids}::uuid[])`;
  return rows.map(({ revision }) => revision);
}

export async function loadAssetSource(db: Db, revisionId: string): Promise<string> {
  const where = { id: revisionId };
  return (await db.assetRevision.findUniqueOrThrow({ where, select: { source: true } })).source;
}
