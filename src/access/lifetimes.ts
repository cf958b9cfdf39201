const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

/** In milliseconds. */
export const LIFETIMES = {
  signIn: 14 * DAY,
  idleSignIn: 12 * HOUR,
  knownBrowser: 365 * DAY,
  link: { setup: DAY, invite: 7 * DAY, reset: 2 * HOUR },
  defaultToken: 90 * DAY,
  longestToken: 5 * 366 * DAY,
  /** An expired token stays listed for a while, to explain why a job has stopped working. */
  expiredToken: 30 * DAY,
  /** How stale a "last used" may be, so that most calls write nothing. */
  lastUse: MINUTE,
} as const;

export function fromNow(milliseconds: number): Date {
  return new Date(Date.now() + milliseconds);
}

export function ago(milliseconds: number): Date {
  return fromNow(-milliseconds);
}
