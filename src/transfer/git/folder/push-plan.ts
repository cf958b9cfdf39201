import { foldCase } from '../../../engine/index.js';
import { itemKey, type Named } from '../server/content.js';
import type { Change } from '../server/push.schemas.js';
import type { Conflict, FileProblem } from './errors.js';
import { pathOf } from './file-names.js';
import { type Folder, markersIn } from './folder.js';
import { NONE, type Pair } from './pair.js';

/** From placeholder to placeholder, in the named layout or else in any that drops the first. */
export interface PlaceholderMove {
  readonly layout?: string | undefined;
  readonly from: string;
  readonly to: string;
}

export interface PlannedChange {
  readonly pair: Pair;
  readonly action: 'add' | 'update' | 'delete' | 'rename';
  /** For a rename: the pair of the old name. */
  readonly former?: Pair;
}

export interface PushPlan {
  readonly changes: readonly PlannedChange[];
  readonly conflicts: readonly Conflict[];
  readonly problems: readonly FileProblem[];
}

/** What it takes to make the live site as the folder has it, and what stands in the way. */
export function planPush(folder: Folder, pairs: readonly Pair[]): PushPlan {
  const changes: PlannedChange[] = [];
  const conflicts: Conflict[] = [];
  const problems = [...folder.problems];
  for (const pair of pairs) {
    const { file, local, live, draft, commitConflict } = pair;
    const dropsDraft = live === NONE && file === undefined && draft !== undefined && pair.hasSeenDraft;
    if ((local === live && !dropsDraft) || pair.isUntracked || pair.isBehind) continue;
    const markers = file && markersIn(file);
    if (markers !== undefined) problems.push(markers);
    else if (!pair.mayReplaceLive) conflicts.push(pair.liveConflict);
    else if (commitConflict !== undefined) conflicts.push(commitConflict);
    else if (!pair.mayReplaceDraft) conflicts.push(pair.draftConflict);
    else changes.push({ pair, action: file === undefined ? 'delete' : live === NONE ? 'add' : 'update' });
  }
  const planned = withRenames(changes, folder);
  return { changes: planned, conflicts, problems: [...problems, ...orphans(planned, pairs)] };
}

/**
 * Pages hold on to a layout by its id, so a renamed file must rename it. Anything else is known only by its name,
 * and deleting the old while adding the new comes to the same.
 */
function withRenames(changes: readonly PlannedChange[], { manifest }: Folder): PlannedChange[] {
  const layouts = changes.filter(({ pair }) => pair.type === 'layout');
  const gone = layouts.filter(({ action }) => action === 'delete').map(({ pair }) => pair);
  const added = layouts.filter(({ pair }) => !pair.remote?.item).map(({ pair }) => pair);
  const formers = new Map<Pair, Pair>();
  const link = (old: Pair | undefined, next: Pair | undefined): void => {
    if (old && next && !formers.has(next) && ![...formers.values()].includes(old)) formers.set(next, old);
  };
  const named = (among: Pair[], name: string): Pair | undefined => among.find((pair) => isNamed(pair, name));
  for (const [from, to] of Object.entries(manifest.renames)) link(named(gone, from), named(added, to));
  for (const old of gone) {
    const alike = added.filter(({ local }) => local === old.live);
    if (alike.length === 1 && gone.filter(({ live }) => live === old.live).length === 1) link(old, alike[0]);
  }
  const renamed = new Set(formers.values());
  return changes.flatMap((change) => {
    const former = formers.get(change.pair);
    if (former !== undefined) return { pair: change.pair, action: 'rename', former };
    return renamed.has(change.pair) ? [] : change;
  });
}

/** A layout whose file still names a parent that is going. */
function orphans(changes: readonly PlannedChange[], pairs: readonly Pair[]): FileProblem[] {
  const fates = new Map(
    changes.flatMap(({ pair, action, former }) => {
      if (former !== undefined) return [[itemKey(former), `is renamed to "${pair.name}"`]];
      return action === 'delete' ? [[itemKey(pair), 'has no file any more']] : [];
    }),
  );
  return pairs.flatMap(({ file }) => {
    const name = file?.content.parent ?? '';
    const fate = fates.get(itemKey({ type: 'layout', name }));
    if (file === undefined || fate === undefined) return [];
    const message = `The layout "${name}" ${fate}.`;
    return { file: file.path, ...file.locate('parent'), code: 'master-not-found', message };
  });
}

export function toRequest({ pair, former }: PlannedChange, moves: readonly PlaceholderMove[] = []): Change {
  const { type, name, file } = pair;
  const own = moves.filter(({ layout }) => layout === undefined || isNamed(pair, layout));
  const move = type === 'layout' ? Object.fromEntries(own.map(({ from, to }) => [from, to])) : undefined;
  const item = (former ?? pair).remote?.item ?? undefined;
  return { type, name, item, content: file?.content ?? null, move };
}

export function bytesIn({ disk, files }: Folder): (item: Named) => Promise<Buffer | undefined> {
  return (item) => disk.bytes(files.get(itemKey(item))?.path ?? pathOf(item));
}

function isNamed(pair: Pair, name: string): boolean {
  return foldCase(pair.name) === foldCase(name);
}
