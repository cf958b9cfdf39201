import assert from 'node:assert/strict';
import { median, percentile } from '../support.js';
import { load } from './load.js';

/** Two processes of the same program can differ by a tenth for as long as they live, so each set starts new ones. */
const SETS = 5;
const ROUNDS_PER_SET = 12;
const SECONDS = 0.25;
const WARM_UP_SECONDS = 2;

/**
 * `start` gives cases by name, each a server and what to ask it. They are loaded in turn, round after round, and
 * shown to `finish` before they are stopped. Returns each case's requests a second, by round.
 */
export async function alternate(start, finish) {
  const rates = {};
  for (let set = 0; set < SETS; set++) {
    const cases = await start();
    for (let round = 0; round <= ROUNDS_PER_SET; round++) {
      for (const [name, { server, ...asked }] of Object.entries(cases)) {
        const seconds = round === 0 ? WARM_UP_SECONDS : SECONDS;
        const { failed, perSecond } = await load({ origin: server.origin, seconds, ...asked });
        assert.equal(failed, 0, `${name} gave ${failed} wrong answers.`);
        if (round > 0) (rates[name] ??= []).push(perSecond);
      }
    }
    await finish(cases);
    await Promise.all(Object.values(cases).map(({ server }) => server.close()));
  }
  return rates;
}

/** Each round is held against the same round of the other, so that a slow spell of the machine counts for both. */
export function ratioOf(rates, base) {
  const ratios = rates.map((rate, round) => rate / base[round]);
  return { ratio: median(ratios), low: percentile(ratios, 0.25), high: percentile(ratios, 0.75) };
}
