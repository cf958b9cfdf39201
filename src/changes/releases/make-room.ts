/** What a rollback moves to the trash, so that what it brings back from there can have its name or path. */
import { isDataType, type Named } from '../../core/items/kind.js';
import { itemsOf, lookUp, setName } from '../../core/items/named-items.js';
import { loadPageOutlines } from '../../core/items/revision-store.js';
import type { DataKind } from '../../core/publishing/data-kind.js';
import { leaveSchedule } from '../../core/publishing/holds.js';
import { moveToTrash } from '../../core/publishing/single.js';
import { checkUnused } from '../../core/references/dependants.js';
import { pathKeyOf } from '../../core/site/paths.js';
import { NAMED_TYPES, type NamedType } from '../../core/templates/design.js';
import type { Work } from '../../core/work/work.js';
import type { ItemState } from './item-states.js';
import type { RollbackChoices } from './release.schemas.js';

/** Whether taking such an item off the site deletes it. */
export function goesToTrash(work: Work, type: ItemState['type']): boolean {
  return isDataType(type) && (work.kind(type) as DataKind<object>).entry.canBeUnpublished !== true;
}

/**
 * An item gives way if the rollback takes it off the site or, `withLater`, if it is not live. Nothing that a rollback
 * deletes may stay in a scheduled release, which would fail. Returns what is left to do once the rollback is live.
 */
export async function makeRoom(
  work: Work,
  items: readonly ItemState[],
  { overtake = false, withLater = false }: RollbackChoices,
): Promise<() => Promise<void>> {
  const leaving = items.filter(({ fromId }) => fromId === null);
  const returning = items.filter(({ trashed, fromId }) => trashed && fromId !== null);
  const drafts = await loadPageOutlines(
    work.db,
    returning.map(({ draftId }) => draftId),
  );
  const pages = await work.db.$queryRaw<(Named & { type: 'page' })[]>`
    SELECT 'page' AS type, p.id, r.path AS name FROM pages p JOIN page_revisions r ON r.id = draft_revision_id
    WHERE site_id = ${work.site.id}::uuid
      AND draft_path_key = ANY(${Array.from(drafts.values(), ({ path }) => pathKeyOf(path))}::text[])
      AND (p.id = ANY(${leaving.map(({ id }) => id)}::uuid[]) OR ${withLater} AND published_revision_id IS NULL)`;
  for (const page of pages) await moveToTrash(work, 'page', page);
  const scheduled = await work.db.releaseItem.findMany({
    where: { release: { siteId: work.site.id, status: 'scheduled' } },
  });
  const scheduledIds = new Set(scheduled.map(({ itemId }) => itemId));
  for (const item of [...pages, ...leaving.filter(({ type }) => goesToTrash(work, type))])
    if (scheduledIds.has(item.id)) await leaveSchedule(work, item, overtake);

  // The release must still find a layout, component or asset in the design, so until then it only gives up its name.
  const holders: (Named & { type: NamedType })[] = [];
  for (const type of NAMED_TYPES)
    for (const { name } of returning.filter((item) => item.type === type)) {
      const holder = lookUp(await itemsOf(work, type), name);
      if (!holder || !(holder.published ? leaving.some(({ id }) => id === holder.id) : withLater)) continue;
      holders.push({ type, id: holder.id, name: holder.name });
      await setName(work, type, holder.id, `${holder.name} (newer)`);
    }
  return async () => {
    for (const holder of holders) {
      // Those who name a component or an asset get the one that has come back. Pages hold a layout by its id.
      if (holder.type === 'layout')
        await checkUnused(work, { ...holder, name: `${holder.name} (newer)` }, 'any', 'deleted');
      await leaveSchedule(work, holder, overtake);
      await moveToTrash(work, holder.type, holder);
    }
  };
}
