import pLimit from 'p-limit';

/** Maps with at most `atOnce` under way, and starts no more after one has failed. */
export function inParallel<Item, Result>(
  items: Iterable<Item>,
  atOnce: number,
  use: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const limit = pLimit(atOnce);
  return limit.map(items, use).finally(() => {
    limit.clearQueue();
  });
}
