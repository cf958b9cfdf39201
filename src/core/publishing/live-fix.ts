import { isDeepStrictEqual } from 'node:util';
import { Problem } from '../../platform/http/problem.js';
import type { AnyItemType } from '../items/kind.js';
import type { Work } from '../work/work.js';
import {
  findHolds,
  heldByRelease,
  type Hold,
  holdInstead,
  mergeIfApart,
  mergeRevisions,
  withFixNote,
} from './holds.js';
import { replaceDrafts } from './moves.js';

/**
 * Returns the revision to publish so that only the draft's edits since its scheduled work go live. Those edits are
 * also merged into each scheduled release that holds the item, and the draft keeps everything.
 */
export async function separateFix(
  work: Work,
  type: AnyItemType,
  id: string,
  draftId: string,
): Promise<string> {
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
