/** Loads the records that are about single pages. */
import { type Block, BlocksTemplate } from '../../core/blocks/blocks.js';
import { LIVE_PAGES, SUMMARY } from '../../core/pages/page-summaries.js';
import { normalisePath } from '../../core/site/paths.js';
import { TOPICS } from '../../core/site/topics.js';
import { type Marked, withShownFields } from '../../delivery/guards/guard-filter.js';
import { OPEN, type Verdict } from '../../delivery/guards/verdict.js';
import { loaderOf } from '../../delivery/memory/record-store.js';
import {
  type GuardedPage,
  HIDES_PLACEHOLDER,
  INHERITED_CONTENT,
  type InheritedContent,
  PAGE_AT,
  type PageSummary,
  TRANSLATIONS,
} from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import { isId } from '../../platform/http/fields.js';

/** A template can ask for any text. What is no path has a key that no page has. */
export function keyOfAnyPath(path: string): string {
  const normal = normalisePath(path);
  return 'key' in normal ? normal.key : '?';
}

function asSeen(page: PageSummary, verdict: Verdict): PageSummary | GuardedPage {
  const { id, path, locale } = page;
  return verdict.access === 'open' ? withShownFields(page, verdict) : { id, path, locale, isGuarded: true };
}

const pagesAt = loaderOf(PAGE_AT, async (paths, { siteId, select, guardFilter }) => {
  const keys = paths.map(keyOfAnyPath);
  const rows = await select<PageSummary & Marked & { key: string }>(Prisma.sql`
    SELECT p.live_path_key AS key, ${SUMMARY}, ${guardFilter.column} FROM ${LIVE_PAGES}
    WHERE p.site_id = ${siteId}::uuid AND p.live_path_key = ANY(${keys}::text[])`);
  const found = new Map(
    (await guardFilter.judge(rows)).map(([{ key, ...page }, verdict]) => [key, asSeen(page, verdict)]),
  );
  return keys.map((key) => ({ value: found.get(key) ?? null, topics: [TOPICS.pageAt(key)] }));
});

const translations = loaderOf(TRANSLATIONS, async (ids, { siteId, select, guardFilter }) => {
  const rows = await select<PageSummary & Marked & { wanted: string }>(Prisma.sql`
    SELECT wanted.id AS wanted, ${SUMMARY}, ${guardFilter.column}
    FROM ${LIVE_PAGES} JOIN pages wanted USING (translation_group)
    WHERE wanted.site_id = ${siteId}::uuid AND wanted.id = ANY(${ids.filter(isId)}::uuid[])
    ORDER BY r.locale, p.id`);
  const groups = new Map(ids.map((id): [string, (PageSummary | GuardedPage)[]] => [id, []]));
  for (const [{ wanted, ...page }, verdict] of await guardFilter.judge(rows))
    groups.get(wanted)?.push(asSeen(page, verdict));
  return ids.map((id) => ({ value: groups.get(id) ?? [], topics: [TOPICS.translations(id)] }));
});

/** A page with code-behind passes nothing on: its blocks may need its class, or be for some visitors only. */
const inheritedContents = loaderOf(INHERITED_CONTENT, async (keys, { siteId, select, guardFilter }) => {
  const { names, pathKeys } = splitKeys(keys);
  const ids = names.map((id) => (isId(id) ? id : null));
  type Row = Marked & { place: number; name: string; holder: string; blocks: Block[] };
  const rows = await select<Row>(Prisma.sql`
    SELECT place, heir.name, h.id AS holder, c.blocks, p.id, ${guardFilter.column}
    FROM unnest(${ids}::uuid[], ${pathKeys}::text[]) WITH ORDINALITY AS wanted(id, key, place)
    JOIN placeholders heir ON heir.id = wanted.id
    JOIN (${LIVE_PAGES}) ON p.site_id = ${siteId}::uuid AND p.live_path_key = wanted.key AND r.code_behind IS NULL
    JOIN page_contents c ON c.revision_id = r.id
    JOIN placeholders h ON h.id = c.placeholder_id AND h.lineage = heir.lineage
    JOIN layouts l ON l.id = r.layout_id
    JOIN layout_revision_placeholders live ON live.revision_id = l.published_revision_id AND live.placeholder_id = h.id
    ORDER BY live.position DESC`);
  const found: InheritedContent[] = [];
  for (const [{ place, name, holder, blocks }, verdict] of await guardFilter.judge(rows)) {
    const isGuarded = verdict.access !== 'open' || verdict.guardedPlaceholders.includes(holder);
    found[place - 1] = { content: new BlocksTemplate(blocks, name), isGuarded };
  }
  return pathKeys.map((key, index) => ({
    value: found[index] ?? null,
    topics: [TOPICS.address(key), TOPICS.placeholders],
  }));
});

const hidesPlaceholder = loaderOf(HIDES_PLACEHOLDER, async (keys, { siteId, select, guardFilter }) => {
  const { names, pathKeys } = splitKeys(keys);
  const rows = await select<Marked & { key: string }>(Prisma.sql`
    SELECT p.live_path_key AS key, p.id, ${guardFilter.column} FROM ${LIVE_PAGES}
    WHERE p.site_id = ${siteId}::uuid AND p.live_path_key = ANY(${pathKeys}::text[])`);
  const verdicts = new Map((await guardFilter.judge(rows)).map(([{ key }, verdict]) => [key, verdict]));
  return pathKeys.map((key, index) => {
    const { blankPlaceholders } = verdicts.get(key) ?? OPEN;
    const value = blankPlaceholders === 'all' || blankPlaceholders.includes(names[index] ?? '');
    return { value, topics: [TOPICS.address(key)] };
  });
});

export const PAGE_LOADERS = [pagesAt, translations, inheritedContents, hidesPlaceholder];

/** Each is a placeholder's key, a space and a path. */
function splitKeys(keys: readonly string[]): { names: string[]; pathKeys: string[] } {
  return {
    names: keys.map((key) => key.slice(0, key.indexOf(' /'))),
    pathKeys: keys.map((key) => keyOfAnyPath(key.slice(key.indexOf(' /') + 1))),
  };
}
