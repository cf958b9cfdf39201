/** What a new visitor gets of a published page. All that gives out something of a page goes by this. */
export interface Verdict {
  /** A page whose code or guards have `failed` is kept back like a refused one, but is not known to be guarded. */
  readonly access: 'open' | 'refused' | 'failed';
  /** If code keeps back some of the text of an open page: the rest. */
  readonly shownText?: string | undefined;
  readonly hiddenFields: readonly string[];
  /** The keys of the placeholders of which the visitor gets nothing. */
  readonly blankPlaceholders: readonly string[] | 'all';
  /** The ids of those from which a layout's code keeps back some or all of the page's own blocks. */
  readonly guardedPlaceholders: readonly string[];
}

export const OPEN: Verdict = {
  access: 'open',
  hiddenFields: [],
  blankPlaceholders: [],
  guardedPlaceholders: [],
};
export const REFUSED: Verdict = { ...OPEN, access: 'refused', blankPlaceholders: 'all' };
export const FAILED: Verdict = { ...OPEN, access: 'failed' };

/** For a page that turns a new visitor away, but still sends them what `verdict` says. */
export function refusedDespite({ blankPlaceholders }: Verdict): Verdict {
  return { ...REFUSED, blankPlaceholders };
}

/** Whether the page can be found by all of its text. */
export function isWhollyOpen({ access, shownText }: Verdict): boolean {
  return access === 'open' && shownText === undefined;
}

export function areAlike(one: Verdict, other: Verdict): boolean {
  return one === other || JSON.stringify(one) === JSON.stringify(other);
}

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
