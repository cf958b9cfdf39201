/** Loads the records that are about single pages. */
import { isId } from '../api/fields.js';
import { LIVE_PAGES, SUMMARY } from '../catalog/page-summaries.js';
import { normalisePath } from '../catalog/paths.js';
import { TOPICS } from '../catalog/topics.js';
import { Prisma } from '../database/database.js';
import type { RecordLoader } from '../delivery/record-store.js';
import type { Block, PageSummary } from '../engine/index.js';

/** A template can ask for any text. What is no path has a key that no page has. */
export function keyOfAnyPath(path: string): string {
  const normal = normalisePath(path);
  return 'key' in normal ? normal.key : '?';
}

export const pagesAt: RecordLoader<PageSummary | null> = {
  async load(paths, { siteId, select }) {
    const keys = paths.map(keyOfAnyPath);
    const rows = await select<PageSummary & { key: string }>(Prisma.sql`
      SELECT p.live_path_key AS key, ${SUMMARY} FROM ${LIVE_PAGES}
      WHERE p.site_id = ${siteId}::uuid AND p.live_path_key = ANY(${keys}::text[])`);
    const found = new Map(rows.map(({ key, ...page }) => [key, page]));
    return keys.map((key) => ({ value: found.get(key) ?? null, topics: [TOPICS.pageAt(key)] }));
  },
};

export const translations: RecordLoader<readonly PageSummary[]> = {
  async load(ids, { siteId, select }) {
    const rows = await select<PageSummary & { wanted: string }>(Prisma.sql`
      SELECT wanted.id AS wanted, ${SUMMARY} FROM ${LIVE_PAGES} JOIN pages wanted USING (translation_group)
      WHERE wanted.site_id = ${siteId}::uuid AND wanted.id = ANY(${ids.filter(isId)}::uuid[])
      ORDER BY r.locale, p.id`);
    const groups = new Map(ids.map((id): [string, PageSummary[]] => [id, []]));
    for (const { wanted, ...page } of rows) groups.get(wanted)?.push(page);
    return ids.map((id) => ({ value: groups.get(id) ?? [], topics: [TOPICS.translations(id)] }));
  },
};

/** A page with code-behind passes nothing on: its blocks may need its class, or be for some visitors only. */
export const bequests: RecordLoader<readonly Block[] | null> = {
  async load(keys, { siteId, select }) {
    const names = keys.map((key) => key.slice(0, key.indexOf(' /')));
    const pathKeys = keys.map((key) => keyOfAnyPath(key.slice(key.indexOf(' /') + 1)));
    const rows = await select<{ place: number; blocks: Block[] }>(Prisma.sql`
      SELECT place, c.blocks FROM unnest(${names}::text[], ${pathKeys}::text[]) WITH ORDINALITY AS wanted(name, key, place)
      JOIN (${LIVE_PAGES}) ON p.site_id = ${siteId}::uuid AND p.live_path_key = wanted.key AND r.code_behind IS NULL
      JOIN page_contents c ON c.revision_id = r.id
      JOIN placeholders h ON h.id = c.placeholder_id AND h.key = wanted.name
      JOIN layouts l ON l.id = r.layout_id
      JOIN layout_revision_placeholders live ON live.revision_id = l.published_revision_id AND live.placeholder_id = h.id`);
    const found = new Map(rows.map(({ place, blocks }) => [place - 1, blocks]));
    return pathKeys.map((key, index) => ({
      value: found.get(index) ?? null,
      topics: [TOPICS.address(key), TOPICS.placeholders],
    }));
  },
};
