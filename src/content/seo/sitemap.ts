import { PAGE_EDITED_AT } from '../../core/items/revision-store.js';
import { IS_INDEXED, LIVE_PAGES } from '../../core/pages/page-summaries.js';
import { TOPICS } from '../../core/site/topics.js';
import type { Marked } from '../../delivery/guards/guard-filter.js';
import type { Answer } from '../../delivery/http/answer.js';
import { loaderOf, oneByOne, RecordReading, type RecordStore } from '../../delivery/memory/record-store.js';
import type { FileRequest } from '../../delivery/site-files.js';
import { encodeUrl, type RecordKind } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import { escapeXml, rootOf, toDocument, XML_START } from './documents.js';

/** The protocol's limit for one file. */
const MOST_URLS = 50_000;
const NAMESPACE = 'http://www.sitemaps.org/schemas/sitemap/0.9';

export const SITEMAP_PATHS = /^\/sitemap(?:-([1-9]\d{0,3}))?\.xml$/;

const SIZE: RecordKind<number> = { name: 'sitemap-size', fallback: 0 };
/** By its number. Each line is a time of fixed length and a path: one text takes far less memory than a list. */
const PART: RecordKind<{ lines: string }> = { name: 'sitemap-part', fallback: { lines: '' } };
const TIME_LENGTH = '2030-01-31T09:00:00.000Z'.length;

const listedIn = (siteId: string): Prisma.Sql => Prisma.sql`
  ${LIVE_PAGES} WHERE p.site_id = ${siteId}::uuid AND ${IS_INDEXED} AND coalesce(r.details->>'canonical', r.path) = r.path`;

/** Lists the open pages that are their own canonical address. Past 50,000 it is an index of numbered parts. */
export class Sitemap {
  /** The last document made from each part that is in memory. */
  readonly #made = new WeakMap<object, { root: string; generation: number; answer: Answer }>();

  constructor(
    private readonly records: RecordStore,
    private readonly basePath: string,
  ) {
    records.provide(loaderOf(SIZE, loadSize), { ...loaderOf(PART, loadPart), isFresh: true });
  }

  async serve(file: FileRequest): Promise<Answer | undefined> {
    const { site, path } = file;
    const [reading, root] = [new RecordReading(this.records, site.id), rootOf(file, this.basePath)];
    const parts = Math.ceil((await reading.fetch(SIZE, 'null')) / MOST_URLS);
    const number = SITEMAP_PATHS.exec(path)?.[1];
    if (number === undefined && parts > 1) return toDocument(indexOf(parts, root), 'application/xml', site);
    if (number !== undefined && Number(number) > parts) return undefined;

    const part = await reading.fetch(PART, number ?? '1');
    let made = this.#made.get(part);
    if (made?.root !== root || made.generation !== site.generation) {
      const answer = toDocument(urlSetOf(part.lines, root), 'application/xml', site);
      this.#made.set(part, (made = { root, generation: site.generation, answer }));
    }
    return made.answer;
  }
}

const loadSize = oneByOne(async (_: null, { siteId, selectInTurn }) => {
  const [row] = await selectInTurn<{ size: number }>(
    Prisma.sql`SELECT count(*) AS size FROM ${listedIn(siteId)}`,
  );
  return { value: row?.size ?? 0, topics: [TOPICS.pages] };
});

/** Guarded pages count towards a part, and are then left out of it. */
const loadPart = oneByOne(async (number: number, { siteId, selectInTurn, guardFilter }) => {
  type Row = { lines: string | null; marked: (Marked & { line: string })[] | null };
  const [row] = await selectInTurn<Row>(Prisma.sql`
    SELECT string_agg(line, E'\n' ORDER BY key) AS lines, json_agg(part) FILTER (WHERE "toJudge" IS NOT NULL) AS marked FROM (
      SELECT ${PAGE_EDITED_AT} || r.path AS line, p.live_path_key AS key, p.id, ${guardFilter.column}
      FROM ${listedIn(siteId)} ORDER BY key LIMIT ${MOST_URLS} OFFSET ${(number - 1) * MOST_URLS}) part`);
  const judged = await guardFilter.judge(row?.marked ?? []);
  const closed = new Set(judged.flatMap(([{ line }, { access }]) => (access === 'open' ? [] : line)));
  const all = row?.lines ?? '';
  const isOpen = (line: string): boolean => !closed.has(line);
  const lines = closed.size === 0 ? all : all.split('\n').filter(isOpen).join('\n');
  return { value: { lines }, topics: [TOPICS.pages] };
});

function indexOf(parts: number, root: string): string {
  const entries = Array.from(
    { length: parts },
    (_, index) => `<sitemap><loc>${escapeXml(root)}/sitemap-${index + 1}.xml</loc></sitemap>\n`,
  );
  return `${XML_START}<sitemapindex xmlns="${NAMESPACE}">\n${entries.join('')}</sitemapindex>\n`;
}

function urlSetOf(lines: string, root: string): string {
  const entries = (lines === '' ? [] : lines.split('\n')).map(
    (line) =>
      `<url><loc>${escapeXml(root + encodeUrl(line.slice(TIME_LENGTH)))}</loc><lastmod>${line.slice(0, TIME_LENGTH)}</lastmod></url>\n`,
  );
  return `${XML_START}<urlset xmlns="${NAMESPACE}">\n${entries.join('')}</urlset>\n`;
}
