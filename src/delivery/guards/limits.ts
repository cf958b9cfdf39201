/** The ages and costs of verdicts. docs/designers/search.md gives the same figures. */
export const VERDICT_LIMITS = {
  /** How old one may be for a menu, a listing and whatever else cached pages are made from. */
  usualMs: 20_000,
  /** The verdicts of a longer list may be this much older for each page in it, which bounds the share of time that they take. */
  longList: { pages: 100, msPerPage: 50 },
  /** One that took longer is used for so many times as long. */
  slow: { ms: 1_000, times: 30 },
  patienceSeconds: 10,
  atOnce: 50,
  bytes: 100_000_000,
} as const;
