/** Finds which item of an earlier list each item of a later one is a version of. */

export interface Version {
  readonly id?: string | undefined;
  /** JSON, without the id. */
  readonly value: unknown;
}

/** With more pairs of edited items than this, they are told apart by their places alone. */
const MOST_COMPARISONS = 2_500;
const COMPARED_CHARACTERS = 4_000;

/**
 * For each item, its place in `earlier`, or undefined if it is new. An id settles it. An item that no id accounts for
 * is taken for one that is equal, or else for one of its kind that has most of its words, or that stood in its place.
 */
export function pairUp(items: readonly Version[], earlier: readonly Version[]): (number | undefined)[] {
  const places = items.map((): number | undefined => undefined);
  const [open, free] = [new Map(items.entries()), new Map(earlier.entries())];
  const pair = (index: number, place: number | undefined): void => {
    if (place === undefined || !open.has(index) || !free.delete(place)) return;
    open.delete(index);
    places[index] = place;
  };
  const pairBy = (keyOf: (item: Version, index: number, count: number) => string | undefined): void => {
    const waiting = new Map<string | undefined, number[]>();
    for (const [place, item] of [...free].reverse()) {
      const key = keyOf(item, place, earlier.length);
      if (key !== undefined) (waiting.get(key) ?? waiting.set(key, []).get(key))?.push(place);
    }
    for (const [index, item] of open) pair(index, waiting.get(keyOf(item, index, items.length))?.pop());
  };

  pairBy(({ id }) => id);
  if (open.size === 0 || free.size === 0) return places;
  const texts = new Map([...open.values(), ...free.values()].map((item) => [item, canonical(item.value)]));
  const known = new Set(Array.from(free.values(), (item) => texts.get(item)));
  if ([...open.values()].some((item) => known.has(texts.get(item)))) {
    // Of several that are equal, one that has kept its distance from either end of the list comes first.
    pairBy((item, index) => `${index} ${texts.get(item) ?? ''}`);
    pairBy((item, index, count) => `${count - index} ${texts.get(item) ?? ''}`);
    pairBy((item) => texts.get(item));
  }

  if (open.size * free.size <= MOST_COMPARISONS) {
    const describe = ([at, item]: [number, Version]): { at: number; kind: string; words: Set<string> } => ({
      at,
      kind: kindOf(item.value),
      words: wordsIn(texts.get(item) ?? ''),
    });
    const olds = Array.from(free, describe);
    const candidates = Array.from(open, describe).flatMap(({ at, kind, words }) =>
      olds.flatMap((old) => (old.kind === kind ? { at, old, share: shareOf(words, old.words) } : [])),
    );
    for (const { at, old, share } of candidates.sort((a, b) => b.share - a.share))
      if (share > 0.5) pair(at, old.at);
  }
  let next = 0;
  for (const [index, item] of items.entries()) {
    const old = free.get(next);
    if (old !== undefined && kindOf(old.value) === kindOf(item.value)) pair(index, next);
    next = (places[index] ?? next - 1) + 1;
  }
  return places;
}

/** Blocks, and declared properties, are versions of each other only if they agree in these. */
export function kindOf(value: unknown): string {
  return isRecord(value) && 'type' in value ? canonical([value.type, value.name]) : '';
}

/** Without the keys and tags, which most items share. */
function wordsIn(json: string): Set<string> {
  const text = json.slice(0, COMPARED_CHARACTERS).replace(/"\w+":|<[^<>]*>|\\n/g, ' ');
  return new Set(text.match(/[\p{L}\p{M}\p{N}]+/gu));
}

function shareOf(one: ReadonlySet<string>, other: ReadonlySet<string>): number {
  return (2 * [...one].filter((word) => other.has(word)).length) / (one.size + other.size || 1);
}

/** A text by which to compare JSON, in which the order of keys makes no difference. */
export function canonical(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonical).join()}]`;
  if (!isRecord(value)) return value === undefined ? '' : JSON.stringify(value);
  const keys = Object.keys(value)
    .filter((key) => value[key] !== undefined)
    .sort();
  return `{${keys.map((key) => `${JSON.stringify(key)}:${canonical(value[key])}`).join()}}`;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
