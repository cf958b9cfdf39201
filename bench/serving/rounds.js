import assert from 'node:assert/strict';
import { median, percentile } from '../support.js';
import { load } from './load.js';

const ROUNDS = 31;
const SECONDS = 0.5;
const WARM_UP_SECONDS = 3;

/** Loads each case in turn, round after round, forwards and backwards. Returns each one's requests a second, by round. */
export async function alternate(cases) {
  const names = Object.keys(cases);
  const rates = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round <= ROUNDS; round++) {
    for (const name of round % 2 === 0 ? names : names.toReversed()) {
      const { failed, perSecond } = await load({
        ...cases[name],
        seconds: round === 0 ? WARM_UP_SECONDS : SECONDS,
      });
      assert.equal(failed, 0, `${name} gave ${failed} wrong answers.`);
      if (round > 0) rates[name].push(perSecond);
    }
  }
  return rates;
}

/** Each round is held against the same round of the other, so that a slow spell of the machine counts for both. */
export function ratioOf(rates, base) {
  const ratios = rates.map((rate, round) => rate / base[round]);
  return { ratio: median(ratios), low: percentile(ratios, 0.25), high: percentile(ratios, 0.75) };
}
