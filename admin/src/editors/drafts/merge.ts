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
  const items = mergeRuns(
    sides.map((list) => list.map(canonical)),
    mergeRichText,
  );
  return items && { value: items.map((item): unknown => JSON.parse(item)) };
}

type Runs = Record<'a' | 'o' | 'b', string[]>;

/** `settle` gets a second try at the runs that both sides changed. */
function mergeRuns(
  [mine = [], base = [], theirs = []]: string[][],
  settle?: (runs: Runs) => string[] | undefined,
): string[] | undefined {
  const runs = diff3Merge(mine, base, theirs).map(({ ok, conflict }) =>
    conflict === undefined ? ok : settle?.(conflict),
  );
  return runs.every((run) => run !== undefined) ? runs.flat() : undefined;
}

/** One rich-text block that both changed, in paragraphs apart from each other. */
function mergeRichText({ a, o, b }: Runs): string[] | undefined {
  const blocks = [a, o, b].map((run) =>
    run.length === 1 ? (JSON.parse(run.join('')) as { id?: string; html?: unknown } | null) : null,
  );
  const texts = blocks.map((block) => (block?.id === blocks[0]?.id ? block?.html : undefined));
  if (!texts.every((text) => typeof text === 'string')) return undefined;
  const merged = mergeRuns(texts.map((html) => html.split(/(?<=<\/(?:p|h[1-6]|li|tr|pre)>)/)));
  return merged && [canonical({ ...blocks[0], html: merged.join('') })];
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
