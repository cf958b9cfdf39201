import { notFound } from '../api/problem.js';
import { loaded } from '../catalog/catalog.js';
import type { PagePath } from '../catalog/paths.js';
import { loadPageRevisions } from '../catalog/revision-store.js';
import { inBatches, Prisma } from '../database/database.js';
import { insertPageRevisions } from '../editing/page-store.js';
import type { Work } from '../editing/work.js';
import { PINNED_REVISIONS, repin } from '../publishing/moves.js';
import { publishRelease } from '../publishing/release.js';
import type { Step } from '../publishing/steps.js';
import { isBelow, pageAt, parsePagePath, parsePath, pathTaken, segmentsOf } from './page-paths.js';
import { pageToChange } from './page.operations.js';
import type { MovePages, PagesMoved } from './page.schemas.js';

const BATCH = 200;

interface Mover {
  readonly id: string;
  readonly target: PagePath;
}

interface Holder {
  readonly revisionId: string;
  readonly pageId: string;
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
  const name = `Move "${from.path}" to "${to.path}"`.slice(0, 200).toWellFormed();
  const release = steps.length === 0 ? null : await publishRelease(work, { name, steps });
  const pageCount = movers.length;
  await work.audit('page.move', topId ?? movers[0]?.id ?? '', { name: to.path, from: from.path, pageCount });
  return { path: to.path, pageCount, release };
}

async function findMovers(work: Work, from: PagePath, to: PagePath, descendants: boolean): Promise<Mover[]> {
  const pages = await work.db.$queryRaw<{ id: string; path: string }[]>`
    SELECT p.id, r.path FROM pages p JOIN page_revisions r ON r.id = p.draft_revision_id
    WHERE p.site_id = ${work.site.id}::uuid
      AND (p.draft_path_key = ${from.key} OR ${descendants ? isBelow(from.key) : Prisma.sql`false`})
    ORDER BY p.draft_path_key`;
  if (pages.length === 0) throw notFound('page at', from.path);
  const depth = segmentsOf(from.path).length;
  return pages.map(({ id, path }) => ({
    id,
    target: parsePagePath(work, [to.path, ...segmentsOf(path).slice(depth)].join('/'), 'to'),
  }));
}

/** The old paths are all freed first, so that a page can take the place of another that moves with it. */
async function takePaths(work: Work, movers: readonly Mover[]): Promise<void> {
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

/** Points drafts and open releases at their copies, and returns the steps that publish the live ones. */
async function copyRevisions(
  work: Work,
  movers: readonly Mover[],
  publish: boolean,
  note: string,
): Promise<Step[]> {
  const targets = new Map(movers.map(({ id, target }) => [id, target.path]));
  const holders = await work.db.$queryRaw<Holder[]>`
    SELECT r.id AS "revisionId", p.id AS "pageId", r.id IS NOT DISTINCT FROM p.published_revision_id AS "isLive"
    FROM unnest(${[...targets.keys()]}::uuid[], ${[...targets.values()]}::text[]) AS moved(id, path)
    JOIN pages p ON p.id = moved.id JOIN page_revisions r ON r.page_id = p.id AND r.path <> moved.path
    WHERE r.id = p.draft_revision_id OR (${publish} AND (r.id = p.published_revision_id OR r.id IN (${PINNED_REVISIONS})))
    ORDER BY p.id, r.number`;
  const originalIds = holders.map(({ revisionId }) => revisionId);
  const originals = await loadPageRevisions(work.db, originalIds);
  const copyIds = await insertPageRevisions(
    work,
    holders.map(({ revisionId, pageId }) => ({
      ...loaded(originals, revisionId),
      path: loaded(targets, pageId),
      note,
      // A new path is an edit in its own right, which a rollback leaves in the draft.
      origin: undefined,
    })),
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
