/** docs/operators/limits.md lists the same figures. */
export const PREVIEW_LIMITS = {
  /** Of one site. */
  sharedLinks: 100_000,
  /** Of one sign-in or token on one site. A further one ends the oldest. */
  frames: 1_000,
  frameSeconds: 3_600,
  /** The least time that the library's address has left when it is given out. */
  librarySeconds: 86_400,
  /** That one page names, by itself or through its stylesheets and scripts. */
  addresses: 20_000,
  /** A larger stylesheet or script is sent as it is, and opens nothing further. */
  sourceBytes: 2_000_000,
} as const;
