/** Content is inherited between placeholders of one lineage. A name decides it once, and no rename changes it. */
import { foldCase } from '../../engine/index.js';
import { compileAhead } from '../templates/compile-ahead.js';
import type { Library, LibraryLayout } from '../templates/library.js';
import { suggestRenames } from '../templates/rename-suggestions.js';
import type { Work } from '../work/work.js';
import type { Step } from './steps.js';

/**
 * A placeholder that goes live in the place of a dropped one, as after a push, inherits as that one did. So do its
 * namesakes in other layouts, if none of them has been live.
 */
export async function passOnLineages(work: Work, steps: readonly Step[], before: Library): Promise<void> {
  const { live } = await work.design();
  const pairs: Succession[] = [];
  for (const { id, moves = {} } of steps) {
    const [old, layout] = [before.layouts.get(id), live.layouts.get(id)];
    if (old === undefined || layout === undefined) continue;
    const moved = Object.entries(moves).filter(([, to]) => old.placeholderById(to) === undefined);
    pairs.push(
      ...moved.map(([from, to]) => ({ from, to, isMoved: true })),
      ...(await renamedHeirs(old, layout, before)),
    );
  }
  if (pairs.length === 0) return;

  const rows = await work.db.placeholder.findMany({ where: { layout: { siteId: work.site.id } } });
  const lineages = new Map(rows.map(({ id, lineage }) => [id, lineage]));
  const established = new Set(
    [...before.layouts.values()].flatMap(({ placeholders }) =>
      placeholders.map(({ id }) => lineages.get(id)),
    ),
  );
  // Of several that lead to one placeholder, the first move is stored last, and so counts.
  for (const { from, to, isMoved } of pairs
    .reverse()
    .sort((one, other) => Number(one.isMoved) - Number(other.isMoved))) {
    const isNew = !established.has(lineages.get(to));
    // Without a move, a name that is live elsewhere is a choice to inherit from there.
    if (!isNew && !isMoved) continue;
    const ids = isNew ? rows.filter(({ lineage }) => lineage === lineages.get(to)).map(({ id }) => id) : [];
    const ownIds = pairs.flatMap((pair) => (pair.to === to ? [] : pair.to));
    await work.db.placeholder.updateMany({
      where: { id: { in: [to, ...ids.filter((id) => !ownIds.includes(id))] } },
      data: { lineage: lineages.get(from) },
    });
  }
}

interface Succession {
  readonly from: string;
  readonly to: string;
  readonly isMoved: boolean;
}

/** Where pages only inherit through a placeholder, nobody is asked for a `move` when its name is edited in the source. */
async function renamedHeirs(
  old: LibraryLayout,
  layout: LibraryLayout,
  before: Library,
): Promise<Succession[]> {
  const renames = suggestRenames(old.revision, layout.revision);
  if (renames.length > 0) await compileAhead(before, [old.id]);
  const inheritingId = (holder: LibraryLayout, name: string): string | undefined =>
    holder.compiled().inheriting.some(({ key }) => key === foldCase(name))
      ? holder.placeholders.find(({ key }) => key === foldCase(name))?.id
      : undefined;
  return renames.flatMap((names) => {
    const [from, to] = [inheritingId(old, names.from), inheritingId(layout, names.to)];
    return from === undefined || to === undefined ? [] : { from, to, isMoved: false };
  });
}

/** The placeholders of a copy inherit as the original's do. */
export async function copyLineages(work: Work, originalId: string, copyId: string): Promise<void> {
  await work.db.$executeRaw`
    UPDATE placeholders copy SET lineage = original.lineage FROM placeholders original
    WHERE copy.layout_id = ${copyId}::uuid AND original.layout_id = ${originalId}::uuid AND original.key = copy.key`;
}
