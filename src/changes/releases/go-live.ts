import { isDataType } from '../../core/items/kind.js';
import { findHolds, heldByRelease, type HoldChoices } from '../../core/publishing/holds.js';
import { publishRelease } from '../../core/publishing/release.js';
import type { Step } from '../../core/publishing/steps.js';
import {
  findRelease,
  movesFor,
  optionsOf,
  type StoredRelease,
} from '../../core/publishing/stored-release.js';
import { attempt, type Work } from '../../core/work/work.js';
import { Problem } from '../../platform/http/problem.js';
import { isOvertaken, type ItemState, itemStates } from './item-states.js';
import type { ReleaseChoices } from './release.schemas.js';

/** Publishes a release that was prepared earlier, checking it against the site as it is now. */
export async function goLive(
  work: Work,
  release: StoredRelease,
  choices: ReleaseChoices & Pick<HoldChoices, 'at'> = {},
): Promise<void> {
  const options = optionsOf(release);
  const items = await itemStates(work, release.id);
  // What a person has changed or deleted while an import waited stays as they left it.
  const dropped = items.filter(
    (item) => options.import !== undefined && isDataType(item.type) && (item.trashed || isOvertaken(item)),
  );
  for (const { id: itemId } of dropped)
    await work.db.releaseItem.deleteMany({ where: { releaseId: release.id, itemId } });
  const due = items.filter((item) => !dropped.includes(item));
  const steps = due.map(({ type, id, name, trashed, toId, toOrigin, liveOrigin }) => {
    const { noun } = work.kind(type);
    if (trashed && toId !== null) {
      const detail = `The ${noun} "${name}" has been deleted. Restore it, or take it out of the release.`;
      throw Problem.of('wrong-state', detail, { trashed: { type, id, name } });
    }
    if (isOvertaken({ toOrigin, liveOrigin })) {
      const detail =
        `A later edit of the ${noun} "${name}" has gone live since the release was prepared, and the release would undo it. ` +
        'Give the release its items again, or take this one out.';
      throw Problem.of('later-change', detail, {
        conflicts: [{ type, id, name, trashed, release: null }],
        conflictCount: 1,
      });
    }
    return { type, id, revisionId: toId, moves: movesFor(release, id) };
  });
  const { id, name } = release;
  await publishRelease(work, {
    id,
    name,
    steps,
    options,
    allowUnplaced: choices.allowUnplaced ?? options.allowUnplaced,
    overtake: choices.overtake ?? options.overtake,
    // An import takes a page off the site only if it is private.
    keepsLinks: options.import === undefined && (choices.breakLinks ?? options.breakLinks) !== true,
    at: choices.at,
  });
  await advanceDrafts(work, items);
}

/** Whether it may overtake later releases was settled when they and it were scheduled. A page that is due to go does, whatever links to it since. */
export function goLiveOnTime(work: Work, release: StoredRelease): Promise<void> {
  return goLive(work, release, { overtake: true, breakLinks: true });
}

/** A draft that only repeated what was live follows the release. Left behind, its next publish would undo that. */
async function advanceDrafts(work: Work, items: readonly ItemState[]): Promise<void> {
  const behind = items.filter(({ draftId, liveId, toId }) => draftId === liveId && toId !== liveId);
  for (const { type, id, toId } of behind) {
    if (toId === null || isDataType(type)) continue;
    if (type !== 'page') await work.kind(type).setDraft(work, id, toId);
    else
      await work.db.$executeRaw`
        UPDATE pages p SET draft_revision_id = published_revision_id, draft_path_key = live_path_key WHERE id = ${id}::uuid
          AND NOT EXISTS (SELECT FROM pages WHERE site_id = p.site_id AND draft_path_key = p.live_path_key AND id <> p.id)`;
  }
}

/** Refuses now a schedule that would be refused when its time came. */
export async function rehearse(work: Work, id: string): Promise<void> {
  const release = await findRelease(work, id);
  const at = release.scheduledAt ?? undefined;
  const earlier = await work.db.release.findMany({
    where: {
      siteId: work.site.id,
      status: 'scheduled',
      id: { not: id },
      scheduledAt: { lte: at },
    },
    orderBy: [{ scheduledAt: 'asc' }, { number: 'asc' }],
  });
  if (optionsOf(release).overtake !== true) await checkNotOvertaken(work, release, earlier);
  if ((await attempt(work, false, () => goLive(work, release, { at }))) === undefined) return;

  // It may rely on releases that are scheduled ahead of it.
  const failure = await attempt(work, false, async () => {
    for (const other of earlier)
      await attempt(work, true, async () => goLiveOnTime(work, await findRelease(work, other.id)));
    await goLive(work, release, { at });
  });
  if (failure !== undefined) throw failure;
}

/** Refuses a time by which another release would have published this one's work, as part of a later edit. */
async function checkNotOvertaken(
  work: Work,
  release: StoredRelease,
  earlier: readonly Pick<StoredRelease, 'id'>[],
): Promise<void> {
  const steps = await work.db.$queryRaw<Step[]>`
    SELECT type, item_id AS id, to_revision_id AS "revisionId" FROM release_items
    WHERE release_id = ANY(${earlier.map(({ id }) => id)}::uuid[])
      AND item_id IN (SELECT item_id FROM release_items WHERE release_id = ${release.id}::uuid)`;
  const holds = (await findHolds(work, steps)).filter(
    (hold) => hold.release.id === release.id && !hold.isSame && !hold.isSpent,
  );
  if (holds.length === 0) return;
  const remedy =
    'A release that is scheduled before that time has a later draft of it. Choose an earlier time, or send "overtake": true.';
  throw heldByRelease(holds, remedy);
}
