/** Sharing the one thread that answers visitors with work that cannot be moved off it. */
import { setTimeout as delay, setImmediate as nextTurn } from 'node:timers/promises';

/** After a longer stretch, one turn of the event loop is too little: a visit that reads Postgres needs several. */
const LONG_STRETCH_MS = 20;
const LONGEST_REST_MS = 50;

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
