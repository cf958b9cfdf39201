import { isDeepStrictEqual } from 'node:util';
import { type ContentOf, loadContents } from '../../core/items/contents.js';
import { isDataType } from '../../core/items/kind.js';
import { loadRevision } from '../../core/items/load-revisions.js';
import { replaceDrafts } from '../../core/publishing/moves.js';
import { publishRelease } from '../../core/publishing/release.js';
import type { Step } from '../../core/publishing/steps.js';
import {
  type CarriedRename,
  optionsOf,
  releaseName,
  type RenameRecord,
  type StoredRelease,
} from '../../core/publishing/stored-release.js';
import { withLaterRenames } from '../../core/renames/carry-rename.js';
import { reversed } from '../../core/renames/rename-content.js';
import { renameProperty } from '../../core/renames/rename-property.js';
import { attempt, type Work } from '../../core/work/work.js';
import { renamePlaceholder, sourceWithCurrentNames } from '../../design/layouts/rename-placeholder.js';
import { Problem } from '../../platform/http/problem.js';
import { type ItemState, itemStates, statesBefore } from './item-states.js';
import { LaterChanges } from './later-changes.js';
import { goesToTrash, makeRoom } from './make-room.js';
import { checkMayPublish } from './release-roles.js';
import type { RollbackChoices } from './release.schemas.js';

const IDS = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/g;

/**
 * Publishes again what was live before `release`. Drafts and history keep the work, so nothing is lost. A later change
 * stands in the way if it is to one of the release's items, or if the site would not hold together without undoing it.
 */
export async function rollBack(work: Work, release: StoredRelease, choices: RollbackChoices): Promise<void> {
  if (release.status !== 'published' || release.rolledBackBy !== null || release.undoneWithId !== null) {
    const state = release.status === 'published' ? 'has been rolled back already' : 'has not gone live';
    throw Problem.of('wrong-state', `The release "${release.name}" ${state}.`);
  }
  const { rename } = optionsOf(release);
  if (rename !== undefined && (await renameBack(work, release, rename))) return;
  const later = await LaterChanges.since(work, release);
  if (rename !== undefined) return clearWayToRename(work, release, later, choices);

  const held = await itemStates(work, release.id);
  if (held.length === 0 && release.rollbackOfId === null)
    throw Problem.of('wrong-state', `Nothing is left of the release "${release.name}" to roll back.`);
  // What has been deleted since stays deleted, and what is back as it was needs nothing.
  const isDeletedSince = ({ type, trashed, toId, deletedAt }: ItemState): boolean =>
    trashed &&
    (toId !== null || (!goesToTrash(work, type) && Number(deletedAt) > Number(release.releasedAt)));
  const items = held.filter(
    (item) => item.fromId !== item.toId && item.fromId !== item.liveId && !isDeletedSince(item),
  );
  const inTheWay: ItemState[] = [];
  for (const item of items) if (!(await isAsReleased(work, item, later))) inTheWay.push(item);
  const isOvertaken = inTheWay.length > 0;

  // Each refusal names the items that cause it. Those that have changed since join the rollback, until it passes.
  let firstRefusal: Problem | undefined;
  for (;;) {
    const mayKeep = inTheWay.length === 0 || choices.withLater === true;
    const failure = await attempt(work, mayKeep, () => undo(work, release, items, later, inTheWay, choices));
    const refusal = Problem.from(failure);
    if (failure !== undefined && refusal === undefined) throw failure;
    firstRefusal ??= refusal;
    const taken = new Set(items.map(({ id }) => id));
    const named = JSON.stringify(refusal?.toDocument() ?? {}).match(IDS) ?? [];
    const causes = await statesBefore(work, later.firstChanges(named.filter((id) => !taken.has(id))));
    if (causes.length === 0) {
      if (!mayKeep) throw later.refusal(inTheWay, isOvertaken ? undefined : firstRefusal);
      if (refusal !== undefined) throw refusal;
      return;
    }
    items.push(...causes);
    inTheWay.push(...causes);
  }
}

/** A rename is undone by renaming, not by moving pointers, so each release in its way is rolled back in turn. */
async function clearWayToRename(
  work: Work,
  release: StoredRelease,
  later: LaterChanges,
  choices: RollbackChoices,
): Promise<void> {
  const owners = (await itemStates(work, release.id)).filter(({ id }) => id === renamedIn(release));
  const edits = later.releasesOf(owners);
  const inTheWay = later.releases.filter(
    (other) =>
      edits.includes(other) || (renamedIn(other) === renamedIn(release) && other.rollbackOfId === null),
  );
  const standing = inTheWay.filter(
    ({ rolledBackBy, undoneWithId }) => rolledBackBy === null && undoneWithId === null,
  );
  const newest = standing.at(-1);
  if (newest === undefined || choices.withLater !== true) throw later.refusal(owners, undefined, standing);
  await rollBack(work, newest, choices);
  await rollBack(work, release, choices);
}

async function undo(
  work: Work,
  release: StoredRelease,
  items: readonly ItemState[],
  later: LaterChanges,
  inTheWay: readonly ItemState[],
  { allowUnplaced = false, overtake, withLater = false }: RollbackChoices,
): Promise<void> {
  const renamed = await work.db.$queryRaw<{ id: string }[]>`
    SELECT DISTINCT item_id AS id FROM renamed_items WHERE item_id = ANY(${items.map(({ id }) => id)}::uuid[])`;
  const renamedIds = new Set(renamed.map(({ id }) => id));
  await checkMayPublish(
    work,
    items.map(({ type, id, fromId }) => ({ type, id, revisionId: fromId })),
  );
  const finishDeletions = await makeRoom(work, items, { overtake, withLater });
  const steps: Step[] = [];
  for (const item of items.toSorted((a, b) => (a.key < b.key ? -1 : 1))) {
    const { type, id, fromId, trashed } = item;
    if (trashed && fromId !== null && !isDataType(type)) await work.kind(type).undelete(work, item);
    const mayDiffer = type === 'layout' || renamedIds.has(id);
    steps.push({ type, id, revisionId: mayDiffer ? await revisionToReturnTo(work, item) : fromId });
  }
  const undoneIds = later.releasesUndoneBy(inTheWay);
  for (const id of [...undoneIds.toReversed(), release.id]) await returnMovedDrafts(work, id);
  const undoing = new Set(inTheWay.map(({ id }) => id));
  const isKept = (id: string): boolean => later.hasChanged(id) && !undoing.has(id);
  const undoneWithId = await publishRelease(work, {
    name: releaseName(`Roll back: ${release.name}`),
    steps,
    rollbackOfId: release.id,
    overtake,
    // What was out of view before the release may go out of view again. Work done since may not, unasked.
    allowUnplaced: allowUnplaced || (({ pageId, layoutId }) => !isKept(pageId) && !isKept(layoutId)),
  });
  await finishDeletions();
  for (const item of items) if (item.trashed && item.fromId !== null) await dropEqualDraft(work, item);
  await work.db.release.updateMany({
    where: { id: { in: undoneIds } },
    data: { undoneWithId, version: { increment: 1 } },
  });
}

/** What comes out of the trash gets a new draft, which must not pass for unpublished work. */
async function dropEqualDraft(work: Work, { type, id }: ItemState): Promise<void> {
  if (isDataType(type)) return;
  const kind = work.kind(type);
  const { draft, published = draft } = await kind.find(work, id);
  const [drafted, live] = await kind.loadContents(work, [draft.id, published.id]);
  if (isDeepStrictEqual(drafted, live)) await kind.setDraft(work, id, published.id);
}

/** True if later changes came to nothing: they were rolled back, undone by hand, or only renames. */
async function isAsReleased(
  work: Work,
  { type, id, toId, liveId }: ItemState,
  later: LaterChanges,
): Promise<boolean> {
  if (liveId === toId || !later.hasChanged(id)) return true;
  if (liveId === null || toId === null) return false;
  const [live, released] = await work.kind(type).loadContents(work, [liveId, toId]);
  return isDeepStrictEqual(live, released);
}

async function revisionToReturnTo(work: Work, item: ItemState): Promise<string | null> {
  const { type, id, name, fromId, fromNumber: number, fromOrigin } = item;
  if (type === 'asset' || isDataType(type) || fromId === null || number === null) return fromId;
  const [old] = (await loadContents(work, type, [fromId])) as [ContentOf[typeof type]];
  const source =
    type === 'layout'
      ? await sourceWithCurrentNames(work, await loadRevision(work, type, fromId))
      : undefined;
  const today = await withLaterRenames(
    work,
    { type, id, number },
    source === undefined ? old : { ...old, source },
  );
  if (isDeepStrictEqual(today, old)) return fromId;
  const provenance = {
    origin: fromOrigin ?? number,
    note: `Revision ${number} with the names that have changed since`,
  };
  return work.kind(type).addRevision(work, { id, name }, today, provenance);
}

/**
 * A draft whose content the release moved, and that nobody has edited since, goes back to its original.
 * Undoing a rollback goes the other way.
 */
async function returnMovedDrafts(work: Work, id: string, backwards = true): Promise<void> {
  const { rollbackOfId } = await work.db.release.findUniqueOrThrow({ where: { id } });
  if (rollbackOfId !== null) return returnMovedDrafts(work, rollbackOfId, !backwards);
  const copies = await work.db.pageRevision.findMany({
    where: { copiedForId: id },
    select: { id: true, copiedFromId: true },
  });
  const [copyIds, originalIds] = [
    copies.map((copy) => copy.id),
    copies.map((copy) => copy.copiedFromId ?? ''),
  ];
  await replaceDrafts(work, backwards ? copyIds : originalIds, backwards ? originalIds : copyIds);
}

/** The layout or component whose placeholder, property or field the release renamed. */
function renamedIn(release: StoredRelease): string | undefined {
  const { rename } = optionsOf(release);
  return rename && ('layoutId' in rename ? rename.layoutId : rename.ownerId);
}

/** Undoes a rename with another. Returns false if nothing has the new name any more. */
async function renameBack(
  work: Work,
  release: StoredRelease,
  rename: RenameRecord | CarriedRename,
): Promise<boolean> {
  const { layouts, components } = await work.design();
  if ('placeholderId' in rename) {
    const layout = layouts.find(({ id }) => id === rename.layoutId);
    const placeholder = [layout?.draft, layout?.published]
      .flatMap((revision) => revision?.placeholders ?? [])
      .find(({ id, name }) => id === rename.placeholderId && name === rename.to);
    if (layout === undefined || placeholder === undefined) return false;
    await renamePlaceholder(work, layout, placeholder, rename.from, release.id);
    return true;
  }
  const owner = [...layouts, ...components].find(({ id }) => id === rename.ownerId);
  if (owner === undefined) {
    const detail = `The release "${release.name}" only followed a new name. Roll back the change that gave that name, or give the old name again.`;
    throw Problem.of('wrong-state', detail);
  }
  const { path, option, to } = reversed({
    kind: 'property',
    path: rename.path,
    option: rename.option,
    to: rename.to,
  });
  try {
    await renameProperty(work, owner, path.join('.'), { option, to }, release.id);
    return true;
  } catch (error) {
    if (Problem.from(error)?.code === 'not-found') return false;
    throw error;
  }
}
