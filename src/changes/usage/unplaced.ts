import { randomUUID } from 'node:crypto';
import { FillablePlaceholders } from '../../content/pages/page-contents.js';
import { findLayout } from '../../core/items/named-items.js';
import { carryContent, moveTarget } from '../../core/publishing/moves.js';
import { publishRelease } from '../../core/publishing/release.js';
import { route } from '../../core/work/routes.js';
import type { Work } from '../../core/work/work.js';
import { foldCase, nearestName, withSuggestion } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import { isId } from '../../platform/http/fields.js';
import { type List, toList } from '../../platform/http/paging.js';
import { Problem } from '../../platform/http/problem.js';
import { Reassign, Reassigned, UnplacedEntry, UnplacedList, UnplacedQuery } from './usage.schemas.js';

/**
 * The content `c` of each page `p` whose revision `r` has a layout `l` with no place for it. For a live revision, that is
 * the live layout. A draft may also fill a placeholder that only the layout's draft has.
 */
function unplacedRows(work: Work, layoutId: string | undefined): Prisma.Sql {
  return Prisma.sql`
    FROM pages p CROSS JOIN LATERAL (VALUES (false, draft_revision_id), (true, published_revision_id)) side(is_live, revision_id)
    JOIN page_revisions r ON r.id = side.revision_id JOIN layouts l ON l.id = r.layout_id
    JOIN page_contents c ON c.revision_id = r.id JOIN placeholders gone ON gone.id = c.placeholder_id
    JOIN layouts former ON former.id = gone.layout_id
    WHERE p.site_id = ${work.site.id}::uuid AND p.deleted_at IS NULL
      AND ${layoutId === undefined ? Prisma.sql`true` : Prisma.sql`l.id = ${layoutId}::uuid`}
      AND NOT EXISTS (
        SELECT FROM layout_revision_placeholders placed
        WHERE placed.placeholder_id = c.placeholder_id 
          AND (placed.revision_id = l.published_revision_id OR placed.revision_id = l.draft_revision_id AND NOT is_live))
      AND c.blocks <> '[]'`;
}

/** By path. */
async function listUnplaced(work: Work, query: UnplacedQuery): Promise<List<UnplacedEntry>> {
  const layout = query.layout === undefined ? undefined : await findLayout(work, query.layout);
  // The cursor is a placeholder's id followed by a path key.
  const [afterId, afterPath] = [query.cursor?.slice(0, 36) ?? '', query.cursor?.slice(36) ?? ''];
  const rows = await work.db.$queryRaw<(UnplacedEntry & { key: string })[]>`
    SELECT DISTINCT ON (p.draft_path_key, gone.id) bool_or(is_live) OVER same AS live, bool_or(NOT is_live) OVER same AS draft,
      json_build_object('id', p.id, 'path', r.path, 'title', r.title, 'layout', l.name) AS page,
      gone.name AS placeholder, gone.id AS "placeholderId", former.name AS layout,
      jsonb_array_length(c.blocks) AS "blockCount", gone.id || p.draft_path_key AS key
    ${unplacedRows(work, layout?.id)} AND (p.draft_path_key, gone.id::text COLLATE "C") > (${afterPath}, ${afterId})
    WINDOW same AS (PARTITION BY p.draft_path_key, gone.id) ORDER BY p.draft_path_key, gone.id, is_live LIMIT ${query.limit + 1}`;
  return toList(rows, query, 'key', (row) => UnplacedEntry.parse(row));
}

/** Gives unplaced content a placeholder, on many pages at once. */
async function reassignUnplaced(work: Work, input: Reassign): Promise<Reassigned> {
  const { id: layoutId, name } = await findLayout(work, input.layout);
  const moves = await resolveSources(work, layoutId, input.move);
  const releaseId = randomUUID();
  const goingLive = new Map<string, string | null>();
  const change = {
    layoutId,
    moves,
    note: 'Unplaced content reassigned',
    releaseId,
    pageIds: input.pages,
    draftsOnly: input.publish !== true,
  };
  const { size: pageCount } = await carryContent(work, change, goingLive);
  await work.audit('content.reassign', layoutId, { name, move: input.move, pageCount });
  if (goingLive.size === 0) return { pageCount, release: null };

  const steps = Array.from(goingLive, ([id, revisionId]) => ({ type: 'page' as const, id, revisionId }));
  return {
    pageCount,
    release: await publishRelease(work, {
      id: releaseId,
      name: `Reassign unplaced content in the layout "${name}"`,
      steps,
    }),
  };
}

async function resolveSources(
  work: Work,
  layoutId: string,
  move: Reassign['move'],
): Promise<Map<string, string>> {
  const layout = new FillablePlaceholders(await work.design(), layoutId);
  const unplaced = await work.db.$queryRaw<{ id: string; key: string; name: string }[]>`
    SELECT DISTINCT gone.id, gone.key, gone.name ${unplacedRows(work, layoutId)}`;
  return new Map(
    Object.entries(move).flatMap(([from, to]) => {
      const sources = unplaced.filter(({ id, key }) => (isId(from) ? id : key) === foldCase(from));
      if (sources.length > 0) return sources.map(({ id }) => [id, moveTarget(layout, to).id] as const);
      const suggestion = nearestName(from, unplaced);
      const detail = withSuggestion(
        `No page of the layout "${layout.name}" has unplaced content in "${from}".`,
        suggestion,
      );
      throw Problem.of('invalid-move', detail, { field: 'move', suggestion });
    }),
  );
}

export const UNPLACED_ROUTES = [
  route({
    id: 'listUnplaced',
    at: 'GET unplaced',
    summary: "List the site's unplaced content, by path",
    role: 'viewer',
    answer: UnplacedList,
    problems: ['not-found'],
    query: UnplacedQuery,
    run: (work, { query }) => listUnplaced(work, query),
  }),
  route({
    id: 'reassignUnplaced',
    at: 'POST unplaced/reassign',
    summary: 'Move unplaced content into a placeholder, on many pages',
    role: 'editor',
    answer: Reassigned,
    problems: ['not-found', 'invalid-move', 'content-would-be-unplaced', 'template'],
    body: Reassign,
    run: (work, { body }) => reassignUnplaced(work, body),
  }),
];
