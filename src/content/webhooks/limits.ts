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
  /** By then a node has either caught up with the release, or stopped giving CDNs an s-maxage. */
  beforeFirstTry: 1,
  timeout: 15,
  previousSecret: 24 * HOUR,
  kept: 7 * 24 * HOUR,
} as const;
