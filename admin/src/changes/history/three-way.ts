import { diffArrays } from 'diff';
import { diff3Merge, type MergeRegion } from 'node-diff3';

/** node-diff3 takes minutes over a stylesheet's thousands of lines, many of which are alike. */
const MOST_FOR_DIFF3 = 500;
/** A side that differs by more than this is taken to have replaced everything. */
const MOST_EDITS = 2_000;

/** As `diff3Merge`. Long texts are first cut at the lines that neither side changed. */
export function mergeThreeWays(mine: string[], base: string[], theirs: string[]): MergeRegion<string>[] {
  if (Math.max(mine.length, base.length, theirs.length) <= MOST_FOR_DIFF3)
    return diff3Merge(mine, base, theirs);
  const [inMine, inTheirs] = [positionsIn(mine, base), positionsIn(theirs, base)];
  const regions: MergeRegion<string>[] = [];
  let [aIndex, oIndex, bIndex] = [0, 0, 0];
  for (let index = 0; index <= base.length; index++) {
    const [aEnd, bEnd] = [inMine.get(index), inTheirs.get(index)];
    if (aEnd === undefined || bEnd === undefined) continue;
    const [a, o, b] = [mine.slice(aIndex, aEnd), base.slice(oIndex, index), theirs.slice(bIndex, bEnd)];
    if (isSame(a, o) || isSame(a, b)) regions.push({ ok: b });
    else if (isSame(b, o)) regions.push({ ok: a });
    else regions.push({ conflict: { a, aIndex, o, oIndex, b, bIndex } });
    regions.push({ ok: base.slice(index, index + 1) });
    [aIndex, oIndex, bIndex] = [aEnd + 1, index + 1, bEnd + 1];
  }
  return regions;
}

/** Where the lines of `base` that `side` has kept stand in it. The end counts as a line. */
function positionsIn(side: string[], base: string[]): Map<number, number> {
  const positions = new Map([[base.length, side.length]]);
  let [from, to] = [0, 0];
  for (const { added, removed, count } of diffArrays(base, side, { maxEditLength: MOST_EDITS }) ?? []) {
    if (!added && !removed) for (let line = 0; line < count; line++) positions.set(from + line, to + line);
    if (!added) from += count;
    if (!removed) to += count;
  }
  return positions;
}

function isSame(first: readonly string[], second: readonly string[]): boolean {
  return first.length === second.length && first.every((line, index) => line === second[index]);
}
