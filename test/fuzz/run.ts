import { createHash } from 'node:crypto';
import fc from 'fast-check';

/** `FUZZ_SEED=7 FUZZ_ROUNDS=20 npm test -- test/fuzz` tries other inputs, and twenty times as many. */
export const SEED = Number(process.env.FUZZ_SEED ?? 1);
export const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 1);
export const PATIENCE_MS = 180_000 * ROUNDS;

/** Options for fast-check. */
export const runs = (perRound) => ({ seed: SEED, numRuns: perRound * ROUNDS });

/** So many of the items on average. What one `topic` gets does not change when another topic comes or goes. */
export function pick(items, perRound, topic) {
  const seed = createHash('sha1').update(`${SEED} ${topic}`).digest().readInt32BE();
  const length = Math.min(items.length, Math.floor(perRound * ROUNDS + (seed >>> 0) / 2 ** 32));
  if (length === 0) return [];
  const subsets = fc.shuffledSubarray(items, { minLength: length, maxLength: length });
  return fc.sample(subsets, { seed, numRuns: 1, unbiased: true })[0];
}

/** A run with a seed of its own says how much it did. */
export function tell(figures) {
  if (process.env.FUZZ_SEED !== undefined) process.stdout.write(`${JSON.stringify(figures)}\n`);
}
