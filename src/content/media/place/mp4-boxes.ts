/** The boxes of MP4, MOV, M4A and 3GP, and where in the file a track's samples are. */
import { damaged, type Patchable, type Range } from './patchable.js';

/** `start` and `end` are those of its content. */
export interface Box extends Range {
  readonly type: string;
  readonly at: number;
}

/** Undefined unless a whole box stands there. */
export function boxAt(file: Patchable, at: number, limit: number): Box | undefined {
  if (at + 8 > limit) return undefined;
  const head = file.read(at, 8);
  const [size, type] = [head.readUInt32BE(0), head.toString('latin1', 4)];
  const start = at + (size === 1 ? 16 : 8);
  if (start > limit) return undefined;
  const end = size === 0 ? limit : at + (size === 1 ? file.number(at + 8, 8) : size);
  return end < start || end > limit ? undefined : { type, at, start, end };
}

/** QuickTime may close a list with four zeros, which are too few for a box. */
export function* boxesIn(file: Patchable, { start, end }: Range): Generator<Box> {
  for (let at = start; at + 8 <= end;) {
    const box = boxAt(file, at, end);
    if (box === undefined) throw damaged('a box does not fit', at);
    yield box;
    at = box.end;
  }
}

/** The first box of each type, each within the one before. */
export function findBox(file: Patchable, parent: Range, ...[type, ...deeper]: string[]): Box | undefined {
  for (const box of boxesIn(file, parent))
    if (box.type === type) return deeper.length === 0 ? box : findBox(file, box, ...deeper);
  return undefined;
}

/** Players pass over a `free` box. */
export function blankBox(file: Patchable, box: Box): void {
  file.fill(box);
  file.write(box.at + 4, 'free');
}

/** Where each run of a track's samples starts. */
export function* chunksOf(file: Patchable, table: Range): Generator<number> {
  const box = findBox(file, table, 'stco') ?? findBox(file, table, 'co64');
  if (box === undefined) return;
  const [offsets, width] = [file.part(box), box.type === 'stco' ? 4 : 8];
  for (let index = 0, count = offsets.number(4, 4); index < count; index++)
    yield offsets.number(8 + width * index, width);
}

/** `table` is the track's `stbl`. */
export function* samplesOf(file: Patchable, table: Range): Generator<Range> {
  const [runBox, sizeBox] = [findBox(file, table, 'stsc'), findBox(file, table, 'stsz')];
  let [chunk, run, sample, perChunk] = [0, 0, 0, 0];
  for (let start of chunksOf(file, table)) {
    if (runBox === undefined || sizeBox === undefined)
      throw damaged('a track does not list its samples', table.start);
    const [runs, sizes] = [file.part(runBox), file.part(sizeBox)];
    chunk++;
    while (run < runs.number(4, 4) && runs.number(8 + 12 * run, 4) <= chunk)
      perChunk = runs.number(12 + 12 * run++, 4);
    for (const last = Math.min(sample + perChunk, sizes.number(8, 4)); sample < last; sample++) {
      const end = start + (sizes.number(4, 4) || sizes.number(12 + 4 * sample, 4));
      yield { start, end };
      start = end;
    }
  }
}

/** The samples of a `moof`, with their tracks' ids. `usualSizes` is by track id. */
export function* samplesOfFragment(
  file: Patchable,
  fragment: Box,
  usualSizes: ReadonlyMap<number, number>,
): Generator<[number, Range]> {
  let next = fragment.at;
  for (const part of boxesIn(file, fragment)) {
    const headBox = part.type === 'traf' ? findBox(file, part, 'tfhd') : undefined;
    if (headBox === undefined) continue;
    const head = file.part(headBox);
    const [flags, track] = [head.number(1, 3), head.number(4, 4)];
    const base = flags & 0x1 ? head.number(8, 8) : flags & 0x20000 ? fragment.at : next;
    const sizeAt = 8 + (flags & 0x1 ? 8 : 0) + fieldBytes(flags, 0x2, 0x8);
    const usualSize = flags & 0x10 ? head.number(sizeAt, 4) : (usualSizes.get(track) ?? 0);
    next = base;
    for (const box of boxesIn(file, part)) {
      if (box.type !== 'trun') continue;
      const run = file.part(box);
      const fields = run.number(1, 3);
      if (fields & 0x1) next = base + run.read(8, 4).readInt32BE();
      const first = 8 + fieldBytes(fields, 0x1, 0x4, 0x100);
      const width = fieldBytes(fields, 0x100, 0x200, 0x400, 0x800);
      // Reading the count each time charges for a run that has no table.
      for (let index = 0; index < run.number(4, 4); index++) {
        const start = next;
        next += fields & 0x200 ? run.number(first + width * index, 4) : usualSize;
        yield [track, { start, end: next }];
      }
    }
  }
}

/** Each of these flags stands for a field of four bytes. */
function fieldBytes(flags: number, ...wanted: number[]): number {
  return 4 * wanted.filter((flag) => flags & flag).length;
}
