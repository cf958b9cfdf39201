/** Content is inherited between placeholders of one lineage. A name decides it once, and no rename changes it. */
import { compileAhead } from '../catalog/compile-ahead.js';
import type { Library, LibraryLayout } from '../catalog/library.js';
import { suggestRenames } from '../catalog/rename-suggestions.js';
import type { Work } from '../editing/work.js';
import { foldCase } from '../engine/index.js';
import type { Step } from './steps.js';

/** A placeholder that goes live in the place of a dropped one, as after a push, inherits as that one did. */
export async function passOnLineages(work: Work, steps: readonly Step[], before: Library): Promise<void> {
  const { live } = await work.catalog();
  for (const { id, moves = {} } of steps) {
    const [old, layout] = [before.layouts.get(id), live.layouts.get(id)];
    if (old === undefined || layout === undefined) continue;
    const heirs = Object.entries(moves).filter(([, to]) => old.placeholderById(to) === undefined);
    for (const [from, to] of [...(await renamedHeirs(old, layout, before)), ...heirs.reverse()]) {
      await work.db.$executeRaw`
        UPDATE placeholders SET lineage = (SELECT lineage FROM placeholders WHERE id = ${from}::uuid) WHERE id = ${to}::uuid`;
    }
  }
}

/**
 * Pages may only inherit through a placeholder, and then no `move` is asked for when its name is changed in the source.
 * A new name that is live in another layout is a choice to inherit from that one.
 */
async function renamedHeirs(
  old: LibraryLayout,
  layout: LibraryLayout,
  before: Library,
): Promise<[string, string][]> {
  const renames = suggestRenames(old.revision, layout.revision);
  if (renames.length === 0) return [];
  await compileAhead(before, [old.id]);
  const liveKeys = new Set(
    [...before.layouts.values()].flatMap(({ placeholders }) => placeholders.map(({ key }) => key)),
  );
  const inheritingId = (holder: LibraryLayout, name: string): string | undefined =>
    holder.compiled().inheriting.some(({ key }) => key === foldCase(name))
      ? holder.placeholders.find(({ key }) => key === foldCase(name))?.id
      : undefined;
  return renames.flatMap(({ from, to }): [string, string][] => {
    const [fromId, toId] = [inheritingId(old, from), inheritingId(layout, to)];
    return fromId === undefined || toId === undefined || liveKeys.has(foldCase(to)) ? [] : [[fromId, toId]];
  });
}

/** The placeholders of a copy inherit as the original's do. */
export async function copyLineages(work: Work, originalId: string, copyId: string): Promise<void> {
  await work.db.$executeRaw`
    UPDATE placeholders copy SET lineage = original.lineage FROM placeholders original
    WHERE copy.layout_id = ${copyId}::uuid AND original.layout_id = ${originalId}::uuid AND original.key = copy.key`;
}
