import { Fault } from '../basics/errors.js';
import { LIMITS } from '../basics/limits.js';
import { isMissing, maybeNumber } from '../basics/values.js';
import type { TemplateHost } from '../evaluation/host.js';
import type { RenderPlugin, TemplateContext } from '../evaluation/template-context.js';
import { currentPage, PAGE_PARAMETER, toItem, urlOfPath } from './pages.js';
import type { PageSummary, Slice } from './records.js';

const USUAL_PER_PAGE = 10;
const PAGES_EITHER_SIDE = 3;

export type SliceReader = (offset: number, limit: number) => Slice<PageSummary> | null;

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
export function readCount(value: unknown, option: string, most: number): number | undefined {
  if (isMissing(value)) return undefined;
  const count = maybeNumber(value) ?? 0;
  if (Number.isInteger(count) && count >= 1 && count <= most) return count;
  throw new Fault('invalid-argument', `"${option}" is a whole number from 1 to ${most}.`);
}

export function readPageSize(value: unknown, option: string): number | undefined {
  return readCount(value, option, LIMITS.listedPages);
}

/** The page of a list that `?page=` asks for. `kept` are the parameters that links to its other pages keep. */
export function paged(
  read: SliceReader,
  perPageOption: unknown,
  host: TemplateHost,
  kept: Record<string, string> = {},
): object {
  const { context } = host;
  const perPage = readPageSize(perPageOption, 'perPage') ?? USUAL_PER_PAGE;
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
