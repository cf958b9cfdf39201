const HOUR = 3_600;

export const LIMITS = {
  webhooksPerSite: 10,
  urlLength: 2_000,
  /** Beyond this, one purge of the site is cheaper for a receiver than many calls to its CDN. */
  listedKeys: 100,
  listedPaths: 30,
  answerBytes: 1_000,
  /** These two count the calls of one process. */
  calls: 64,
  callsPerWebhook: 4,
} as const;

export const SECONDS = {
  poll: 1,
  /** By then a node has either caught up with the release, or stopped giving CDNs an s-maxage. */
  beforeFirstTry: 1,
  timeout: 15,
  /** Well over the timeout, so that only a node that died or lost Postgres lets it run out. */
  lease: 60,
  firstRetry: 5,
  longestBackoff: 4 * HOUR,
  retrying: 24 * HOUR,
  previousSecret: 24 * HOUR,
  /** What calls under way get to finish in at shutdown. */
  grace: 2,
  kept: 7 * 24 * HOUR,
  betweenPrunings: HOUR,
} as const;
