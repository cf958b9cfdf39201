import { SECONDS } from './limits.js';

/** The seconds to wait after a failed try. Jitter keeps deliveries that failed together from returning together. */
export function secondsUntilRetry(attempts: number, retryAfter = ''): number {
  const backoff = Math.min(SECONDS.firstRetry * 2 ** (attempts - 1), SECONDS.longestBackoff);
  const asked = /^\d+$/.test(retryAfter) ? Number(retryAfter) : (Date.parse(retryAfter) - Date.now()) / 1_000;
  return Math.max(backoff * (0.75 + Math.random() / 2), Math.min(asked || 0, SECONDS.retrying));
}
