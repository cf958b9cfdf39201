import { Inject, Injectable, type OnModuleDestroy } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { PAGE_REVISION_JSON } from '../../core/items/revision-store.js';
import type { PageRevision } from '../../core/items/revisions.js';
import { mayRunCode } from '../../core/site/code-use.js';
import { pathKeyOf } from '../../core/site/paths.js';
import { TOPICS, topicsRead } from '../../core/site/topics.js';
import { ancestorPaths, INHERITED_CONTENT } from '../../engine/index.js';
import { inBatches, Prisma } from '../../platform/database/database.js';
import { withDeadline } from '../../platform/database/deadline.js';
import { isUnreachable } from '../../platform/database/unreachable.js';
import { Log } from '../../platform/logging/log.js';
import { paced } from '../../platform/threads/turns.js';
import { APPLICATION_CODE, type ApplicationCode } from '../application-code.js';
import type { PublishedSite } from '../memory/published-sites.js';
import { PublishedView } from '../memory/published-view.js';
import { RecordReading, RecordStore } from '../memory/record-store.js';
import { type Stamp, TopicClock } from '../memory/topic-clock.js';
import { type VisitResult, NewVisitor } from './new-visitor.js';
import { areAlike, FAILED, isWhollyOpen, type Verdict, VERDICT_LIMITS } from './verdict.js';

const BYTES_PER_VERDICT = 500;
const QUIET_MS = 60_000;

/** A live page that may be guarded. */
export interface Candidate {
  readonly id: string;
  readonly revisionId: string;
}

/** How new verdicts must be: made at `since` or later, or else younger than `mostAgeMs`. */
export interface Freshness {
  readonly since: number;
  readonly mostAgeMs: number;
}

export interface Judgement {
  readonly byRevision: ReadonlyMap<string, { readonly verdict: Verdict }>;
  /** When whatever is made from them should ask again. */
  readonly until: number;
}

interface Kept extends Stamp {
  readonly revisionId: string;
  readonly verdict: Verdict;
  readonly madeAt: number;
  readonly tookMs: number;
  /** As long as the page's own output could be cached, its answer cannot change. */
  readonly sureUntil: number;
  /** It came out the same after a real answer had seemed to go against it, as further ones will. */
  isRetried?: boolean;
}

/**
 * Decides whether a new visitor may see a page. Only the application's code knows, so this process asks it when a
 * verdict is first needed, and remembers that until the page or what it builds on changes, or for a short time.
 */
@Injectable()
export class VerdictStore implements OnModuleDestroy {
  readonly #guardsCoverAll: boolean;
  /** By the page's id. */
  readonly #kept = new LRUCache<string, Kept>({
    maxSize: VERDICT_LIMITS.bytes,
    sizeCalculation: ({ verdict }) => BYTES_PER_VERDICT + 2 * (verdict.shownText?.length ?? 0),
  });
  readonly #underWay = new Map<string, Promise<Kept>>();
  /** By site: when one of its pages last opened or closed by itself. Others may have done the same. */
  readonly #overturnedAt = new Map<string, number>();
  #warnedAt = 0;
  #isStopped = false;

  constructor(
    @Inject(APPLICATION_CODE) { guards }: ApplicationCode,
    private readonly view: PublishedView,
    private readonly clock: TopicClock,
    private readonly records: RecordStore,
    private readonly newVisitor: NewVisitor,
    private readonly log: Log,
  ) {
    this.#guardsCoverAll = guards?.coverAll === true;
    records.verdicts = this;
  }

  /** That the live revision `r` needs a verdict. Undefined if none of the site's does. */
  conditionFor(siteId: string): Prisma.Sql | undefined {
    if (this.#guardsCoverAll) return Prisma.sql`true`;
    const { code } = this.#site(siteId);
    return code && mayRunCode(code);
  }

  mayGuard(site: PublishedSite): boolean {
    return this.#guardsCoverAll || site.code !== undefined;
  }

  /** Verdicts that will soon be too old are renewed in the background. */
  async judge(
    siteId: string,
    pages: readonly Candidate[],
    { since, mostAgeMs }: Freshness,
  ): Promise<Judgement> {
    const isYoung = (kept: Kept, share: number): boolean =>
      kept.madeAt >= since || Date.now() < expiryOf(kept, mostAgeMs, share);
    const byRevision = await this.#obtain(siteId, pages, (kept) => isYoung(kept, 1));
    const ageing = pages.filter(({ revisionId }) => !isYoung(byRevision.get(revisionId) as Kept, 0.5));
    // If this fails, the verdicts run out, and whoever needs them then meets the failure.
    if (ageing.length > 0) this.#obtain(siteId, ageing, (kept) => isYoung(kept, 0.5)).catch(() => undefined);
    let until = Infinity;
    for (const kept of byRevision.values())
      until = Math.min(until, expiryOf(kept, mostAgeMs, isYoung(kept, 0.5) ? 0.5 : 1));
    return { byRevision, until };
  }

  /** For one page that is at hand. */
  async isOpen(
    site: PublishedSite,
    page: PageRevision,
    mostAgeMs: number = VERDICT_LIMITS.usualMs,
  ): Promise<boolean> {
    if (!this.mayGuard(site)) return true;
    const candidate = { id: page.pageId, revisionId: page.id };
    const { byRevision } = await this.judge(site.id, [candidate], { since: Date.now(), mostAgeMs });
    return byRevision.get(page.id)?.verdict.access === 'open';
  }

  /** A real visitor without credentials has been let in or not. If the verdict says otherwise, it is made again. */
  noteAnswer(site: PublishedSite, page: PageRevision, wasLetIn: boolean): void {
    const kept = this.#kept.peek(page.pageId);
    if (kept?.revisionId !== page.id || kept.isRetried === true) return;
    if ((kept.verdict.access === 'open') === wasLetIn) return;
    this.#share(site, page.id, () => this.#make(site.id, page)).then(
      (made) => (made.isRetried = areAlike(made.verdict, kept.verdict)),
      () => undefined,
    );
  }

  onModuleDestroy(): void {
    this.#isStopped = true;
  }

  async #obtain(
    siteId: string,
    pages: readonly Candidate[],
    suits: (kept: Kept) => boolean,
  ): Promise<Map<string, Kept>> {
    const found = new Map<string, Kept>();
    const isMissing = (page: Candidate): boolean => {
      const kept = this.#current(this.#site(siteId), page);
      if (kept !== undefined && suits(kept)) found.set(page.revisionId, kept);
      return !found.has(page.revisionId);
    };
    for (const batch of inBatches(pages.filter(isMissing), VERDICT_LIMITS.atOnce)) {
      if (this.#isStopped) throw new Error('The server is stopping.');
      // Another list may have needed the same pages meanwhile.
      const made = await this.#makeAll(this.#site(siteId), batch.filter(isMissing));
      for (const kept of made) found.set(kept.revisionId, kept);
    }
    return found;
  }

  #current(site: PublishedSite, { id, revisionId }: Candidate): Kept | undefined {
    const kept = this.#kept.get(id);
    if (kept?.revisionId !== revisionId || !this.clock.holds(site.id, kept)) return undefined;
    const isInDoubt = kept.madeAt < (this.#overturnedAt.get(site.id) ?? 0) && kept.sureUntil <= Date.now();
    return isInDoubt ? undefined : kept;
  }

  #makeAll(site: PublishedSite, pages: readonly Candidate[]): Promise<Kept[]> {
    const fresh = pages
      .map(({ revisionId }) => revisionId)
      .filter((id) => !this.#underWay.has(ticketOf(site, id)));
    let started: Promise<Map<string, Promise<Kept>>> | undefined;
    const make = async (id: string): Promise<Kept> =>
      (await (started ??= this.#start(site, fresh))).get(id) as Promise<Kept>;
    return Promise.all(pages.map(({ revisionId }) => this.#share(site, revisionId, () => make(revisionId))));
  }

  /** Starts the visits a few at a time, so that real visitors are answered between them. */
  async #start(site: PublishedSite, revisionIds: readonly string[]): Promise<Map<string, Promise<Kept>>> {
    const rows = await this.records.select<{ page: PageRevision }>(Prisma.sql`
      SELECT ${PAGE_REVISION_JSON} AS page FROM page_revisions r JOIN pages p ON p.id = r.page_id
      WHERE r.id = ANY(${revisionIds}::uuid[])`);
    const visits = new Map<string, Promise<Kept>>();
    for await (const { page } of paced(rows)) {
      const visit = this.#make(site.id, page);
      // It is awaited later, and its failure must not count as unhandled until then.
      visit.catch(() => undefined);
      visits.set(page.id, visit);
    }
    return visits;
  }

  #share(site: PublishedSite, revisionId: string, make: () => Promise<Kept>): Promise<Kept> {
    const ticket = ticketOf(site, revisionId);
    const kept = this.#underWay.get(ticket) ?? make().finally(() => this.#underWay.delete(ticket));
    this.#underWay.set(ticket, kept);
    return kept;
  }

  async #make(siteId: string, page: PageRevision): Promise<Kept> {
    const [site, time, madeAt] = [this.#site(siteId), this.clock.now, Date.now()];
    const records = new RecordReading(this.records, site.id);
    // Or a verdict would wait for those on the pages in its menu, and they for it.
    records.includeGuardedPages();
    const visit = this.newVisitor.visit(site, page, site.code && records);
    const { verdict, rendered, error } = await failingIfLate(visit);
    if (verdict.access === 'failed') this.#warn(page, error);

    const isSure = rendered !== undefined && !rendered.dependsOnVisitor && !this.#guardsCoverAll;
    const inherits = [...(rendered?.reads.records ?? [INHERITED_CONTENT.name])].some((id) =>
      id.startsWith(INHERITED_CONTENT.name),
    );
    const ancestors = inherits ? ancestorPaths(pathKeyOf(page.path)).map(TOPICS.address) : [];
    // What a menu or a listing shows does not decide who is let in.
    const ofRecords = isSure && rendered.expiresAt > Date.now() ? records.topics : ancestors;
    const topics = rendered
      ? topicsRead(rendered.reads, site.data, ofRecords)
      : [TOPICS.design, ...ofRecords];
    const kept: Kept = {
      ...{ revisionId: page.id, verdict, madeAt, tookMs: Date.now() - madeAt },
      sureUntil: isSure ? rendered.expiresAt : 0,
      ...this.clock.stamp(topics, time),
    };
    this.#replace(site, page.pageId, kept);
    return kept;
  }

  #replace(site: PublishedSite, pageId: string, kept: Kept): void {
    const old = this.#kept.peek(pageId);
    if (old !== undefined && old.madeAt > kept.madeAt) return;
    this.#kept.set(pageId, kept);
    if (old?.revisionId !== kept.revisionId || areAlike(old.verdict, kept.verdict)) return;
    if (!this.clock.holds(site.id, old)) return;
    this.clock.advance(site.id, [TOPICS.code]);
    const hasTurned =
      isWhollyOpen(old.verdict) !== isWhollyOpen(kept.verdict) &&
      ![old.verdict, kept.verdict].includes(FAILED);
    // Code that answers by chance must not have the whole site judged over and over.
    if (hasTurned && kept.madeAt > (this.#overturnedAt.get(site.id) ?? 0) + QUIET_MS)
      this.#overturnedAt.set(site.id, kept.madeAt);
  }

  /** One fault in a root layout fails every page. */
  #warn({ path }: PageRevision, error: unknown): void {
    const isFirst = Date.now() > this.#warnedAt + QUIET_MS;
    if (isFirst) this.#warnedAt = Date.now();
    const message = 'A page fails for a new visitor, so it is left out of menus, listings and search';
    this.log.write(isFirst ? 'warn' : 'debug', message, { path, err: error });
  }

  #site(id: string): PublishedSite {
    const site = this.view.sites.withId(id);
    if (site === undefined) throw new Error(`The site ${id} is not in view.`);
    return site;
  }
}

function failingIfLate(visit: Promise<VisitResult>): Promise<VisitResult> {
  const { patienceSeconds } = VERDICT_LIMITS;
  const late = (): Error =>
    new Error(`Its guards and code did not finish within ${patienceSeconds} seconds.`);
  return withDeadline(visit, patienceSeconds * 1_000, late).catch((error: unknown) => {
    if (isUnreachable(error)) throw error;
    return { verdict: FAILED, error };
  });
}

/** When it has had that share of its time. */
function expiryOf({ verdict, madeAt, tookMs, sureUntil }: Kept, mostAgeMs: number, share: number): number {
  const { usualMs, slow } = VERDICT_LIMITS;
  const allowed = verdict.access === 'failed' ? Math.min(mostAgeMs, usualMs) : mostAgeMs;
  return Math.max(sureUntil, madeAt + share * Math.max(allowed, tookMs > slow.ms ? slow.times * tookMs : 0));
}

function ticketOf({ generation }: PublishedSite, revisionId: string): string {
  return `${generation} ${revisionId}`;
}
