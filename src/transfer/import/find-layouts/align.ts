import { diffArrays } from 'diff';
import { groupBy, mapSome, type Some } from './lists.js';
import type { Block } from './outline.js';
import { type Cell, cut, type Span } from './spans.js';

const MOST_EDITS = 200;

type KeyOf = (block: Block) => string | number;

const byShape: KeyOf = ({ shape }) => shape;
const byName: KeyOf = ({ tag, name }) => `${tag} ${name}`;
const byTag: KeyOf = ({ tag, role }) => `${tag} ${role}`;
const bySubstance: KeyOf = (block) => (block.tag.startsWith('#') ? block.tag : block.shape);

/** Surest first. Each pass looks only between the matches of those before it. */
const PASSES = [bySubstance, byName, byShape, byTag, byShape];

/** Finds the blocks that every span has a version of, in order. */
export function align(spans: Some<Span>, pass = 0): Some<Cell>[] {
  const keyOf = PASSES[pass];
  if (!keyOf || spans.some(({ blocks }) => blocks.length === 0)) return [];
  const columns: Some<Cell>[][] = [];
  let from = spans.map(() => 0);
  const alignUpTo = (to: readonly number[]): void => {
    if (to.every((end, row) => end > (from[row] ?? 0))) {
      const between = mapSome(spans, (span, row) => cut(span, from[row] ?? 0, to[row] ?? 0));
      columns.push(align(between, pass + 1));
    }
    from = to.map((end) => end + 1);
  };
  for (const positions of match(spans, keyOf)) {
    alignUpTo(positions);
    columns.push([
      mapSome(spans, ({ page, blocks }, row) => ({ page, block: blocks[positions[row] ?? 0] }) as Cell),
    ]);
  }
  alignUpTo(spans.map(({ blocks }) => blocks.length));
  return columns.flat();
}

/** Positions by span. A key counts only if every span has it equally often, which leaves no choice to make. */
function match(spans: Some<Span>, keyOf: KeyOf): number[][] {
  const index = ({ blocks }: Span): Map<string | number, [number, Block][]> =>
    // Text and comments repeat too often to be matched by anything but their words.
    groupBy(
      [...blocks.entries()].filter(([, { tag }]) => keyOf === byShape || !tag.startsWith('#')),
      ([, block]) => keyOf(block),
    );
  let matches = [...index(spans[0])]
    .flatMap(([key, all]) => all.map(([at], nth) => ({ key, nth, count: all.length, at, positions: [at] })))
    .sort((a, b) => a.at - b.at);
  for (const span of spans.slice(1)) {
    if (matches.length === 0) break;
    const found = index(span);
    matches = matches.filter(({ key, count }) => found.get(key)?.length === count);
    for (const each of matches) {
      each.at = found.get(each.key)?.[each.nth]?.[0] ?? 0;
      each.positions.push(each.at);
    }
    const here = matches.toSorted((a, b) => a.at - b.at);
    if (here.every((each, place) => each === matches[place])) continue;
    const changes = diffArrays(matches, here, { maxEditLength: MOST_EDITS }) ?? [];
    matches = changes.flatMap(({ added, removed, value }) => (added || removed ? [] : value));
  }
  return matches.map(({ positions }) => positions);
}
