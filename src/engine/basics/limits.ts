/** What one template, and one render, may use. docs/operators/limits.md lists the same figures. */
export const LIMITS = {
  /** Layouts in one chain, the root included. */
  masterDepth: 64,
  /** Named and numbered placeholders in one layout. */
  placeholders: 2_000,
  nameLength: 100,
  sourceLength: 500_000,
  /** `{{…}}` tags in one source. */
  tags: 10_000,
  /** Names, values and brackets inside those tags. */
  tokens: 100_000,
  /** Elements with `runat="server"` in one source. */
  serverElements: 5_000,
  /** Blocks, `else if` branches and parentheses inside one another; also server elements. */
  syntaxDepth: 100,
  renderSteps: 500_000,
  /** Controls and blocks inside one another, across every master and component of a render. */
  renderDepth: 600,
  renderBytes: 10_000_000,
  renderMilliseconds: 1_000,
  /** Different menus, listings, linked pages and the like that one render looks up. */
  records: 2_000,
  /** Lookups that each need the result of the one before. */
  recordRounds: 10,
  menuDepth: 4,
  /** Items on one page of a listing or of search results. */
  listedPages: 200,
  /** Characters of a search. More are cut off. */
  searchLength: 200,
} as const;
