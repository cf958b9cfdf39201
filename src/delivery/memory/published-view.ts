import type { RevisionStore } from '../../core/items/revision-store.js';
import type { PageRevision } from '../../core/items/revisions.js';
import { isOfDesign, TOPICS } from '../../core/site/topics.js';
import {
  type ChangeNotice,
  type FeedPosition,
  isNewest,
  readChanges,
} from '../../platform/database/change-feed.js';
import type { Database } from '../../platform/database/database.js';
import { withDeadline } from '../../platform/database/deadline.js';
import { UnreachableError } from '../../platform/database/unreachable.js';
import type { Metrics } from '../../platform/monitoring/metrics.js';
import { AddressFilter } from './address-filter.js';
import { PageLookups, type Taker } from './page-lookups.js';
import type { PublishedPages, Substitute } from './published-pages.js';
import { loadPublishedSites, type PublishedSite, PublishedSites } from './published-sites.js';
import type { TopicClock } from './topic-clock.js';

/** Each try after the second means that the address was republished during a single query. */
const MOST_LOADS = 20;
/** A connection that died without a word must not keep the view from ever moving again. */
const SNAPSHOT_PATIENCE_MS = 30_000;

/** No longer than a webhook waits before it has a CDN purged. */
const CURRENT_FOR_MS = 1_000;

type Change = Omit<ChangeNotice, 'releaseId'>;

export interface ViewParts {
  readonly clock: TopicClock;
  readonly database: Database;
  readonly store: RevisionStore;
  readonly pages: PublishedPages;
  readonly metrics: Metrics;
}

/**
 * What is published, as of one number in the change feed. It moves to a later number in a single turn of
 * the event loop, so whatever a request reads from it in one turn belongs to one release.
 */
export class PublishedView {
  readonly sites = new PublishedSites();
  /** Whether the last try at the feed failed. */
  isBehind = false;
  /** Its number is negative until the first catch-up. */
  #position: FeedPosition = { number: -1n, madeAt: undefined };
  /** When the last catch-up that succeeded began. */
  #confirmedAt = 0;
  #running: Promise<void> | undefined;
  #queued: Promise<void> | undefined;
  readonly #filter: AddressFilter;
  readonly #lookups: PageLookups;

  constructor(private readonly parts: ViewParts) {
    this.#filter = new AddressFilter(parts.database);
    this.#lookups = new PageLookups(parts.database, parts.metrics, this.#take);
  }

  get number(): bigint {
    return this.#position.number;
  }

  /** Whether it is known to hold every change for which a CDN can have been purged. */
  get isCurrent(): boolean {
    return performance.now() - this.#confirmedAt < CURRENT_FOR_MS;
  }

  /** Null if it is known that no page is there; undefined if that takes a `load`. */
  pageAt(siteId: string, pathKey: string): PageRevision | null | undefined {
    const known = this.parts.pages.get(siteId, pathKey);
    if (known !== undefined || this.isBehind || !this.#filter.rulesOut(siteId, pathKey)) return known;
    this.parts.metrics.counts.filtered++;
    return null;
  }

  /** For an address that `pageAt` has just said has no page. */
  substituteAt(siteId: string, pathKey: string): Substitute | undefined {
    return this.parts.pages.substituteAt(siteId, pathKey);
  }

  /** `pageAt`, for code that can wait. */
  async findPage(siteId: string, pathKey: string): Promise<PageRevision | null> {
    for (let loads = 0; ; loads++) {
      const page = this.pageAt(siteId, pathKey);
      if (page !== undefined) return page;
      await this.load(siteId, pathKey, loads);
    }
  }

  /** Catches up, unless that change is the one in view. */
  async reach(change: bigint): Promise<void> {
    if (change !== this.number) await this.catchUp();
  }

  /** Reads one address. A release in the meantime can void that, so callers look again. */
  load(siteId: string, pathKey: string, earlierLoads: number): Promise<void> {
    if (earlierLoads >= MOST_LOADS) throw new Error('The page changed again each time it was read.');
    return this.#lookups.lookUp(siteId, pathKey);
  }

  /** Resolves once everything committed before the call is in view. Calls that overlap share their queries. */
  catchUp(): Promise<void> {
    if (this.#running === undefined) {
      const start = performance.now();
      return (this.#running = this.#advance()
        .then(() => {
          this.#confirmedAt = start;
        })
        .finally(() => (this.#running = undefined)));
    }
    // The run under way may have read the feed before the caller's commit.
    const again = (): Promise<void> => {
      this.#queued = undefined;
      return this.catchUp();
    };
    return (this.#queued ??= this.#running.then(again, again));
  }

  readonly #take: Taker = async (query) => {
    const { clock, pages } = this.parts;
    const startedAt = clock.now;
    const { found, asOf } = await query();
    // The pages may be newer than the layouts in view.
    await this.reach(asOf);
    for (const one of found) {
      if (one.json === null) this.#filter.noteMiss(one.siteId);
      pages.keep(one, asOf === this.number ? clock.now : startedAt);
    }
  };

  async #advance(): Promise<void> {
    if (await isNewest(this.parts.database, this.#position)) return;
    const { position, changes, sites } = await withDeadline(
      this.#readChanges(),
      SNAPSHOT_PATIENCE_MS,
      () => new UnreachableError(),
    );

    const { clock } = this.parts;
    if (changes === undefined) {
      clock.restart();
      this.#filter.forget();
    }
    for (const { siteId, topics } of changes ?? []) {
      clock.advance(siteId, topics);
      this.#filter.noteChange(siteId, topics);
    }
    for (const { id, code } of sites) {
      // What was made while the site had no code does not list that topic.
      const isFirstCode = code !== undefined && this.sites.withId(id)?.code === undefined;
      clock.advance(id, isFirstCode ? [TOPICS.everything] : [TOPICS.code, TOPICS.design]);
    }
    this.sites.replace(sites);
    this.#position = position;
  }

  #readChanges(): Promise<{ position: FeedPosition; changes: Change[] | undefined; sites: PublishedSite[] }> {
    const from = this.#position;
    return this.parts.database.snapshot(async (db) => {
      const { position, changes } = await readChanges(db, from);
      const siteIds = changes?.filter(changesSite).map(({ siteId }) => siteId);
      return {
        position,
        changes,
        sites: siteIds?.length === 0 ? [] : await loadPublishedSites(db, this.parts.store, siteIds),
      };
    });
  }
}

/** Whether a PublishedSite can be outdated by it. */
function changesSite({ topics }: Change): boolean {
  return topics.some((topic) => isOfDesign(topic) || topic === TOPICS.code || topic === TOPICS.everything);
}
