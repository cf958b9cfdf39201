export type Some<T> = readonly [T, ...T[]];

export function isSome<T>(items: readonly T[]): items is Some<T> {
  return items.length > 0;
}

export function mapSome<T, U>(items: Some<T>, change: (item: T, index: number) => U): Some<U> {
  return items.map(change) as unknown as Some<U>;
}

export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, [T, ...T[]]> {
  const groups = new Map<Key, [T, ...T[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** What the map has for the key. If it has nothing yet, that is made and entered. */
export function getOrSet<Key, Value>(map: Map<Key, Value>, key: Key, make: () => NoInfer<Value>): Value {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as Value;
}

/** The largest set of items with one key; of equals, the first. */
export function commonest<T>(items: Some<T>, keyOf: (item: T) => unknown): Some<T> {
  return [...groupBy(items, keyOf).values()].reduce((best, next) =>
    next.length > best.length ? next : best,
  );
}

export function sum<T>(items: readonly T[], valueOf: (item: T) => number): number {
  return items.reduce((total, item) => total + valueOf(item), 0);
}

/** The index of the first item that starts at or after an offset, in a list sorted by start. */
export function firstFrom(items: readonly { readonly start: number }[], offset: number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((items[middle]?.start ?? offset) < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
