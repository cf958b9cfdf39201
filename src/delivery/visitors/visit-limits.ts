/** What one visitor's request may use. docs/operators/limits.md lists the same figures. */
export const VISIT_LIMITS = {
  formBytes: 1_000_000,
  /** A form with files. */
  uploadBytes: 10_000_000,
  formFields: 10_000,
  stateCharacters: 500_000,
  sessionCharacters: 100_000,
  /** Since the session was last used. */
  sessionMinutes: 120,
  /** For all the async hooks of one request. */
  hookSeconds: 30,
  /** Of the answers to postbacks that one process keeps for their repeats, in a minute. */
  keptAnswerBytes: 100_000_000,
} as const;

/** For how long the same post counts as a repeat. */
export const REPEAT_SECONDS = { doubleClick: 5, sentAgain: 600 } as const;
