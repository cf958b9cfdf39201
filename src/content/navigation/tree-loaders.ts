/** Loads the records that are about the pages below a path. */
import { liveItems } from '../../core/items/data-store.js';
import {
  IS_INDEXED,
  isAmong,
  isBestOf,
  LIVE_PAGES,
  PAGE_DATE,
  SUMMARY,
  toSlice,
} from '../../core/pages/page-summaries.js';
import { TOPICS } from '../../core/site/topics.js';
import type { Marked } from '../../delivery/guards/guard-filter.js';
import { loaderOf, oneByOne, type RecordSource } from '../../delivery/memory/record-store.js';
import {
  FEED,
  LISTING,
  type ListingKey,
  type PageBranch,
  type PageSummary,
  TREE,
  type TreeKey,
} from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import { patternBelow } from '../pages/page-paths.js';
import { keyOfAnyPath } from './page-loaders.js';

/** On each level, shared evenly among its branches. A section of thousands of pages belongs in a listing. */
const MOST_MENU_ITEMS = 500;

const ORDERS: Record<Exclude<ListingKey['order'], 'position'>, Prisma.Sql> = {
  newest: Prisma.sql`${PAGE_DATE} DESC, p.live_path_key`,
  oldest: Prisma.sql`${PAGE_DATE}, p.live_path_key`,
  title: Prisma.sql`lower(normalize(r.title, NFKD)) COLLATE "C", p.live_path_key`,
};

function byPosition({ siteId, showsDrafts }: RecordSource): Prisma.Sql {
  if (!showsDrafts) return Prisma.sql`p.position, p.live_path_key`;
  // A page's row has only its live place. Ids are all as long, so where one stands in the list's text sorts as well.
  return Prisma.sql`coalesce((
    SELECT nullif(strpos(content ->> 'pages', p.id::text), 0) FROM ${liveItems(siteId, 'order')} own
    WHERE key = parent_key(p.live_path_key) AND own.id IN (SELECT id FROM step)), p.position), p.live_path_key`;
}

const loadTree = oneByOne(async ({ under, depth, locales }: TreeKey, source) => {
  const { siteId, select, guardFilter } = source;
  const top: PageBranch[] = [];
  const topics = [];
  let parents = new Map([[keyOfAnyPath(under), top]]);
  for (let level = 0; level < depth && parents.size > 0; level++) {
    const keys = [...parents.keys()];
    topics.push(...keys.map(TOPICS.children));
    const isShown = Prisma.sql`parent_key(p.live_path_key) = ANY(${keys}::text[]) AND r.details->'showInMenus' IS NULL`;
    const rows = await guardFilter.list(select, isAmong(locales, isShown), ({ isOpen }) =>
      select<PageSummary & Marked & { key: string; parent: string }>(Prisma.sql`
        SELECT p.live_path_key AS key, parent_key(p.live_path_key) AS parent, ${SUMMARY}, ${guardFilter.column}
        FROM ${LIVE_PAGES} WHERE ${isBestOf(siteId, locales, Prisma.sql`${isShown} AND ${isOpen}`)}
        ORDER BY row_number() OVER (PARTITION BY parent_key(p.live_path_key) ORDER BY ${byPosition(source)}) LIMIT ${MOST_MENU_ITEMS}`),
    );
    const next = new Map<string, PageBranch[]>();
    for (const { key, parent, ...page } of rows) {
      const children: PageBranch[] = [];
      parents.get(parent)?.push({ ...page, children });
      next.set(key, children);
    }
    parents = next;
  }
  return { value: top, topics };
});

const loadListing = oneByOne(async (wanted: ListingKey, source) => {
  const { under, descendants, indexedOnly, order, offset, limit, locales } = wanted;
  const { siteId, select, selectInTurn, guardFilter } = source;
  const sorting = order === 'position' ? byPosition(source) : ORDERS[order];
  const key = keyOfAnyPath(under);
  const isBelow = descendants
    ? Prisma.sql`p.live_path_key LIKE ${patternBelow(key)}`
    : Prisma.sql`parent_key(p.live_path_key) = ${key}`;
  const isListed = indexedOnly === true ? Prisma.sql`${isBelow} AND ${IS_INDEXED}` : isBelow;
  const ask = offset === 0 ? select : selectInTurn;
  const rows = await guardFilter.list(ask, isAmong(locales, isListed), ({ isOpen }) =>
    ask<PageSummary & Marked & { total: number }>(Prisma.sql`
      SELECT ${SUMMARY}, total, ${guardFilter.column} FROM ${LIVE_PAGES} JOIN (
        SELECT p.id, count(*) OVER () AS total FROM ${LIVE_PAGES}
        WHERE ${isBestOf(siteId, locales, Prisma.sql`${isListed} AND ${isOpen}`)}
        ORDER BY ${sorting} LIMIT ${limit} OFFSET ${offset}
      ) listed ON listed.id = p.id ORDER BY ${sorting}`),
  );
  return { value: toSlice(rows), topics: [descendants ? TOPICS.descendants(key) : TOPICS.children(key)] };
});

export const TREE_LOADERS = [
  loaderOf(TREE, loadTree),
  loaderOf(LISTING, loadListing),
  { ...loaderOf(FEED, loadListing), isFresh: true },
];
