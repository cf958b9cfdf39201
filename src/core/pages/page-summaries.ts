/** SQL for what other pages can know of published ones. */
import { NOT_FOUND_PATH, type Slice } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import { isoTime } from '../items/revision-store.js';

/** Names a live page `p` and its revision `r`. */
export const LIVE_PAGES = Prisma.sql`pages p JOIN page_revisions r ON r.id = p.published_revision_id`;

/** As text, which sorts by time. */
export const PAGE_DATE = Prisma.sql`coalesce(r.details->>'date', ${isoTime('p.first_published_at')}) COLLATE "C"`;

/** The columns of a PageSummary. */
export const SUMMARY = Prisma.sql`p.id, r.path, r.title, coalesce(r.details->>'menuTitle', r.title) AS "menuTitle",
  r.description, r.locale, ${PAGE_DATE} AS date, r.details->>'image' AS image, r.fields`;

export const IS_INDEXED = Prisma.sql`p.live_path_key <> ${NOT_FOUND_PATH} AND r.details->'noIndex' IS NULL`;

/** What all the pages meet that `isBestOf` chooses among. */
export function isAmong(locales: readonly string[], condition: Prisma.Sql): Prisma.Sql {
  return Prisma.sql`p.live_path_key <> ${NOT_FOUND_PATH} AND r.locale = ANY(${locales}::text[]) AND ${condition}`;
}

/** That `p` is the site's and meets the condition, and that no translation of it whose locale comes earlier does. */
export function isBestOf(
  siteId: string,
  locales: readonly string[],
  condition: Prisma.Sql,
  ofTranslation = condition,
): Prisma.Sql {
  const earlier = Prisma.sql`(${locales}::text[])[:array_position(${locales}::text[], own.locale) - 1]`;
  const hasBetter = Prisma.sql`EXISTS (
    SELECT FROM (SELECT p.translation_group, r.locale) own, ${LIVE_PAGES}
    WHERE p.translation_group = own.translation_group AND r.locale = ANY(${earlier}) AND ${ofTranslation})`;
  const isInLocale =
    locales.length === 1
      ? Prisma.sql`r.locale = ${locales[0]}`
      : Prisma.sql`r.locale = ANY(${locales}::text[]) AND NOT ${hasBetter}`;
  return Prisma.sql`p.site_id = ${siteId}::uuid AND p.live_path_key <> ${NOT_FOUND_PATH} AND ${condition} AND ${isInLocale}`;
}

/** For rows that each carry the number of all that match. */
export function toSlice<Item>(rows: readonly (Item & { total: number })[]): Slice<Item> {
  let all = 0;
  const items = rows.map(({ total, ...item }) => ((all = total), item as Item));
  return { items, total: all };
}
