/** Lists of pages that come a page at a time: listings and search results. */
import { invalidArgument } from '../basics/errors.js';
import { escapeHtml } from '../basics/escapers.js';
import { LIMITS } from '../basics/limits.js';
import { listNames, nearestName } from '../basics/names.js';
import type { PropertyValues } from '../basics/properties.js';
import { isMissing, isTruthy, maybeNumber, toList, toText } from '../basics/values.js';
import { readText, type TemplateHost, type ValueHelper } from '../evaluation/host.js';
import type { RenderPlugin, TemplateContext } from '../evaluation/template-context.js';
import {
  currentPage,
  feedPathOf,
  localesOf,
  PAGE_PARAMETER,
  readPath,
  toItem,
  translatedPageAt,
  urlOfPath,
} from './pages.js';
import {
  LISTING,
  LISTING_ORDERS,
  type ListingKey,
  type PageSummary,
  SEARCH,
  type SearchKey,
  type Slice,
} from './records.js';

const USUAL_PER_PAGE = 10;
const PAGES_EITHER_SIDE = 3;

type SliceReader = (offset: number, limit: number) => Slice<PageSummary> | null;

/** Which page of a listing is being shown. The head needs to know that before any listing further down has been read. */
export class Paging implements RenderPlugin {
  /** Whether some listing has the page that the query asks for. Undefined while none has been read. */
  hasAskedPage: boolean | undefined;
  #hasGuessed = false;

  constructor(private readonly context: TemplateContext) {}

  /** The number that the query asks for, if a listing has such a page, and otherwise 1. */
  number(): number {
    const asked = this.context.peekQuery(PAGE_PARAMETER);
    this.#hasGuessed ||= asked !== '' && this.hasAskedPage !== true;
    return asked !== '' && this.hasAskedPage === true ? Number(asked) : 1;
  }

  needsRewrite(): boolean {
    const guessedWrong = this.#hasGuessed && this.hasAskedPage === true;
    this.#hasGuessed = false;
    return guessedWrong;
  }

  reset(): void {
    this.hasAskedPage = undefined;
  }

  finish(html: string): string {
    this.context.isOutOfRange = this.hasAskedPage === false;
    return html;
  }
}

/** A whole number from 1 to `most`, or undefined if the option was not given. */
export function readCount(
  value: unknown,
  option: string,
  most: number = LIMITS.listedPages,
): number | undefined {
  if (isMissing(value)) return undefined;
  const count = maybeNumber(value) ?? 0;
  if (Number.isInteger(count) && count >= 1 && count <= most) return count;
  throw invalidArgument(`"${option}" is a whole number from 1 to ${most}.`);
}

/** The page of a list that `?page=` asks for. `kept` are the parameters that links to its other pages keep. */
function paged(
  read: SliceReader,
  perPageOption: unknown,
  host: TemplateHost,
  kept: Record<string, string> = {},
): object {
  const { context } = host;
  const perPage = readCount(perPageOption, 'perPage') ?? USUAL_PER_PAGE;
  const asked = context.readQuery(PAGE_PARAMETER) || '1';
  // The first page tells which others there are, so made-up numbers cost no query.
  const first = read(0, perPage);
  const { total = 0 } = first ?? {};
  const pageCount = Math.max(1, Math.ceil(total / perPage));
  const exists = /^[1-9]\d*$/.test(asked) && Number(asked) <= pageCount;
  if (first !== null) context.plugin(Paging).hasAskedPage ||= exists;

  const page = exists ? Number(asked) : 1;
  const { items = [] } = (page === 1 ? first : read((page - 1) * perPage, perPage)) ?? {};
  const urlOf = (number: number): string | null => {
    if (number < 1 || number > pageCount) return null;
    const query = new URLSearchParams(number === 1 ? kept : { ...kept, [PAGE_PARAMETER]: String(number) });
    return urlOfPath(currentPage(host).path, context) + (query.size === 0 ? '' : `?${query.toString()}`);
  };
  const near = Array.from({ length: 2 * PAGES_EITHER_SIDE + 1 }, (_, at) => page - PAGES_EITHER_SIDE + at);
  const numbers = [...new Set([1, ...near.filter((number) => number > 1 && number < pageCount), pageCount])];
  return {
    items: items.map((item) => toItem(item, host)),
    total,
    number: page,
    pageCount,
    previous: urlOf(page - 1),
    next: urlOf(page + 1),
    pages: numbers.map((number) => ({ number, url: urlOf(number), isCurrent: number === page })),
  };
}

const QUERY_PARAMETER = 'q';

/** Plain parts that take turns at not matching and matching, as HTML. */
export function highlight(parts: readonly string[]): string {
  return parts
    .map((part, index) => (index % 2 === 0 ? escapeHtml(part) : `<mark>${escapeHtml(part)}</mark>`))
    .join('');
}

export function tidySearchQuery(given: string): string {
  return given
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .slice(0, LIMITS.searchLength)
    .toWellFormed();
}

function readOrder(value: unknown): ListingKey['order'] {
  const order = LISTING_ORDERS.find((name) => name === (value ?? 'newest'));
  if (order !== undefined) return order;
  const problem = `A listing's order is one of ${listNames(LISTING_ORDERS)}.`;
  throw invalidArgument(problem, nearestName(toText(value), LISTING_ORDERS));
}

function listing([path]: readonly unknown[], options: PropertyValues, host: TemplateHost): object {
  const { context } = host;
  const locales = localesOf(host);
  const given = path === undefined ? undefined : readPath(path, 'listing', host);
  const under =
    given === undefined ? currentPage(host).path : (translatedPageAt(given, locales, host)?.path ?? given);
  const order = readOrder(options.order);
  const fixed = { under, descendants: isTruthy(options.descendants), order, locales };
  const read: SliceReader = (offset, limit) =>
    context.record(LISTING, JSON.stringify({ ...fixed, offset, limit } satisfies ListingKey));
  const urls = { url: urlOfPath(under, context), feedUrl: urlOfPath(feedPathOf(under), context) };

  const limit = readCount(options.limit, 'limit');
  if (limit === undefined) return { ...paged(read, options.perPage, host), ...urls };
  const { items = [], total = 0 } = read(0, limit) ?? {};
  return { items: items.map((item) => toItem(item, host)), total, ...urls };
}

export const LISTING_HELPERS: Record<string, ValueHelper> = {
  listing: {
    usage: '"/path" perPage=10 order="newest"',
    arity: [0, 1],
    options: ['perPage', 'limit', 'order', 'descendants'],
    checkWritten(_, options) {
      readOrder(options.order);
      for (const option of ['perPage', 'limit']) readCount(options[option], option);
      if ('perPage' in options && 'limit' in options)
        throw invalidArgument('A listing has "perPage" for paging, or "limit" for its first items only.');
    },
    call: listing,
  },
  search: {
    usage: 'perPage=10',
    arity: [0, 0],
    options: ['perPage'],
    checkWritten: (_, { perPage }) => void readCount(perPage, 'perPage'),
    call(_, { perPage }, host) {
      const typed = tidySearchQuery(host.context.readQuery(QUERY_PARAMETER));
      // A render that only checks markup has no request, and must still reach the markup for results.
      const query = host.context.environment.records === undefined ? 'sample' : typed;
      const locales = localesOf(host);
      const read: SliceReader = (offset, limit) => {
        const key: SearchKey = { query, locales, offset, limit };
        return query === '' ? { items: [], total: 0 } : host.context.record(SEARCH, JSON.stringify(key));
      };
      return { ...paged(read, perPage, host, query === '' ? {} : { [QUERY_PARAMETER]: query }), query };
    },
  },
  highlight: {
    usage: 'snippet',
    arity: [1, 1],
    writesMarkup: true,
    call: ([snippet], _, host) => highlight(toList(snippet).map((part) => readText(part, host))),
  },
};
