import type { Shown } from '../../core/items/data-store.js';
import { PINNED_REVISIONS } from '../../core/items/scheduled.js';
import { heldByRelease, type Hold, HOLDING_RELEASE } from '../../core/publishing/holds.js';
import { copyPageRevisions, replaceDrafts } from '../../core/publishing/moves.js';
import { publishRelease } from '../../core/publishing/release.js';
import type { Step } from '../../core/publishing/steps.js';
import { releaseName } from '../../core/publishing/stored-release.js';
import { type PagePath, pathKeyOf } from '../../core/site/paths.js';
import type { Work } from '../../core/work/work.js';
import { inBatches, Prisma } from '../../platform/database/database.js';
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

/**
 * When a section's new path goes live, so do those of the pages whose drafts moved with it. A draft that has other edits
 * too stays a draft, and its live version is copied to the new path.
 */
export async function descendantsAlong(work: Work, steps: readonly Shown[]): Promise<Shown[]> {
  const ids = steps.map(({ id }) => id);
  const moved = await work.db.$queryRaw<{ from: string; to: string }[]>`
    SELECT live_path_key AS from, r.path AS to FROM page_revisions r JOIN pages p ON p.id = page_id
    WHERE r.id = ANY(${steps.flatMap(({ revisionId }) => revisionId ?? [])}::uuid[])
      AND live_path_key IS NOT NULL AND r.path <> last_live_path`;
  if (moved.length === 0) return [];
  const allButPath = (alias: string): Prisma.Sql =>
    Prisma.raw(`(${alias}.title, ${alias}.description, ${alias}.locale, ${alias}.layout_id,
    ${alias}.code_behind, ${alias}.options, ${alias}.details, ${alias}.fields,
    (SELECT jsonb_object_agg(placeholder_id, blocks) FROM page_contents WHERE revision_id = ${alias}.id))`);
  const stem = (key: string): string => key.replace(/\/?$/, '/');
  const below = await work.db.$queryRaw<(Shown & { path: string; isEdited: boolean })[]>`
    SELECT DISTINCT p.id, draft.id AS "revisionId", draft.path, ${allButPath('draft')} IS DISTINCT FROM ${allButPath('live')} AS "isEdited"
    FROM unnest(${moved.map(({ from }) => stem(from))}::text[], ${moved.map(({ to }) => stem(pathKeyOf(to)))}::text[]) AS moved(old, new)
    JOIN pages p ON site_id = ${work.site.id}::uuid AND live_path_key > old COLLATE "C" AND live_path_key < (rtrim(old, '/') || '0') COLLATE "C"
      AND draft_path_key = new || substr(live_path_key, length(old) + 1)
    JOIN page_revisions draft ON draft.id = draft_revision_id JOIN page_revisions live ON live.id = published_revision_id
    WHERE draft.path <> live.path AND p.id <> ALL(${ids}::uuid[])`;
  const edited = below.flatMap(({ id, path, isEdited }) => (isEdited ? { id, target: parsePath(path) } : []));
  const along: Shown[] = below.filter(({ isEdited }) => !isEdited);
  for (const batch of inBatches(edited, BATCH))
    along.push(...(await copyRevisions(work, batch, true, 'Moved with its section')));
  return along;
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
  const copyIds = await copyPageRevisions(work, holders, { note });
  await replaceDrafts(work, originalIds, copyIds, !publish);
  return holders.flatMap(({ pageId: id, isLive }, index) =>
    publish && isLive ? { type: 'page', id, revisionId: copyIds[index] ?? null } : [],
  );
}
