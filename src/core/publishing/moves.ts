import { randomUUID } from 'node:crypto';
import { foldCase, nearestName, unknownPlaceholder, withSuggestion } from '../../engine/index.js';
import { inBatches, Prisma } from '../../platform/database/database.js';
import { Problem } from '../../platform/http/problem.js';
import type { Placeholder } from '../items/revisions.js';
import { PINNED_REVISIONS, RELEASE_IS_OPEN } from '../items/scheduled.js';
import { copyPageReferences } from '../references/index-revisions.js';
import { loaded } from '../templates/design.js';
import { replanFor, type Work } from '../work/work.js';

const BATCH = 200;

/** Points open releases at the copies of the revisions that they held. */
export async function repin(
  work: Work,
  originalIds: readonly string[],
  copyIds: readonly string[],
): Promise<void> {
  await work.db.$executeRaw`
    UPDATE release_items SET to_revision_id = copy.id
    FROM unnest(${originalIds}::uuid[], ${copyIds}::uuid[]) AS copy(original_id, id), releases
    WHERE to_revision_id = copy.original_id AND releases.id = release_id AND ${RELEASE_IS_OPEN}`;
}

/** Points the pages' drafts at other revisions, whose paths they must hold. Open releases follow, unless `draftsOnly`. */
export async function replaceDrafts(
  work: Work,
  oldIds: readonly string[],
  newIds: readonly string[],
  draftsOnly = false,
): Promise<void> {
  await work.db.$executeRaw`
    UPDATE pages SET draft_revision_id = other.id, version = version + 1, updated_at = now()
    FROM unnest(${oldIds}::uuid[], ${newIds}::uuid[]) AS other(old_id, id) WHERE draft_revision_id = other.old_id`;
  if (!draftsOnly) await repin(work, oldIds, newIds);
}

export interface ContentMove {
  /** Only revisions that use this layout are changed. */
  readonly layoutId: string;
  /** From placeholder id to placeholder id. */
  readonly moves: ReadonlyMap<string, string>;
  readonly note: string;
  /** Every page, if absent. */
  readonly pageIds?: readonly string[] | undefined;
  /** The release that it is part of. Rolling that back moves the content back. */
  readonly releaseId?: string;
  /** Leave published revisions as they are. */
  readonly draftsOnly?: boolean;
}

/** Turns a request's `move` into ids. Sources must be gone from the layout's draft, and targets must be in it. */
export async function resolveMoves(
  work: Work,
  layoutId: string,
  move: Readonly<Record<string, string>> = {},
): Promise<Record<string, string> | undefined> {
  if (Object.keys(move).length === 0) return undefined;
  const layout = loaded((await work.design()).drafts.layouts, layoutId);
  const everDeclared = await work.db.placeholder.findMany({ where: { layoutId: layout.id } });
  const gone = everDeclared.filter(({ id }) => layout.placeholderById(id) === undefined);
  return Object.fromEntries(
    Object.entries(move).map(([from, to]) => {
      const source = gone.find(({ key }) => key === foldCase(from));
      if (source !== undefined) return [source.id, moveTarget(layout, to).id];
      const suggestion = nearestName(from, gone);
      const detail = `"${from}" is not a placeholder that the layout "${layout.name}" has dropped, so nothing is stranded in it.`;
      throw Problem.of('invalid-move', withSuggestion(detail, suggestion), { field: 'move', suggestion });
    }),
  );
}

export function moveTarget(
  layout: { name: string; placeholders: readonly Placeholder[] },
  name: string,
): Placeholder {
  const target = layout.placeholders.find(({ key }) => key === foldCase(name));
  if (target !== undefined) return target;
  const { message, suggestion } = unknownPlaceholder(layout, name);
  throw Problem.of('invalid-move', withSuggestion(message, suggestion), { field: 'move', suggestion });
}

interface Holder {
  readonly revisionId: string;
  readonly pageId: string;
  readonly isLive: boolean;
}

/**
 * Gives each current page revision that has such content a copy in which it is moved. Drafts and open
 * releases then point at the copies. `goingLive` maps page ids to the revisions that the caller is about to
 * publish: those are replaced by their copies, and the copies of other live revisions are added to it.
 * Returns the ids of the pages changed.
 */
export async function carryContent(
  work: Work,
  change: ContentMove,
  goingLive: Map<string, string | null>,
): Promise<Set<string>> {
  const holders = await findHolders(work, change, goingLive);
  for (const batch of inBatches(holders, BATCH)) {
    const originalIds = batch.map(({ revisionId }) => revisionId);
    const copyIds = await copyPageRevisions(work, batch, change);
    await replaceDrafts(work, originalIds, copyIds);
    for (const [index, { pageId, revisionId, isLive }] of batch.entries()) {
      const replaces = goingLive.has(pageId)
        ? goingLive.get(pageId) === revisionId
        : isLive && change.draftsOnly !== true;
      if (replaces) goingLive.set(pageId, copyIds[index] ?? null);
    }
  }
  return new Set(holders.map(({ pageId }) => pageId));
}

/**
 * Copies revisions, to another `path` or with the `moves` that `moveContent` would make. It is SQL so that the blocks of
 * thousands of pages never leave Postgres. A copy at another path is an edit of its own, so a rollback leaves it in the draft.
 */
export async function copyPageRevisions(
  work: Work,
  originals: readonly { readonly revisionId: string; readonly path?: string }[],
  { moves = new Map(), note, releaseId }: Partial<ContentMove>,
): Promise<string[]> {
  const [originalIds, copyIds] = [
    originals.map(({ revisionId }) => revisionId),
    originals.map(() => randomUUID()),
  ];
  await replanFor(work, originals);
  await work.db.$executeRaw`
    WITH copy AS (
      SELECT given.*, r.*, (SELECT max(number) FROM page_revisions WHERE page_id = r.page_id)
        + row_number() OVER (PARTITION BY page_id ORDER BY CASE WHEN new_path IS NOT NULL THEN origin END, number) AS new_number
      FROM unnest(${originalIds}::uuid[], ${copyIds}::uuid[], ${originals.map(({ path }) => path ?? null)}::text[])
        AS given(original_id, new_id, new_path) JOIN page_revisions r ON r.id = original_id
    ), move AS (
      SELECT * FROM unnest(${[...moves.keys()]}::uuid[], ${[...moves.values()]}::uuid[]) WITH ORDINALITY AS move(source, target, rank)
    ), revisions AS (
      INSERT INTO page_revisions (id, page_id, number, origin, note, path, title, description, locale, layout_id,
        code_behind, options, details, fields, created_by, copied_from_id, copied_for_id)
      SELECT new_id, page_id, new_number, CASE WHEN new_path IS NULL THEN origin ELSE new_number END, ${note},
        coalesce(new_path, path), title, description, locale, layout_id, code_behind, options, details, fields,
        ${work.actor.label}, CASE WHEN new_path IS NULL THEN id END, ${releaseId ?? null}::uuid FROM copy
    )
    INSERT INTO page_contents (revision_id, placeholder_id, blocks)
    SELECT new_id, merged.* FROM copy, LATERAL (
      SELECT coalesce(target, placeholder_id), CASE WHEN count(*) = 1 THEN (array_agg(blocks))[1]
        ELSE jsonb_path_query_array(jsonb_agg(blocks ORDER BY rank NULLS FIRST), 'strict $[*][*]') END
      FROM page_contents LEFT JOIN move ON source = placeholder_id AND blocks <> '[]'
      WHERE revision_id = original_id GROUP BY 1
    ) merged`;
  await copyPageReferences(work, originalIds, copyIds);
  return copyIds;
}

function findHolders(
  work: Work,
  change: ContentMove,
  goingLive: ReadonlyMap<string, string | null>,
): Promise<Holder[]> {
  const { layoutId, moves, pageIds, draftsOnly = false } = change;
  const replaced = Prisma.sql`SELECT unnest(${[...goingLive.keys()]}::uuid[])`;
  const replacements = Prisma.sql`SELECT unnest(${[...goingLive.values()].filter((id) => id !== null)}::uuid[])`;
  return work.db.$queryRaw`
    SELECT r.id AS "revisionId", p.id AS "pageId", r.id IS NOT DISTINCT FROM p.published_revision_id AS "isLive"
    FROM page_revisions r JOIN pages p ON p.id = r.page_id
    WHERE r.layout_id = ${layoutId}::uuid AND p.deleted_at IS NULL
      AND ${pageIds === undefined ? Prisma.sql`true` : Prisma.sql`p.id = ANY(${pageIds}::uuid[])`}
      AND r.id IN (
        SELECT revision_id FROM page_contents WHERE placeholder_id = ANY(${[...moves.keys()]}::uuid[]) AND blocks <> '[]')
      AND (r.id = p.draft_revision_id OR r.id IN (${replacements}) OR r.id IN (${PINNED_REVISIONS})
        OR (${!draftsOnly} AND r.id = p.published_revision_id AND p.id NOT IN (${replaced})))
    ORDER BY p.id, r.number`;
}
