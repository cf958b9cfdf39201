import { copyPageReferences } from '../../core/references/index-revisions.js';
import { randomUUID } from 'node:crypto';
import { PINNED_REVISIONS } from '../../core/items/scheduled.js';
import { heldByRelease, type Hold, HOLDING_RELEASE } from '../../core/publishing/holds.js';
import { repin } from '../../core/publishing/moves.js';
import { publishRelease } from '../../core/publishing/release.js';
import type { Step } from '../../core/publishing/steps.js';
import { releaseName } from '../../core/publishing/stored-release.js';
import type { PagePath } from '../../core/site/paths.js';
import type { Work } from '../../core/work/work.js';
import { inBatches } from '../../platform/database/database.js';
import { notFound } from '../../platform/http/problem.js';
import {
  checkNoRouteAt,
  pageAt,
  parsePagePath,
  parsePath,
  pathTaken,
  patternBelow,
  segmentsOf,
} from './page-paths.js';
import { pageToChange } from './page.operations.js';
import type { MovePages, PagesMoved } from './page.schemas.js';

const BATCH = 1_000;

interface Mover {
  readonly id: string;
  readonly target: PagePath;
}

interface Holder {
  readonly revisionId: string;
  readonly pageId: string;
  readonly path: string;
  readonly isLive: boolean;
}

/**
 * Gives each draft a copy at its new path. With `publish`, the live revisions and those that open releases hold
 * get copies of their own, so that visitors see the same pages at new addresses.
 */
export async function movePages(work: Work, input: MovePages): Promise<PagesMoved> {
  const [from, to] = [parsePath(input.from, 'from'), parsePath(input.to, 'to')];
  const topId = await pageAt(work, from.key);
  if (topId !== undefined) await pageToChange(work, topId);
  const movers = await findMovers(work, from, to, input.descendants);
  if (input.publish === true && input.overtake !== true) await checkNoScheduledMove(work, movers);
  await takePaths(work, movers);

  const steps: Step[] = [];
  for (const batch of inBatches(movers, BATCH))
    steps.push(
      ...(await copyRevisions(
        work,
        batch,
        input.publish === true,
        `Moved from "${from.path}" to "${to.path}"`,
      )),
    );
  const name = releaseName(`Move "${from.path}" to "${to.path}"`);
  const release = steps.length === 0 ? null : await publishRelease(work, { name, steps, isCarried: true });
  const pageCount = movers.length;
  await work.audit('page.move', topId ?? movers[0]?.id ?? '', { name: to.path, from: from.path, pageCount });
  return { path: to.path, pageCount, release };
}

async function findMovers(work: Work, from: PagePath, to: PagePath, descendants: boolean): Promise<Mover[]> {
  // Prisma puts the text of `startsWith` into a LIKE pattern as it is.
  const OR = [
    { draftPathKey: from.key },
    ...(descendants ? [{ draftPathKey: { startsWith: patternBelow(from.key) } }] : []),
  ];
  const pages = await work.db.pageRevision.findMany({
    where: { draftOf: { siteId: work.site.id, OR } },
    select: { pageId: true, path: true },
    orderBy: { draftOf: { draftPathKey: 'asc' } },
  });
  if (pages.length === 0) throw notFound('page at', from.path);
  const depth = segmentsOf(from.path).length;
  return pages.map(({ pageId: id, path }) => {
    const target = parsePagePath(work, [to.path, ...segmentsOf(path).slice(depth)].join('/'), 'to');
    if (to.key !== from.key) checkNoRouteAt(work, target.path, 'to');
    return { id, target };
  });
}

/** Pages are found by their drafts' paths. Where a scheduled release is to give a page that path, it would get it early. */
async function checkNoScheduledMove(work: Work, movers: readonly Mover[]): Promise<void> {
  const holds = await work.db.$queryRaw<Pick<Hold, 'type' | 'id' | 'name' | 'release'>[]>`
    SELECT 'page' AS type, p.id, draft.path AS name, ${HOLDING_RELEASE} AS release
    FROM releases r JOIN release_items ON release_id = r.id JOIN pages p ON p.id = item_id
    JOIN page_revisions held ON held.id = to_revision_id JOIN page_revisions draft ON draft.id = p.draft_revision_id
    JOIN page_revisions live ON live.id = p.published_revision_id
    WHERE r.status = 'scheduled' AND p.id = ANY(${movers.map(({ id }) => id)}::uuid[])
      AND held.path <> live.path AND draft.path <> live.path
    ORDER BY name`;
  if (holds.length > 0)
    throw heldByRelease(
      holds,
      'That work moves the page. Send "overtake": true to move it now all the same.',
    );
}

/** The old paths are all freed first, so that a page can take the place of another that moves with it. */
async function takePaths(work: Work, movers: readonly Mover[]): Promise<void> {
  // A section can have more pages than Prisma binds in a list.
  const [ids, keys] = [movers.map(({ id }) => id), movers.map(({ target }) => target.key)];
  await work.db.$executeRaw`UPDATE pages SET draft_path_key = NULL WHERE id = ANY(${ids}::uuid[])`;
  const [holder] = await work.db.$queryRaw<{ id: string; path: string }[]>`
    SELECT p.id, r.path FROM pages p JOIN page_revisions r ON r.id = p.draft_revision_id
    WHERE p.site_id = ${work.site.id}::uuid AND p.draft_path_key = ANY(${keys}::text[]) LIMIT 1`;
  if (holder !== undefined) throw pathTaken(holder.path, holder.id, 'to');
  await work.db.$executeRaw`
    UPDATE pages SET draft_path_key = moved.key
    FROM unnest(${ids}::uuid[], ${keys}::text[]) AS moved(id, key) WHERE pages.id = moved.id`;
}

/**
 * Points drafts and open releases at their copies, and returns the steps that publish the live ones. Where the live
 * revision is copied, so are the others, lest they look older than it.
 */
async function copyRevisions(
  work: Work,
  movers: readonly Mover[],
  publish: boolean,
  note: string,
): Promise<Step[]> {
  const holders = await work.db.$queryRaw<Holder[]>`
    SELECT r.id AS "revisionId", p.id AS "pageId", moved.path, r.id IS NOT DISTINCT FROM p.published_revision_id AS "isLive"
    FROM unnest(${movers.map(({ id }) => id)}::uuid[], ${movers.map(({ target }) => target.path)}::text[]) AS moved(id, path)
    JOIN pages p ON p.id = moved.id JOIN page_revisions r ON r.page_id = p.id
    LEFT JOIN page_revisions live ON live.id = p.published_revision_id AND ${publish}
    WHERE (r.path <> moved.path OR live.path <> moved.path)
      AND (r.id = p.draft_revision_id OR (${publish} AND (r.id = p.published_revision_id OR r.id IN (${PINNED_REVISIONS}))))
    ORDER BY p.id, r.number`;
  const originalIds = holders.map(({ revisionId }) => revisionId);
  const copyIds = await copyToPaths(
    work,
    originalIds,
    holders.map(({ path }) => path),
    note,
  );
  await work.db.$executeRaw`
    UPDATE pages SET draft_revision_id = copy.id, version = version + 1, updated_at = now()
    FROM unnest(${originalIds}::uuid[], ${copyIds}::uuid[]) AS copy(original_id, id)
    WHERE draft_revision_id = copy.original_id`;
  if (!publish) return [];
  await repin(work, originalIds, copyIds);
  return holders.flatMap(({ pageId, isLive }, index) =>
    isLive ? [{ type: 'page', id: pageId, revisionId: copyIds[index] ?? null }] : [],
  );
}

/** In SQL, so that the blocks never leave Postgres. Each copy is its own origin: a rollback leaves it in the draft. */
async function copyToPaths(
  work: Work,
  originalIds: readonly string[],
  paths: readonly string[],
  note: string,
): Promise<string[]> {
  const copyIds = originalIds.map(() => randomUUID());
  await work.db.$executeRaw`
    WITH copy AS (
      SELECT given.*, page_id, title, description, locale, layout_id, code_behind, options, details, fields,
        (SELECT max(number) FROM page_revisions WHERE page_id = r.page_id)
          + row_number() OVER (PARTITION BY page_id ORDER BY origin, number) AS number
      FROM unnest(${originalIds}::uuid[], ${copyIds}::uuid[], ${paths}::text[]) AS given(original_id, id, path)
      JOIN page_revisions r ON r.id = original_id
    ), revisions AS (
      INSERT INTO page_revisions (id, page_id, number, origin, note, path, title, description, locale, layout_id,
        code_behind, options, details, fields, created_by)
      SELECT id, page_id, number, number, ${note}, path, title, description, locale, layout_id,
        code_behind, options, details, fields, ${work.actor.label} FROM copy
    )
    INSERT INTO page_contents (revision_id, placeholder_id, blocks)
    SELECT copy.id, placeholder_id, blocks FROM copy JOIN page_contents ON revision_id = original_id`;
  await copyPageReferences(work, originalIds, copyIds);
  return copyIds;
}
