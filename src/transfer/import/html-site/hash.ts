const HIGH = 2 ** 32;

/** Folds text into a 53-bit hash. A cryptographic one, taken for every node, would cost more than parsing. */
export function hashText(text: string, seed = 0): number {
  let low = (seed >>> 0) ^ 0x9e3779b9;
  let high = (seed / HIGH) ^ 0x7f4a7c15;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    low = Math.imul(low ^ code, 0x85ebca6b);
    high = Math.imul(high ^ code, 0xc2b2ae35) + (low >>> 13);
    low ^= high >>> 15;
  }
  return finish(low, high);
}

/** Folds one hash into another; order matters. */
export function hashNext(seed: number, next: number): number {
  const low = Math.imul(seed >>> 0, 0x85ebca6b) + (next >>> 0) + 1;
  return finish(low, Math.imul(seed / HIGH, 0xc2b2ae35) + ((next / HIGH) | 0));
}

function finish(low: number, high: number): number {
  const first = scramble(low ^ scramble(high));
  return (scramble(high ^ first) >>> 11) * HIGH + (first >>> 0);
}

function scramble(bits: number): number {
  const once = Math.imul(bits ^ (bits >>> 16), 0x7feb352d);
  const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return twice ^ (twice >>> 16);
}
