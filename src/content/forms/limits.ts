/** docs/operators/limits.md lists the same figures. */
export const LIMITS = {
  formsPerSite: 200,
  fields: 50,
  options: 300,
  keyLength: 40,
  recipients: 10,
  /** Submissions of one form from one network in 15 minutes, unless the form says otherwise. */
  usualRate: 10,
} as const;
