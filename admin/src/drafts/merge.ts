import { diff3Merge } from 'node-diff3';

/** What an editor changes, flat: each field is merged, and can conflict, on its own. A missing value is null. */
export type Fields = Readonly<Record<string, unknown>>;

export interface Conflict {
  readonly field: string;
  readonly base: unknown;
  readonly mine: unknown;
  readonly theirs: unknown;
}

/** Postgres does not keep the order of an object's keys. */
export function isSame(first: unknown, second: unknown): boolean {
  return canonical(first) === canonical(second);
}

function canonical(value: unknown): string {
  return JSON.stringify(value ?? null, (_, item: unknown) =>
    typeof item === 'object' && item !== null && !Array.isArray(item)
      ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1)))
      : item,
  );
}

/** Both changes, if they touch different lines of a text or different items of a list. */
export function mergeValue({ base, mine, theirs }: Omit<Conflict, 'field'>): { value: unknown } | undefined {
  if (isSame(theirs, base) || isSame(theirs, mine)) return { value: mine };
  if (isSame(mine, base)) return { value: theirs };
  const sides = [mine, base, theirs];
  if (sides.every((side) => typeof side === 'string')) {
    const lines = mergeRuns(sides.map((text) => text.split('\n')));
    return lines && { value: lines.join('\n') };
  }
  if (!sides.every((side): side is unknown[] => Array.isArray(side))) return undefined;
  const items = mergeRuns(sides.map((list) => list.map(canonical)));
  return items && { value: items.map((item): unknown => JSON.parse(item)) };
}

function mergeRuns([mine = [], base = [], theirs = []]: string[][]): string[] | undefined {
  const regions = diff3Merge(mine, base, theirs);
  return regions.some(({ conflict }) => conflict !== undefined)
    ? undefined
    : regions.flatMap(({ ok }) => ok ?? []);
}

/** Both sides' changes to a list. Where they clash, `settle` says what stands there. */
export function combine<Item>(
  { base, mine, theirs }: Record<'base' | 'mine' | 'theirs', readonly Item[]>,
  settle: (mine: Item[], theirs: Item[]) => Item[],
): Item[] {
  const parse = (run: string[] = []): Item[] => run.map((item) => JSON.parse(item) as Item);
  return diff3Merge(mine.map(canonical), base.map(canonical), theirs.map(canonical)).flatMap(
    ({ ok, conflict }) => (conflict === undefined ? parse(ok) : settle(parse(conflict.a), parse(conflict.b))),
  );
}
