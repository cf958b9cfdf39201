import { isDeepStrictEqual } from 'node:util';
import { type ContentOf, loadContents } from '../../core/items/contents.js';
import { loadRevision } from '../../core/items/load-revisions.js';
import { findLayout } from '../../core/items/named-items.js';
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
import { valuesToUndo } from '../../core/publishing/values.js';
import { withLaterRenames } from '../../core/renames/carry-rename.js';
import { reversed } from '../../core/renames/rename-content.js';
import { renameProperty } from '../../core/renames/rename-property.js';
import type { Work } from '../../core/work/work.js';
import { sourceWithCurrentNames } from '../../design/layouts/current-names.js';
import { renamePlaceholder } from '../../design/layouts/rename-placeholder.js';
import { listNames } from '../../engine/index.js';
import { Problem } from '../../platform/http/problem.js';
import { type ItemState, itemStates } from './item-states.js';
import type { ReleaseChoices } from './release.schemas.js';
import { checkNoCodeReturns } from './returning-code.js';

const MOST_LISTED = 100;

/** Publishes again what was live before `release`. Drafts keep the work, so nothing is lost. */
export async function rollBack(
  work: Work,
  release: StoredRelease,
  { allowUnplaced = false, overtake }: ReleaseChoices,
): Promise<void> {
  if (release.status !== 'published' || release.rolledBackBy !== null) {
    const state = release.rolledBackBy === null ? 'has not gone live' : 'has been rolled back already';
    throw Problem.of('wrong-state', `The release "${release.name}" ${state}.`);
  }
  const { rename } = optionsOf(release);
  if (rename !== undefined)
    return isPlaceholders(rename)
      ? renameBack(work, release, rename)
      : renamePropertyBack(work, release, rename);

  const items = (await itemStates(work, release.id)).filter(({ fromId, toId }) => fromId !== toId);
  const changedSince = await itemsReleasedSince(work, release);
  const overtaken = items.filter((item) => !isAsReleased(item, changedSince));
  if (overtaken.length > 0) throw await laterChange(work, release, overtaken);

  await checkNoCodeReturns(work, release.id, 'from');

  const renamedIds = await itemsEverRenamed(work, items);
  const steps: Step[] = [];
  for (const item of items) {
    const mayDiffer = item.type === 'layout' || renamedIds.has(item.id);
    steps.push({
      type: item.type,
      id: item.id,
      revisionId: mayDiffer ? await revisionToReturnTo(work, item) : item.fromId,
    });
  }
  await returnMovedDrafts(work, release);
  await publishRelease(work, {
    name: releaseName(`Roll back: ${release.name}`),
    steps,
    values: await valuesToUndo(work, release.id),
    rollbackOfId: release.id,
    overtake,
    // What was out of view before the release may go out of view again. Work done since may not, unasked.
    allowUnplaced:
      allowUnplaced || (({ pageId, layoutId }) => !changedSince.has(pageId) && !changedSince.has(layoutId)),
  });
}

/** An item that has only been through renames since still counts as released. */
function isAsReleased(item: ItemState, changedSince: ReadonlySet<string>): boolean {
  const { type, id, trashed, toId, toOrigin, liveId, liveOrigin } = item;
  return (
    !trashed && (liveId === toId || (liveOrigin === toOrigin && (type !== 'page' || !changedSince.has(id))))
  );
}

async function itemsEverRenamed(work: Work, items: readonly ItemState[]): Promise<Set<string>> {
  const rows = await work.db.$queryRaw<{ id: string }[]>`
    SELECT DISTINCT item_id AS id FROM renamed_items WHERE item_id = ANY(${items.map(({ id }) => id)}::uuid[])`;
  return new Set(rows.map(({ id }) => id));
}

async function revisionToReturnTo(work: Work, item: ItemState): Promise<string | null> {
  const { type, id, name, fromId, fromNumber: number, fromOrigin } = item;
  if (type === 'asset' || fromId === null || number === null) return fromId;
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
  return work.addRevision(work, { type, id, name }, today, provenance);
}

/**
 * A draft whose content the release moved, and that nobody has edited since, goes back to its original.
 * Undoing a rollback goes the other way.
 */
async function returnMovedDrafts(work: Work, release: StoredRelease): Promise<void> {
  let [first, backwards]: [Pick<StoredRelease, 'id' | 'rollbackOfId'>, boolean] = [release, true];
  while (first.rollbackOfId !== null) {
    [first, backwards] = [
      await work.db.release.findFirstOrThrow({ where: { id: first.rollbackOfId } }),
      !backwards,
    ];
  }
  const copies = await work.db.$queryRaw<{ id: string; originalId: string }[]>`
    SELECT id, copied_from_id AS "originalId" FROM page_revisions WHERE copied_for_id = ${first.id}::uuid`;
  const [copyIds, originalIds] = [copies.map(({ id }) => id), copies.map(({ originalId }) => originalId)];
  await replaceDrafts(work, backwards ? copyIds : originalIds, backwards ? originalIds : copyIds);
}

async function itemsReleasedSince(work: Work, { id, releasedAt }: StoredRelease): Promise<Set<string>> {
  // A release and the rollback that undid it cancel out, as does a rename.
  const rows = await work.db.$queryRaw<{ id: string }[]>`
    SELECT item_id AS id FROM release_items JOIN releases r ON r.id = release_id
    WHERE r.site_id = ${work.site.id}::uuid AND r.released_at >= ${releasedAt} AND r.id <> ${id}::uuid
      AND NOT r.options ? 'rename'
    GROUP BY item_id
    HAVING (array_agg(from_revision_id ORDER BY released_at))[1]
      IS DISTINCT FROM (array_agg(to_revision_id ORDER BY released_at DESC))[1]`;
  return new Set(rows.map((row) => row.id));
}

async function renameBack(
  work: Work,
  release: StoredRelease,
  { layoutId, placeholderId, from, to }: RenameRecord,
): Promise<void> {
  const layout = (await work.design()).layouts.find(({ id }) => id === layoutId);
  const placeholder = [layout?.draft, layout?.published]
    .flatMap((revision) => revision?.placeholders ?? [])
    .find(({ id, name }) => id === placeholderId && name === to);
  if (placeholder === undefined) {
    throw await laterChange(
      work,
      release,
      (await itemStates(work, release.id)).filter(({ id }) => id === layoutId),
    );
  }
  await renamePlaceholder(work, await findLayout(work, layoutId), placeholder, from, release.id);
}

function isPlaceholders(rename: RenameRecord | CarriedRename): rename is RenameRecord {
  return 'placeholderId' in rename;
}

async function renamePropertyBack(work: Work, release: StoredRelease, rename: CarriedRename): Promise<void> {
  const { layouts, components } = await work.design();
  const owner = [...layouts, ...components].find(({ id }) => id === rename.ownerId);
  if (owner === undefined) {
    const detail = `The release "${release.name}" cannot be rolled back. Give what it renamed its old name again instead.`;
    throw Problem.of('wrong-state', detail);
  }
  const { path, option, to } = reversed({
    kind: 'property',
    path: rename.path,
    option: rename.option,
    to: rename.to,
  });
  await renameProperty(work, owner, path.join('.'), { option, to }, release.id).catch(
    async (error: unknown) => {
      if (Problem.from(error)?.code !== 'not-found') throw error;
      throw await laterChange(
        work,
        release,
        (await itemStates(work, release.id)).filter(({ id }) => id === owner.id),
      );
    },
  );
}

async function laterChange(
  work: Work,
  release: StoredRelease,
  items: readonly ItemState[],
): Promise<Problem> {
  const listed = items.slice(0, MOST_LISTED);
  const latest = await work.db.$queryRaw<
    { itemId: string; id: string; name: string; releasedAt: Date; createdBy: string }[]
  >`
    SELECT DISTINCT ON (item_id) item_id AS "itemId", r.id, r.name, r.released_at AS "releasedAt", r.created_by AS "createdBy"
    FROM release_items JOIN releases r ON r.id = release_id
    WHERE item_id = ANY(${listed.map(({ id }) => id)}::uuid[]) AND r.status = 'published' AND r.id <> ${release.id}::uuid
      AND r.released_at >= ${release.releasedAt} AND from_revision_id IS DISTINCT FROM to_revision_id
    ORDER BY item_id, r.released_at DESC`;
  const byItem = new Map(latest.map(({ itemId, ...later }) => [itemId, later]));
  const conflicts = listed.map(({ type, id, name, trashed }) => ({
    type,
    id,
    name,
    trashed,
    release: byItem.get(id) ?? null,
  }));

  const later = conflicts[0]?.release?.name;
  const remedy =
    conflicts[0]?.trashed === false && later !== undefined
      ? `Roll back the later release first: ${later}.`
      : 'Restore what is in the trash first.';
  const detail = `This cannot be rolled back, because of later changes to ${listNames(
    items.map(({ name }) => name),
    3,
  )}. ${remedy}`;
  return Problem.of('later-change', detail, { conflicts, conflictCount: items.length });
}
