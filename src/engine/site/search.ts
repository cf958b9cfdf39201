import { escapeHtml } from '../basics/escapers.js';
import { LIMITS } from '../basics/limits.js';
import { toList } from '../basics/values.js';
import { readText, type ValueHelper } from '../evaluation/host.js';
import { localesOf } from './pages.js';
import { paged, readPageSize, type SliceReader } from './paging.js';
import { SEARCH, type SearchKey } from './records.js';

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

export const SEARCH_HELPERS: Record<string, ValueHelper> = {
  search: {
    usage: 'perPage=10',
    arity: [0, 0],
    options: ['perPage'],
    checkWritten: (_, { perPage }) => void readPageSize(perPage, 'perPage'),
    call(_, { perPage }, host) {
      const typed = tidySearchQuery(host.context.readQuery(QUERY_PARAMETER));
      // A render that only checks markup has no request, and must still reach the markup for results.
      const query = host.context.environment.records === undefined ? 'sample' : typed;
      const locales = localesOf(host);
      const read: SliceReader = (offset, limit) =>
        query === ''
          ? { items: [], total: 0 }
          : host.context.record(
              SEARCH,
              JSON.stringify({ query, locales, offset, limit } satisfies SearchKey),
            );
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
