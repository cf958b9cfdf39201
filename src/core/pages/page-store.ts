import { randomUUID } from 'node:crypto';
import { compileBlock } from '../../engine/index.js';
import { isId } from '../../platform/http/fields.js';
import { notFound } from '../../platform/http/problem.js';
import { hasIds, type NewBlock, templateSourcesIn, withIds } from '../blocks/blocks.js';
import type { Provenance } from '../items/items.js';
import { loadPageRevisions } from '../items/revision-store.js';
import type { PageContent, PageRevision } from '../items/revisions.js';
import { referencesOfPage } from '../references/index-revisions.js';
import { type RevisionReferences, storeReferences } from '../references/references.js';
import { pathKeyOf } from '../site/paths.js';
import { analyseBlocksAhead } from '../templates/compile-ahead.js';
import { type Item, loaded } from '../templates/design.js';
import { replanFor, type Work } from '../work/work.js';

export type PageItem = Item<PageRevision>;

export type PageFields = Pick<
  PageRevision,
  | 'path'
  | 'title'
  | 'description'
  | 'locale'
  | 'layoutId'
  | 'codeBehind'
  | 'options'
  | 'details'
  | 'fields'
  | 'contents'
>;

export interface NewPageRevision extends Omit<PageFields, 'contents'>, Provenance {
  readonly pageId: string;
  readonly contents: readonly PageContent<NewBlock>[];
}

export async function findPage(work: Work, id: string): Promise<PageItem> {
  const page = isId(id)
    ? await work.db.page.findFirst({ where: { id, siteId: work.site.id, deletedAt: null } })
    : null;
  if (typeof page?.draftRevisionId !== 'string') throw notFound('page with the id', id);
  const { draftRevisionId: draftId, publishedRevisionId: publishedId, version, createdAt, updatedAt } = page;
  const revisions = await loadPageRevisions(work.db, [draftId, publishedId ?? draftId]);
  const published = publishedId === null ? undefined : loaded(revisions, publishedId);
  return { id: page.id, version, createdAt, updatedAt, draft: loaded(revisions, draftId), published };
}

/** Stores revisions, numbered in the order given, and returns their ids. Pointers are the caller's to move. */
export async function insertPageRevisions(
  work: Work,
  revisions: readonly NewPageRevision[],
): Promise<string[]> {
  for (const { contents } of revisions) {
    await analyseBlocksAhead(contents);
    // A merge can make a source that nobody has checked.
    for (const source of templateSourcesIn(contents)) compileBlock('', source);
  }
  // Blocks that come without ids, as an import's do, take those of the page's draft.
  const lacking = revisions.flatMap(({ pageId, contents }) => (hasIds(contents) ? [] : pageId));
  const drafts = await draftContentsOf(work, lacking);
  const rows = revisions.map(({ pageId, note, origin, ...fields }, index) => ({
    ...fieldsOf({ ...fields, contents: withIds(fields.contents, drafts.get(pageId) ?? []) }),
    id: randomUUID(),
    index,
    pageId,
    note,
    origin,
  }));
  await replanFor(work, rows);
  await work.db.$executeRaw`
    WITH given AS (
      SELECT *, (SELECT coalesce(max(number), 0) FROM page_revisions WHERE page_id = "pageId")
        + row_number() OVER (PARTITION BY "pageId" ORDER BY index) AS number
      FROM jsonb_to_recordset(${JSON.stringify(rows)}::jsonb) AS given(
        id uuid, index int, "pageId" uuid, path text, title text, description text, locale text, "layoutId" uuid,
        "codeBehind" text, options jsonb, details jsonb, fields jsonb, contents jsonb, note text, origin int)
    ), revisions AS (
      INSERT INTO page_revisions (id, page_id, number, origin, note, path, title, description, locale, layout_id,
        code_behind, options, details, fields, created_by)
      SELECT id, "pageId", number, coalesce(origin, number), coalesce(note, ''), path, title, description, locale,
        "layoutId", "codeBehind", options, details, fields, ${work.actor.label} FROM given
    )
    INSERT INTO page_contents (revision_id, placeholder_id, blocks)
    SELECT id, content."placeholderId", content.blocks
    FROM given, jsonb_to_recordset(contents) AS content("placeholderId" uuid, blocks jsonb)`;
  const found: RevisionReferences[] = [];
  for (const row of rows)
    found.push({
      itemType: 'page',
      itemId: row.pageId,
      revisionId: row.id,
      path: row.path,
      references: await referencesOfPage(row),
    });
  await storeReferences(work, found);
  return rows.map(({ id }) => id);
}

/** By page id. */
async function draftContentsOf(
  { db }: Work,
  pageIds: string[],
): Promise<Map<string, readonly PageContent[]>> {
  if (pageIds.length === 0) return new Map();
  const pages = await db.page.findMany({ where: { id: { in: pageIds } }, select: { draftRevisionId: true } });
  const drafts = await loadPageRevisions(
    db,
    pages.flatMap(({ draftRevisionId }) => draftRevisionId ?? []),
  );
  return new Map(Array.from(drafts.values(), ({ pageId, contents }) => [pageId, contents]));
}

export async function setPageDraft(
  work: Work,
  pageId: string,
  revisionId: string,
  path: string,
): Promise<void> {
  const data = { draftRevisionId: revisionId, draftPathKey: pathKeyOf(path), version: { increment: 1 } };
  await work.db.page.updateMany({ where: { id: pageId }, data });
}

/** The fields alone, of something that has more. */
export function fieldsOf(page: PageFields): PageFields {
  const { path, title, description, locale, layoutId, codeBehind, options, details, fields, contents } = page;
  return { path, title, description, locale, layoutId, codeBehind, options, details, fields, contents };
}
