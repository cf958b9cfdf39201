/** Sharing the one thread that answers visitors with work that cannot be moved off it. */
import { setTimeout as delay, setImmediate as nextTurn } from 'node:timers/promises';

/** After a longer stretch, one turn of the event loop is too little: a visit that reads Postgres needs several. */
const LONG_STRETCH_MS = 20;
const LONGEST_REST_MS = 50;
const SLICE_MS = 5;

let lastTurn = Promise.resolve();

/** Lets waiting requests be answered, after work that began at `start` by `performance.now()`. */
export async function giveWay(start: number): Promise<void> {
  await nextTurn();
  const stretch = performance.now() - start;
  if (stretch > LONG_STRETCH_MS) await delay(Math.min(stretch / 2, LONGEST_REST_MS));
}

/** For costly work that many may ask for at once. Visitors are answered between any two who have awaited this. */
export function takeTurn(): Promise<void> {
  const turn = lastTurn.then(() => nextTurn());
  lastTurn = turn.then(() => giveWay(performance.now()));
  return turn;
}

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
