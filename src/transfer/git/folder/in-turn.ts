import pLimit from 'p-limit';
import type { Progress } from './server.js';

const CALLS_AT_ONCE = 4;

/** Maps with a few calls under way at once, and starts no more after one has failed. */
export async function mapInTurn<Item, Result>(
  items: readonly Item[],
  progress: Progress,
  use: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const limit = pLimit(CALLS_AT_ONCE);
  let done = 0;
  try {
    return await limit.map(items, async (item) => {
      const result = await use(item);
      progress('Files read', ++done, items.length);
      return result;
    });
  } finally {
    limit.clearQueue();
  }
}
