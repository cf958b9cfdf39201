import { Problem } from '../api/problem.js';
import { attempt } from '../editing/attempt.js';
import type { Work } from '../editing/work.js';
import { publishRelease } from '../publishing/release.js';
import { findRelease, movesFor, optionsOf, type StoredRelease } from '../publishing/stored-release.js';
import { takeValuesDue } from '../publishing/values.js';
import { isOvertaken, itemStates } from './item-states.js';

/** Publishes a release that was prepared earlier, checking it against the site as it is now. */
export async function goLive(work: Work, release: StoredRelease, allowUnplaced?: boolean): Promise<void> {
  const options = optionsOf(release);
  const steps = (await itemStates(work, release.id)).map(
    ({ type, id, name, trashed, toId, toOrigin, liveOrigin }) => {
      if (trashed && toId !== null) {
        const detail = `The ${type} "${name}" has been deleted. Restore it, or take it out of the release.`;
        throw Problem.of('wrong-state', detail, { trashed: { type, id, name } });
      }
      if (isOvertaken({ toOrigin, liveOrigin })) {
        const detail =
          `A later edit of the ${type} "${name}" has gone live since the release was prepared, and the release would undo it. ` +
          'Give the release its items again, or take this one out.';
        throw Problem.of('later-change', detail, {
          conflicts: [{ type, id, name, trashed, release: null }],
          conflictCount: 1,
        });
      }
      return { type, id, revisionId: toId, moves: movesFor(release, id) };
    },
  );
  const { id, name } = release;
  await publishRelease(work, {
    id,
    name,
    steps,
    values: await takeValuesDue(work, release),
    options,
    allowUnplaced: allowUnplaced ?? options.allowUnplaced,
  });
}

/** Refuses now a schedule that would be refused when its time came. */
export async function rehearse(work: Work, id: string): Promise<void> {
  const release = await findRelease(work, id);
  if ((await attempt(work, false, () => goLive(work, release))) === undefined) return;

  // It may rely on releases that are scheduled ahead of it.
  const earlier = await work.db.release.findMany({
    where: {
      siteId: work.site.id,
      status: 'scheduled',
      id: { not: id },
      scheduledAt: { lte: release.scheduledAt ?? undefined },
    },
    orderBy: [{ scheduledAt: 'asc' }, { number: 'asc' }],
  });
  const failure = await attempt(work, false, async () => {
    for (const other of earlier)
      await attempt(work, true, async () => goLive(work, await findRelease(work, other.id)));
    await goLive(work, release);
  });
  if (failure !== undefined) throw failure;
}
