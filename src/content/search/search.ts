import { MOST_INDEXED_CHARACTERS } from '../../core/blocks/plain-text.js';
import {
  IS_INDEXED,
  isAmong,
  isBestOf,
  LIVE_PAGES,
  SUMMARY,
  toSlice,
} from '../../core/pages/page-summaries.js';
import {
  dictionaryOf,
  parseSearch,
  type SearchTerm,
  withoutAccents,
  WORDS,
  wordsToIndex,
} from '../../core/pages/search-words.js';
import { TOPICS } from '../../core/site/topics.js';
import type { Exclusions, Marked } from '../../delivery/guards/guard-filter.js';
import {
  type LoadedRecord,
  loaderOf,
  oneByOne,
  type RecordSource,
} from '../../delivery/memory/record-store.js';
import { type PageSummary, SEARCH, type SearchHit, type SearchKey, type Slice } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';

const MOST_TERMS = 20;
/** Divides the rank by the logarithm of the page's length, so that long pages do not win by length alone. */
const BY_LENGTH = 1;

type Row = PageSummary & Marked & { total: number; text: string; stems: string[] };

export const searches = { ...loaderOf(SEARCH, oneByOne(search)), isKept: false, isFresh: true };

async function search(
  { query, locales, offset, limit }: SearchKey,
  { siteId, selectInTurn, guardFilter }: RecordSource,
): Promise<LoadedRecord<Slice<SearchHit>>> {
  const terms = parseSearch(query).slice(0, MOST_TERMS);
  const wanted = terms.filter(({ isExcluded }) => !isExcluded);
  const topics = [TOPICS.pages];
  if (wanted.length === 0) return { value: { items: [], total: 0 }, topics };

  const byLocale = (make: (dictionary: Prisma.Sql) => Prisma.Sql): Prisma.Sql => {
    const cases = locales.map((locale) => Prisma.sql`WHEN ${locale} THEN ${make(dictionaryFor(locale))}`);
    return Prisma.sql`CASE r.locale ${Prisma.join(cases, ' ')} END`;
  };
  const ownQuery = byLocale((dictionary) => toQuery(terms, dictionary));
  // The index can only serve a query that is the same for every row.
  const anyQuery = Prisma.join(
    locales.map((locale) => toQuery(terms, dictionaryFor(locale))),
    ' || ',
  );
  const isMatch = Prisma.sql`words @@ (${anyQuery}) AND words @@ ${ownQuery}`;
  const spellings = wanted.flatMap((term) => term.spellings).join(' ');
  const find = ({ isOpen, shownTexts }: Exclusions): Promise<Row[]> => {
    const { prefix, entries } = entriesWith(
      shownTexts,
      byLocale((dictionary) => dictionary),
    );
    const isListed = Prisma.sql`${IS_INDEXED} AND ${isOpen}`;
    const translationMatches = Prisma.sql`${isListed} AND EXISTS (SELECT FROM ${entries} e WHERE page_id = p.id AND ${isMatch})`;
    return selectInTurn<Row>(Prisma.sql`${prefix}
      SELECT ${SUMMARY}, total, e.text, ${guardFilter.column},
        ${byLocale((dictionary) => Prisma.sql`tsvector_to_array(to_tsvector(${dictionary}, ${spellings}))`)} AS stems
      FROM (
        SELECT p.id, count(*) OVER () AS total, ts_rank(words, ${ownQuery}, ${BY_LENGTH}::int) AS rank, p.live_path_key AS key
        FROM ${LIVE_PAGES} JOIN ${entries} e ON e.page_id = p.id
        WHERE ${isBestOf(siteId, locales, Prisma.sql`${isListed} AND ${isMatch}`, translationMatches)}
        ORDER BY rank DESC, key LIMIT ${limit} OFFSET ${offset}
      ) hit JOIN (${LIVE_PAGES}) ON p.id = hit.id JOIN ${entries} e ON e.page_id = p.id
      ORDER BY rank DESC, key`);
  };
  // The excluded terms are left aside, or they would tell what a page's hidden text holds.
  const hasWanted = locales.map((locale) => {
    const all = toQuery(wanted, dictionaryFor(locale));
    return Prisma.sql`(numnode(${all}) = 0 OR words @@ ${all})`;
  });
  const mayMatch = Prisma.sql`${IS_INDEXED} AND p.id IN (SELECT page_id FROM search_entries WHERE ${Prisma.join(hasWanted, ' OR ')})`;
  const rows = await guardFilter.list(selectInTurn, isAmong(locales, mayMatch), find);

  const plainTerms = wanted.map(({ plain }) => plain);
  const hits = rows.map(({ text, stems, ...page }) => {
    const marks = marksOf(plainTerms, stems);
    const snippets = [page.description, text]
      .filter((part) => part !== '')
      .map((part) => snippetOf(part, marks));
    return { ...page, snippet: snippets.find((parts) => parts.length > 1) ?? snippets[0] ?? [''] };
  });
  return { value: toSlice(hits), topics };
}

/** The index, in which the pages that keep back some of their text have only the rest. `prefix` goes before the query. */
function entriesWith(
  shownTexts: Exclusions['shownTexts'],
  dictionary: Prisma.Sql,
): { prefix: Prisma.Sql; entries: Prisma.Sql } {
  if (shownTexts.size === 0) return { prefix: Prisma.empty, entries: Prisma.sql`search_entries` };
  const shown = Array.from(shownTexts, ([id, text]) => ({
    id,
    text,
    body: wordsToIndex(text, MOST_INDEXED_CHARACTERS),
  }));
  return {
    // The title and the description have the weights A and B.
    prefix: Prisma.sql`WITH partial AS MATERIALIZED (
      SELECT p.id AS page_id, shown.text, ts_filter(words, '{a,b}') || to_tsvector(${dictionary}, body) AS words
      FROM jsonb_to_recordset(${JSON.stringify(shown)}::jsonb) AS shown(id uuid, text text, body text)
      JOIN (${LIVE_PAGES}) ON p.id = shown.id JOIN search_entries e ON e.page_id = p.id)`,
    entries: Prisma.sql`(
      SELECT page_id, text, words FROM search_entries WHERE page_id NOT IN (SELECT page_id FROM partial)
      UNION ALL SELECT * FROM partial)`,
  };
}

function dictionaryFor(locale: string): Prisma.Sql {
  return Prisma.raw(`'${dictionaryOf(locale)}'::regconfig`);
}

function toQuery(terms: readonly SearchTerm[], dictionary: Prisma.Sql): Prisma.Sql {
  const parts = terms.map(({ spellings, isPhrase, isExcluded }) => {
    const read = Prisma.raw(isPhrase ? 'phraseto_tsquery' : 'plainto_tsquery');
    const any = Prisma.join(
      spellings.map((spelling) => Prisma.sql`${read}(${dictionary}, ${spelling})`),
      ' || ',
    );
    return isExcluded ? Prisma.sql`(!! (${any}))` : Prisma.sql`(${any})`;
  });
  return Prisma.sql`(${Prisma.join(parts, ' && ')})`;
}

const CHARACTERS = 220;
const LEAD_IN = 60;
/** A word that goes on for longer after a stem is a compound, which the search did not match. */
const LONGEST_ENDING = 6;

/** What marks a match: whole words, the starts of words, and pieces of text in an unspaced script. */
interface Marks {
  readonly words: ReadonlySet<string>;
  readonly stems: readonly string[];
  readonly runs: readonly string[];
}

type Span = readonly [start: number, end: number];

/** `terms` have lost their accents, and `stems` are what the dictionary made of their words. */
export function marksOf(terms: readonly string[], stems: readonly string[]): Marks {
  const found = terms.flatMap((term) => [...term.matchAll(WORDS)]);
  return {
    words: new Set(found.map(([word]) => word)),
    // A stemmer turns "happy" and "happiness" into "happi". A very short stem would mark unrelated words.
    stems: stems
      .map((stem) => withoutAccents(stem).replace(/(?<=...)i$/, ''))
      .filter((stem) => stem.length > 2),
    runs: found.flatMap(([, run]) => run ?? []),
  };
}

/** The text around the first match, in parts that take turns at not matching and matching. Its start, if there is none. */
export function snippetOf(text: string, marks: Marks): string[] {
  const matches: Span[] = [];
  for (const match of matchesIn(text, marks)) {
    if (match[0] > (matches[0]?.[0] ?? Infinity) + CHARACTERS) break;
    matches.push(match);
  }
  const [first = 0, firstEnd = 0] = matches[0] ?? [];
  const start = first <= LEAD_IN ? 0 : breakNear(text, first - LEAD_IN, first);
  const end =
    start + CHARACTERS >= text.length
      ? text.length
      : Math.max(firstEnd, breakNear(text, start + CHARACTERS, start + CHARACTERS + 30));

  const parts = [];
  let at = start;
  for (const [from, to] of matches) {
    if (from < at || to > end) continue;
    parts.push(text.slice(at, from), text.slice(from, (at = to)));
  }
  parts.push(text.slice(at, end).trimEnd() + (end < text.length ? '…' : ''));
  return parts.with(0, (start > 0 ? '…' : '') + (parts[0] ?? ''));
}

function* matchesIn(text: string, { words, stems, runs }: Marks): Generator<Span> {
  for (const { 0: word, 1: run, index } of text.matchAll(WORDS)) {
    if (run === undefined) {
      const plain = /^[a-z\d]*$/.test(word) ? word : withoutAccents(word);
      if (
        words.has(plain) ||
        stems.some((stem) => plain.startsWith(stem) && plain.length <= stem.length + LONGEST_ENDING)
      )
        yield [index, index + word.length];
    } else if (runs.length > 0) {
      // They hold only letters, marks and digits.
      for (const found of run.matchAll(new RegExp(runs.join('|'), 'gu')))
        yield [index + found.index, index + found.index + found[0].length];
    }
  }
}

/** After the first space from `wanted` on, if that is no later than `latest`. Otherwise between two signs. */
function breakNear(text: string, wanted: number, latest: number): number {
  const space = text.indexOf(' ', wanted);
  if (space >= 0 && space < latest) return space + 1;
  return wanted + (/^[\p{M}\uDC00-\uDFFF]*/u.exec(text.slice(wanted, latest))?.[0].length ?? 0);
}
