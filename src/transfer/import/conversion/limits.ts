export const IMPORT_LIMITS = {
  /** Of the archive as it is sent, and of all that it unpacks to. */
  bytes: 1_000_000_000,
  files: 20_000,
  /** Of one file that is read as text: markup, configuration, resources, code or a stylesheet. */
  textBytes: 5_000_000,
  /** Of all of those, which are in memory together. */
  allTextBytes: 150_000_000,
  /** Server tags and code blocks in one file, which is converted in one go. */
  serverTags: 5_000,
  /** Statements and expressions that are followed for one page. Past them, it may be private. */
  codeSteps: 200_000,
  /** Further stylesheets are served as plain files. */
  editableStylesheets: 500,
  listedProblems: 10_000,
} as const;
