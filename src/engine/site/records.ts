/** The records about published pages. A key that is an object goes by its JSON. */
import type { PropertyValues } from '../basics/properties.js';
import type { RecordKind } from '../evaluation/template-context.js';

/** What other pages can know of a published page. */
export interface PageSummary {
  readonly id: string;
  readonly path: string;
  readonly title: string;
  readonly menuTitle: string;
  readonly description: string;
  readonly locale: string;
  /** ISO 8601. */
  readonly date: string;
  readonly image: string | null;
  readonly fields: PropertyValues;
}

/** Takes the place of a page that a new visitor is refused. Its path is only for the links that an editor has made to it. */
export interface GuardedPage extends Pick<PageSummary, 'id' | 'path' | 'locale'> {
  readonly isGuarded: true;
}

export function isOpen(page: PageSummary | GuardedPage): page is PageSummary {
  return !('isGuarded' in page);
}

export interface PageBranch extends PageSummary {
  readonly children: readonly PageBranch[];
}

/** Of the translations of a page, only the one whose locale comes first in `locales` counts. */
interface InLocales {
  readonly locales: readonly string[];
}

export interface TreeKey extends InLocales {
  readonly under: string;
  readonly depth: number;
}

export const LISTING_ORDERS = ['newest', 'oldest', 'title', 'position'] as const;

export interface ListingKey extends InLocales {
  readonly under: string;
  readonly descendants: boolean;
  /** Leaves out the pages that are hidden from search. */
  readonly indexedOnly?: boolean;
  readonly order: (typeof LISTING_ORDERS)[number];
  readonly offset: number;
  readonly limit: number;
}

export interface SearchKey extends InLocales {
  readonly query: string;
  readonly offset: number;
  readonly limit: number;
}

export interface Slice<Item> {
  readonly items: readonly Item[];
  readonly total: number;
}

export interface SearchHit extends PageSummary {
  /** Plain text. Its parts take turns: one that does not match, one that does. */
  readonly snippet: readonly string[];
}

export interface MenuItem {
  readonly label?: string | undefined;
  /** A page's id. */
  readonly page?: string | undefined;
  /** Without `page`: where a page that the site does not have yet will be. */
  readonly path?: string | undefined;
  readonly url?: string | undefined;
  readonly children?: readonly MenuItem[] | undefined;
}

export const pageRecord = <Value>(name: string, fallback: Value, sample?: Value): RecordKind<Value> => ({
  name,
  fallback,
  sample,
  omitsGuardedPages: true,
});

const SAMPLE: PageSummary = {
  id: '',
  path: '/sample',
  title: 'Sample',
  menuTitle: 'Sample',
  description: 'A sample page.',
  locale: '',
  date: '2030-01-31T09:00:00.000Z',
  image: null,
  fields: {},
};
const SAMPLE_TREE = [{ ...SAMPLE, children: [{ ...SAMPLE, children: [] }] }];
const SAMPLE_HITS = { items: [{ ...SAMPLE, snippet: ['A ', 'sample', ' page.'] }], total: 1 };
const SAMPLE_MENU = [{ label: 'Sample', url: '/sample', children: [{ label: 'Sample', url: '/sample' }] }];

/** By path. */
export const PAGE_AT = pageRecord<PageSummary | GuardedPage | null>('page-at', null, SAMPLE);
/** By a page's id: those of it and its translations that are live. */
export const TRANSLATIONS = pageRecord<readonly (PageSummary | GuardedPage)[]>('translations', []);
/** By TreeKey: the pages that are shown in menus. */
export const TREE = pageRecord<readonly PageBranch[]>('tree', [], SAMPLE_TREE);
/** By ListingKey. */
export const LISTING = pageRecord<Slice<PageSummary> | null>('listing', null, { items: [SAMPLE], total: 1 });
/** The same, for a feed. */
export const FEED = pageRecord<Slice<PageSummary> | null>('feed', null);
/** By SearchKey. */
export const SEARCH = pageRecord<Slice<SearchHit> | null>('search', null, SAMPLE_HITS);
/** By case-folded name. */
export const MENU: RecordKind<readonly MenuItem[]> = { name: 'menu', fallback: [], sample: SAMPLE_MENU };
/** By locale: translations, by the text that templates have. */
export const STRINGS: RecordKind<Readonly<Record<string, string>>> = { name: 'strings', fallback: {} };
