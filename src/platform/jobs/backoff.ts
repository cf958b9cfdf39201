const FIRST_RETRY_SECONDS = 5;
const LONGEST_BACKOFF_SECONDS = 4 * 3_600;
/** For how long a message to the outside world is retried. */
export const RETRY_SECONDS = 24 * 3_600;

/** The seconds that a job waits after a failed try, and no fewer than a Retry-After header asks for. */
export function secondsUntilRetry(attempts: number, retryAfter?: string): number {
  const wait = backoff(attempts, FIRST_RETRY_SECONDS, LONGEST_BACKOFF_SECONDS);
  return Math.max(wait, Math.min(secondsIn(retryAfter), RETRY_SECONDS));
}

/** A wait that doubles with each failure. The chance in it keeps those who failed together from returning together. */
export function backoff(failures: number, first: number, longest = Infinity): number {
  return Math.min(first * 2 ** (failures - 1), longest) * (0.75 + Math.random() / 2);
}

/** Retry-After holds either seconds or a date. Zero if it holds neither. */
export function secondsIn(retryAfter = '', now = Date.now()): number {
  const seconds = /^\d+$/.test(retryAfter) ? Number(retryAfter) : (Date.parse(retryAfter) - now) / 1_000;
  return seconds > 0 ? Math.min(seconds, 1e9) : 0;
}
