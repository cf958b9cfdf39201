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
  const fates = new Map(items.map(({ id, fromId }) => [id, fromId === null]));
  const givesWay = (id: string, isLive: boolean): boolean => fates.get(id) ?? (withLater && !isLive);
  const drafts = await loadPageOutlines(
    work.db,
    returning.map(({ draftId }) => draftId),
  );
  const keys = Array.from(drafts.values(), ({ path }) => pathKeyOf(path));
  const inPlace = await work.db.page.findMany({
    where: { siteId: work.site.id, draftPathKey: { in: keys } },
    include: { draft: { select: { path: true } } },
  });
  const pages = inPlace
    .filter(({ id, livePathKey }) => givesWay(id, livePathKey !== null))
    .map(({ id, draft }) => ({ type: 'page' as const, id, name: draft?.path ?? '' }));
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
      if (!holder || !givesWay(holder.id, holder.published !== undefined)) continue;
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
