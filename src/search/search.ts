import { IS_INDEXED, isBestOf, LIVE_PAGES, SUMMARY, toSlice } from '../catalog/page-summaries.js';
import { dictionaryOf, parseSearch, type SearchTerm } from '../catalog/search-words.js';
import { TOPICS } from '../catalog/topics.js';
import { Prisma } from '../database/database.js';
import {
  type LoadedRecord,
  oneByOne,
  type RecordLoader,
  type RecordSource,
} from '../delivery/record-store.js';
import type { PageSummary, SearchHit, SearchKey, Slice } from '../engine/index.js';
import { marksOf, snippetOf } from './snippets.js';

const MOST_TERMS = 20;
/** Divides the rank by the logarithm of the page's length, so that long pages do not win by length alone. */
const BY_LENGTH = 1;

export const searches: RecordLoader<Slice<SearchHit>> = { ...oneByOne(search), isKept: false };

async function search(
  { query, locales, offset, limit }: SearchKey,
  { siteId, selectInTurn }: RecordSource,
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
  const translationMatches = Prisma.sql`${IS_INDEXED} AND EXISTS (SELECT FROM search_entries WHERE page_id = p.id AND ${isMatch})`;
  const spellings = wanted.flatMap((term) => term.spellings).join(' ');
  const rows = await selectInTurn<PageSummary & { total: number; text: string; stems: string[] }>(Prisma.sql`
    SELECT ${SUMMARY}, total, e.text,
      ${byLocale((dictionary) => Prisma.sql`tsvector_to_array(to_tsvector(${dictionary}, ${spellings}))`)} AS stems
    FROM (
      SELECT p.id, count(*) OVER () AS total, ts_rank(words, ${ownQuery}, ${BY_LENGTH}::int) AS rank, p.live_path_key AS key
      FROM ${LIVE_PAGES} JOIN search_entries e ON e.page_id = p.id WHERE ${isBestOf(siteId, locales, Prisma.sql`${IS_INDEXED} AND ${isMatch}`, translationMatches)}
      ORDER BY rank DESC, key LIMIT ${limit} OFFSET ${offset}
    ) hit JOIN (${LIVE_PAGES}) ON p.id = hit.id JOIN search_entries e ON e.page_id = p.id
    ORDER BY rank DESC, key`);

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
