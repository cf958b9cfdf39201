import { diffArrays } from 'diff';
import { groupBy, mapSome, type Some } from '../conversion/lists.js';
import type { PageNode } from './page-nodes.js';
import { type Cell, cut, type Span } from './spans.js';

const MOST_EDITS = 200;

type KeyOf = (node: PageNode) => string | number;

const byShape: KeyOf = ({ shape }) => shape;
const byName: KeyOf = ({ tag, name }) => `${tag} ${name}`;
const byTag: KeyOf = ({ tag, role }) => `${tag} ${role}`;
const bySubstance: KeyOf = (node) => (node.tag.startsWith('#') ? node.tag : node.shape);

/** Surest first. Each pass looks only between the matches of those before it. */
const PASSES = [bySubstance, byName, byShape, byTag, byShape];

/** Finds the nodes that every span has a version of, in order. */
export function align(spans: Some<Span>, pass = 0): Some<Cell>[] {
  const keyOf = PASSES[pass];
  if (!keyOf || spans.some(({ nodes }) => nodes.length === 0)) return [];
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
      mapSome(spans, ({ page, nodes }, row) => ({ page, node: nodes[positions[row] ?? 0] }) as Cell),
    ]);
  }
  alignUpTo(spans.map(({ nodes }) => nodes.length));
  return columns.flat();
}

/** Positions by span. A key counts only if every span has it equally often, which leaves no choice to make. */
function match(spans: Some<Span>, keyOf: KeyOf): number[][] {
  const index = ({ nodes }: Span): Map<string | number, [number, PageNode][]> =>
    // Text and comments repeat too often to be matched by anything but their words.
    groupBy(
      [...nodes.entries()].filter(([, { tag }]) => keyOf === byShape || !tag.startsWith('#')),
      ([, node]) => keyOf(node),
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
