import { setImmediate as nextTurn } from 'node:timers/promises';

const SLICE_MS = 5;

/** Yields the items one by one, and every few milliseconds lets waiting requests be answered. */
export async function* paced<T>(items: Iterable<T>): AsyncGenerator<T> {
  let sliceEnd = performance.now() + SLICE_MS;
  for (const item of items) {
    yield item;
    if (performance.now() < sliceEnd) continue;
    await nextTurn();
    sliceEnd = performance.now() + SLICE_MS;
  }
}
