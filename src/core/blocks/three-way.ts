import { diffArrays } from 'diff';

/** A side that differs by more than this is taken to have replaced everything. */
export const MOST_EDITS = 5_000;

export interface Sides<Value> {
  readonly ours: Value;
  readonly base: Value;
  readonly theirs: Value;
}

/** One side's replacement of the base's parts from `start` up to `end`. */
interface Edit {
  readonly side: 'ours' | 'theirs';
  readonly start: number;
  end: number;
  parts: readonly string[];
}

/** Whether two edits that touch without overlapping belong to one stretch, given which of them only insert. */
export type TouchRule = (inserts: Record<Edit['side'], boolean>) => boolean;

/** Makes both sides' edits to a list. `settle` gets each stretch that they have changed in different ways. */
export function mergeRuns(
  { ours, base, theirs }: Sides<string[]>,
  joinsOnTouch: TouchRule,
  settle: (stretch: Sides<string[]>) => string[],
): string[] {
  const runs: string[][] = [];
  let copied = 0;
  for (const group of groupsOf(
    [...editsOf('ours', base, ours), ...editsOf('theirs', base, theirs)],
    joinsOnTouch,
  )) {
    const old = base.slice(group.start, group.end);
    const stretch = { ours: applied('ours', base, group), base: old, theirs: applied('theirs', base, group) };
    const texts = mapSides(stretch, (run) => run.join(''));
    runs.push(base.slice(copied, group.start));
    if (texts.theirs === texts.base || texts.theirs === texts.ours) runs.push(stretch.ours);
    else runs.push(texts.ours === texts.base ? stretch.theirs : settle(stretch));
    copied = group.end;
  }
  return [...runs, base.slice(copied)].flat();
}

export function mapSides<From, To>(
  { ours, base, theirs }: Sides<From>,
  change: (side: From) => To,
): Sides<To> {
  return { ours: change(ours), base: change(base), theirs: change(theirs) };
}

/** How many parts must be added and removed to turn one list into the other. Infinite past `MOST_EDITS`. */
export function distanceBetween(one: string[], other: string[]): number {
  const changes = diffArrays(one, other, { maxEditLength: MOST_EDITS });
  return (
    changes?.reduce((sum, { added, removed, count }) => (added || removed ? sum + count : sum), 0) ?? Infinity
  );
}

interface Group {
  readonly start: number;
  end: number;
  readonly edits: Edit[];
}

function groupsOf(edits: readonly Edit[], joinsOnTouch: TouchRule): Group[] {
  const groups: Group[] = [];
  const touches = (edit: Edit, other: Edit): boolean => {
    const [ours, theirs] = edit.side === 'ours' ? [edit, other] : [other, edit];
    const inserts = { ours: ours.start === ours.end, theirs: theirs.start === theirs.end };
    return other.end === edit.start && joinsOnTouch(inserts);
  };
  for (const edit of edits.toSorted((one, other) => one.start - other.start || one.end - other.end)) {
    const last = groups.at(-1);
    if (last !== undefined && (edit.start < last.end || last.edits.some((other) => touches(edit, other)))) {
      last.end = Math.max(last.end, edit.end);
      last.edits.push(edit);
    } else {
      groups.push({ start: edit.start, end: edit.end, edits: [edit] });
    }
  }
  return groups;
}

/** What one side has in place of the parts that the group spans. */
function applied(side: Edit['side'], base: readonly string[], { start, end, edits }: Group): string[] {
  const runs: (readonly string[])[] = [];
  let copied = start;
  for (const edit of edits.filter((one) => one.side === side)) {
    runs.push(base.slice(copied, edit.start), edit.parts);
    copied = edit.end;
  }
  return [...runs, base.slice(copied, end)].flat();
}

function editsOf(side: Edit['side'], base: string[], parts: string[]): Edit[] {
  const changes = diffArrays(base, parts, { maxEditLength: MOST_EDITS });
  if (changes === undefined) return [{ side, start: 0, end: base.length, parts }];
  const edits: Edit[] = [];
  let position = 0;
  for (const { added, removed, count, value } of changes) {
    const start = position;
    if (!added) position += count;
    if (!added && !removed) continue;
    const last = edits.at(-1);
    if (last?.end === start) Object.assign(last, { end: position, parts: added ? value : last.parts });
    else edits.push({ side, start, end: position, parts: added ? value : [] });
  }
  return edits;
}
