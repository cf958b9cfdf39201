/** An item has one draft, which goes on from the work that a scheduled release holds. This keeps that work from going live early. */
import { isDeepStrictEqual } from 'node:util';
import { Prisma } from '../../platform/database/database.js';
import { Problem } from '../../platform/http/problem.js';
import type { Merge } from '../blocks/merge-contents.js';
import type { Sides } from '../blocks/three-way.js';
import { type ItemType, tablesOf } from '../items/kind.js';
import { isoTime } from '../items/revision-store.js';
import { scheduleOf } from '../items/scheduled.js';
import { MOST_LISTED } from '../references/dependants.js';
import { readSource } from '../templates/source-jobs.js';
import type { Work } from '../work/work.js';
import { replaceDrafts } from './moves.js';
import type { Step } from './steps.js';

/** A hold's `release`, in a query that names it `r`. */
export const HOLDING_RELEASE = Prisma.sql`json_build_object('id', r.id, 'name', r.name, 'at', ${isoTime('r.scheduled_at')})`;

/** A scheduled release's revision of an item, which a step that publishes a later one would overtake. */
export interface Hold {
  readonly type: ItemType;
  readonly id: string;
  readonly name: string;
  readonly release: { readonly id: string; readonly name: string; readonly at: string };
  readonly heldId: string;
  readonly liveId: string | null;
  /** The step's revision. */
  readonly nextId: string;
  /** The held revision has gone live already, so the release has nothing left to do for this item. */
  readonly isSpent: boolean;
  /** The step's revision stands for the same edit as the held one. */
  readonly isSame: boolean;
}

export interface HoldChoices {
  readonly overtake?: boolean | undefined;
  /** The release that the steps belong to, if it was prepared earlier. */
  readonly id?: string | undefined;
  /** When they go live, if not now. Releases that are due by then hold nothing back. */
  readonly at?: Date | undefined;
}

/** Oldest work first. A copy of what is live, which the server makes for a rename or a move, overtakes nothing. */
export async function findHolds(
  work: Work,
  steps: readonly Step[],
  { id, at }: HoldChoices = {},
): Promise<Hold[]> {
  const publishing = steps.filter(({ revisionId }) => revisionId !== null);
  const selects = [...new Set(publishing.map(({ type }) => type))].map((type) => {
    const { items, revisions } = tablesOf(type);
    return Prisma.sql`
      SELECT ${type}::text AS type, i.id, ${Prisma.raw(type === 'page' ? 'next.path' : 'i.name')} AS name,
        ${HOLDING_RELEASE} AS release,
        held.id AS "heldId", live.id AS "liveId", next.id AS "nextId", held.origin,
        held.origin IS NOT DISTINCT FROM live.origin AS "isSpent", held.origin = next.origin AS "isSame"
      FROM releases r JOIN release_items ON release_id = r.id JOIN ${items} i ON i.id = item_id
      JOIN ${revisions} held ON held.id = to_revision_id LEFT JOIN ${revisions} live ON live.id = i.published_revision_id
      JOIN step ON step.id = i.id AND release_items.type = ${type} JOIN ${revisions} next ON next.id = step.revision_id
      WHERE r.status = 'scheduled' AND r.id IS DISTINCT FROM ${id ?? null}::uuid
        AND r.scheduled_at > coalesce(${at ?? null}::timestamptz, '-infinity')
        AND held.origin BETWEEN coalesce(live.origin, 0) AND next.origin AND next.origin IS DISTINCT FROM live.origin`;
  });
  // Planning the query below takes a tenth of a publish.
  const where = { siteId: work.site.id, status: 'scheduled' } as const;
  if (selects.length === 0 || (await work.db.release.count({ where })) === 0) return [];
  const [ids, revisionIds] = [publishing.map((step) => step.id), publishing.map((step) => step.revisionId)];
  return work.db.$queryRaw`
    WITH step AS (SELECT * FROM unnest(${ids}::uuid[], ${revisionIds}::uuid[]) AS step(id, revision_id))
    ${Prisma.join(selects, ' UNION ALL ')} ORDER BY origin, name`;
}

/**
 * Call it before the steps are taken. A step that holds none of a release's work is merged into that release. Any
 * other is refused, unless it may overtake: the release then holds the step's revision, so it neither fails nor undoes it.
 */
export async function settleHolds(work: Work, steps: readonly Step[], choices: HoldChoices): Promise<void> {
  const refused: Hold[] = [];
  for (const hold of await findHolds(work, steps, choices)) {
    const merged = refused.length === 0 ? await mergeIfApart(work, hold) : undefined;
    if (merged !== undefined)
      await holdInstead(
        work,
        hold,
        await work.kind(hold.type).addRevision(work, hold, merged, { note: withFixNote(hold) }),
      );
    else if (hold.isSpent || choices.overtake === true) await holdInstead(work, hold, hold.nextId);
    else refused.push(hold);
  }
  if (refused.length > 0) throw heldByRelease(refused);
}

/** The held work together with the step's changes, if the step has none of that work and leaves it untouched. */
async function mergeIfApart(work: Work, hold: Hold): Promise<object | undefined> {
  const { type, nextId, liveId, heldId, isSpent, isSame } = hold;
  if (liveId === null || isSpent || isSame) return undefined;
  const sides = await loadSides(work, type, { ours: nextId, base: liveId, theirs: heldId });
  if (!(await readSource('areApart', sides))) return undefined;
  const merge = await readSource('mergeContents', sides);
  return 'merged' in merge ? (merge.merged as object) : undefined;
}

export async function mergeRevisions(work: Work, type: ItemType, ids: Sides<string>): Promise<Merge> {
  return readSource('mergeContents', await loadSides(work, type, ids));
}

async function loadSides(work: Work, type: ItemType, ids: Sides<string>): Promise<string> {
  const [ours, base, theirs] = await work.kind(type).loadContents(work, [ids.ours, ids.base, ids.theirs]);
  return JSON.stringify({ ours, base, theirs });
}

function withFixNote({ release }: Hold): string {
  return `The work of the release "${release.name}", with a fix that went live before it`;
}

async function holdInstead(work: Work, { id: itemId, release }: Hold, revisionId: string): Promise<void> {
  await work.db.releaseItem.updateMany({
    where: { releaseId: release.id, itemId },
    data: { toRevisionId: revisionId },
  });
  await work.db.release.updateMany({ where: { id: release.id }, data: { version: { increment: 1 } } });
}

/** For an item that is being deleted, which would make every release that is to publish it fail. */
export async function leaveSchedule(
  work: Work,
  item: Pick<Hold, 'type' | 'id' | 'name'>,
  mayOvertake: boolean,
): Promise<void> {
  const releases = (await scheduleOf(work, item.type, [item]))(item.id)
    .filter(({ revision }) => revision !== null)
    .map(({ release: id, name, at }) => ({ id, name, at }));
  if (releases.length > 0 && !mayOvertake)
    throw heldByRelease(
      releases.map((release) => ({ ...item, release })),
      'To delete it and take it out of that release, add ?overtake=true, or send "overtake": true with a rollback.',
    );
  for (const { id, name } of releases) {
    await work.db.releaseItem.deleteMany({ where: { releaseId: id, itemId: item.id } });
    const rest = await work.db.releaseItem.count({ where: { releaseId: id } });
    const status = rest > 0 ? 'scheduled' : 'cancelled';
    await work.db.release.updateMany({ where: { id }, data: { status, version: { increment: 1 } } });
    await work.audit(rest > 0 ? 'release.update' : 'release.cancel', id, { name });
  }
}

export function heldByRelease(
  holds: readonly Pick<Hold, 'type' | 'id' | 'name' | 'release'>[],
  remedy = 'Send "overtake": true to publish that work early, or publish the item with "liveOnly": true to make only the later edits live.',
): Problem {
  const held = holds
    .slice(0, MOST_LISTED)
    .map(({ type, id, name, release }) => ({ type, id, name, release }));
  const causes = held
    .slice(0, 3)
    .map(
      ({ type, name, release }) =>
        `The ${type} "${name}" holds work that the release "${release.name}" is to publish at ${release.at}.`,
    );
  return Problem.of('held-by-release', [...causes, remedy].join(' '), { held, heldCount: holds.length });
}

/**
 * Returns the revision to publish so that only the draft's edits since its scheduled work go live. Those edits are
 * also merged into each scheduled release that holds the item, and the draft keeps everything.
 */
export async function separateFix(work: Work, type: ItemType, id: string, draftId: string): Promise<string> {
  const holds = (await findHolds(work, [{ type, id, revisionId: draftId }])).filter(
    ({ isSpent }) => !isSpent,
  );
  const latest = holds.at(-1);
  if (latest === undefined || (await mergeIfApart(work, latest)) !== undefined) return draftId;
  const { liveId, heldId } = latest;
  if (liveId === null) throw heldByRelease(holds, 'It is not live, so it has no live version to fix.');

  const kind = work.kind(type);
  const withFix = async (revisionId: string): Promise<object> => {
    const merge = await mergeRevisions(work, type, { ours: draftId, base: heldId, theirs: revisionId });
    if ('clash' in merge) throw overlap(latest, merge);
    return merge.merged as object;
  };
  const fixed = await withFix(liveId);
  if (isDeepStrictEqual([fixed], await kind.loadContents(work, [liveId])))
    throw heldByRelease(holds, 'The draft has no later edit that changes the live version.');

  // Stored in the order in which they go live, since a release never replaces a revision that is later than its own.
  const note = `The live version, with the edits made since the release "${latest.release.name}" was scheduled`;
  const fixId = await kind.addRevision(work, latest, fixed, { note });
  let newestId = fixId;
  for (const hold of holds) {
    newestId = await kind.addRevision(work, hold, await withFix(hold.heldId), { note: withFixNote(hold) });
    await holdInstead(work, hold, newestId);
  }
  if (type === 'page') await replaceDrafts(work, [draftId], [newestId]);
  else await kind.setDraft(work, id, newestId);
  return fixId;
}

const FIELD_NAMES: Partial<Record<string, string>> = {
  contents: 'content',
  parentId: 'parent',
  layoutId: 'layout',
  codeBehind: 'code-behind',
  placeholderCount: 'number of placeholders',
};

function overlap({ type, name, release }: Hold, { clash, words }: { clash: string; words: string }): Problem {
  const place = `the ${FIELD_NAMES[clash] ?? clash} of the ${type} "${name}"${words === '' ? '' : `, at "${words}"`}`;
  const detail =
    `These edits cannot go live alone, since the scheduled work changes the same part of ${place}. ` +
    'Undo that edit, give the release the whole draft, or publish the whole draft now.';
  return Problem.of('fix-overlaps', detail, { clash, release });
}
