import { LIVE_PAGES } from '../../core/pages/page-summaries.js';
import { TOPICS } from '../../core/site/topics.js';
import type { PropertyValues } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import type { RecordSource } from '../memory/record-store.js';
import type { Candidate, Judgement, VerdictStore } from './verdict-store.js';
import { isWhollyOpen, OPEN, type Verdict, VERDICT_LIMITS } from './verdict.js';

const MOST_ROUNDS = 3;

/** A row that has `GuardFilter.column`. */
export interface Marked {
  readonly id: string;
  readonly toJudge: string | null;
}

type Unmarked<Row> = Omit<Row, 'toJudge'>;

/** What a query must leave out. */
export interface Exclusions {
  /** That a new visitor is not refused the page `p`. */
  readonly isOpen: Prisma.Sql;
  /** By id, all that may be searched of the pages that show only some of their text. */
  readonly shownTexts: ReadonlyMap<string, string>;
}

/** Keeps what a new visitor may not see out of one load of records. Where no page can be guarded, it adds no query. */
export class GuardFilter {
  /** The load holds no longer than the verdicts that it went by. */
  until = Infinity;
  readonly #startedAt = Date.now();
  readonly #condition: Prisma.Sql | undefined;
  #isUsed = false;
  #hasJudged = false;

  /** Without `verdicts` it lets everything through. `isFresh` asks for new verdicts, except on a long list. */
  constructor(
    private readonly siteId: string,
    private readonly verdicts: VerdictStore | undefined,
    private readonly isFresh = false,
  ) {
    this.#condition = verdicts?.conditionFor(siteId);
  }

  /** For a query that names a live page `p` and its revision `r`, and also gives `p.id`. */
  get column(): Prisma.Sql {
    return Prisma.sql`CASE WHEN ${this.#condition ?? Prisma.sql`false`} THEN r.id END AS "toJudge"`;
  }

  /** What the load depends on besides its own topics. */
  get topics(): string[] {
    if (this.#condition === undefined || !this.#isUsed) return [];
    return this.#hasJudged ? [TOPICS.code, TOPICS.pages] : [TOPICS.code];
  }

  /** Whether code has gone live meanwhile on pages that were taken to have none. */
  get isOvertaken(): boolean {
    return JSON.stringify(this.#condition) !== JSON.stringify(this.verdicts?.conditionFor(this.siteId));
  }

  async judge<Row extends Marked>(rows: readonly Row[]): Promise<[Unmarked<Row>, Verdict][]> {
    this.#isUsed = true;
    const pages = rows.flatMap(({ id, toJudge }) =>
      typeof toJudge === 'string' ? { id, revisionId: toJudge } : [],
    );
    const byRevision = await this.#verdictsOn(pages);
    return rows.map(({ toJudge, ...row }) => [row, byRevision?.get(toJudge ?? '')?.verdict ?? OPEN]);
  }

  /**
   * For a query that counts, sorts or cuts off, and so must itself leave pages out. `among` is a condition that all
   * the pages which it considers meet. The rows that it gives are judged once more, as a short list.
   */
  async list<Row extends Marked & { readonly fields: PropertyValues }>(
    select: RecordSource['select'],
    among: Prisma.Sql,
    query: (exclusions: Exclusions) => Promise<Row[]>,
  ): Promise<Unmarked<Row>[]> {
    for (let round = 1; ; round++) {
      const limited = await this.#limitedAmong(select, among);
      const judged = await this.judge(await query(exclusionsFor(limited)));
      const right = judged.filter(
        ([{ id }, { access, shownText }]) => access === 'open' && shownText === limited.get(id)?.shownText,
      );
      if (right.length === judged.length || round === MOST_ROUNDS)
        return right.map(([row, verdict]) =>
          withShownFields(row as Unmarked<Row> & Pick<Row, 'fields'>, verdict),
        );
    }
  }

  /** By id, the verdicts on the site's live pages that meet the condition and are not wholly open. */
  async #limitedAmong(select: RecordSource['select'], among: Prisma.Sql): Promise<Map<string, Verdict>> {
    if (this.#condition === undefined) return new Map();
    const pages = await select<Marked>(Prisma.sql`
      SELECT p.id, r.id AS "toJudge" FROM ${LIVE_PAGES}
      WHERE p.site_id = ${this.siteId}::uuid AND ${among} AND ${this.#condition}`);
    const limited = (await this.judge(pages)).filter(([, verdict]) => !isWhollyOpen(verdict));
    return new Map(limited.map(([{ id }, verdict]) => [id, verdict]));
  }

  async #verdictsOn(pages: readonly Candidate[]): Promise<Judgement['byRevision'] | undefined> {
    if (this.verdicts === undefined || pages.length === 0) return undefined;
    this.#hasJudged = true;
    const { usualMs, longList } = VERDICT_LIMITS;
    const forLength = pages.length > longList.pages ? pages.length * longList.msPerPage : 0;
    const freshness = { since: this.#startedAt, mostAgeMs: Math.max(forLength, this.isFresh ? 0 : usualMs) };
    const { byRevision, until } = await this.verdicts.judge(this.siteId, pages, freshness);
    this.until = Math.min(this.until, until);
    return byRevision;
  }
}

export function withShownFields<Page extends { readonly fields: PropertyValues }>(
  page: Page,
  { hiddenFields }: Verdict,
): Page {
  if (hiddenFields.length === 0) return page;
  const fields = Object.entries(page.fields).filter(([name]) => !hiddenFields.includes(name));
  return { ...page, fields: Object.fromEntries(fields) };
}

function exclusionsFor(limited: ReadonlyMap<string, Verdict>): Exclusions {
  const closed = [...limited].flatMap(([id, { access }]) => (access === 'open' ? [] : id));
  return {
    isOpen:
      closed.length === 0 ? Prisma.sql`true` : Prisma.sql`p.id NOT IN (SELECT unnest(${closed}::uuid[]))`,
    shownTexts: new Map(
      [...limited].flatMap(([id, { shownText }]) => (shownText === undefined ? [] : [[id, shownText]])),
    ),
  };
}
