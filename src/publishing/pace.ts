import { giveWay } from '../catalog/turns.js';

const SLICE_MS = 5;

/** Yields the items one by one, and every few milliseconds lets waiting requests be answered. */
export async function* paced<T>(items: Iterable<T>): AsyncGenerator<T> {
  let start = performance.now();
  for (const item of items) {
    yield item;
    if (performance.now() - start < SLICE_MS) continue;
    await giveWay(start);
    start = performance.now();
  }
}
