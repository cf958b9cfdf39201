import { Injectable } from '@nestjs/common';
import { RevisionStore } from '../../core/items/revision-store.js';
import { isOfDesign, TOPICS } from '../../core/site/topics.js';
import {
  type ChangeNotice,
  type FeedPosition,
  isNewest,
  readChanges,
} from '../../platform/database/change-feed.js';
import { Database } from '../../platform/database/database.js';
import { withDeadline } from '../../platform/database/deadline.js';
import { UnreachableError } from '../../platform/database/unreachable.js';
import { AddressFilter } from './address-filter.js';
import { loadPublishedSites, type PublishedSite, PublishedSites } from './published-sites.js';
import { TopicClock } from './topic-clock.js';

/** A connection that died without a word must not keep the view from ever moving again. */
const SNAPSHOT_PATIENCE_MS = 30_000;

/** No longer than a webhook waits before it has a CDN purged. */
const CURRENT_FOR_MS = 1_000;

/**
 * What is published, as of one number in the change feed. It moves to a later number in a single turn of
 * the event loop, so whatever a request reads from it in one turn belongs to one release.
 */
@Injectable()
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
  /** It follows the change feed with the view. */
  readonly addresses: AddressFilter;

  constructor(
    private readonly database: Database,
    private readonly store: RevisionStore,
    private readonly clock: TopicClock,
  ) {
    this.addresses = new AddressFilter(database);
  }

  get number(): bigint {
    return this.#position.number;
  }

  /** Whether it is known to hold every change for which a CDN can have been purged. */
  get isCurrent(): boolean {
    return performance.now() - this.#confirmedAt < CURRENT_FOR_MS;
  }

  /** Catches up, unless that change is the one in view. */
  async reach(change: bigint): Promise<void> {
    if (change !== this.number) await this.catchUp();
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

  async #advance(): Promise<void> {
    if (await isNewest(this.database, this.#position)) return;
    const { position, changes, sites } = await withDeadline(
      this.#readChanges(),
      SNAPSHOT_PATIENCE_MS,
      () => new UnreachableError(),
    );

    const { clock, addresses } = this;
    if (changes === undefined) {
      clock.restart();
      addresses.forget();
    }
    for (const { siteId, topics } of changes ?? []) {
      clock.advance(siteId, topics);
      addresses.noteChange(siteId, topics);
    }
    for (const { id, code } of sites) {
      // What was made while the site had no code does not list that topic.
      const isFirstCode = code !== undefined && this.sites.withId(id)?.code === undefined;
      clock.advance(id, isFirstCode ? [TOPICS.everything] : [TOPICS.code, TOPICS.design]);
    }
    this.sites.replace(sites);
    this.#position = position;
  }

  #readChanges(): Promise<{ position: FeedPosition; changes?: ChangeNotice[]; sites: PublishedSite[] }> {
    const from = this.#position;
    return this.database.snapshot(async (db) => {
      const { position, changes } = await readChanges(db, from);
      const siteIds = changes?.filter(changesSite).map(({ siteId }) => siteId);
      return {
        position,
        changes,
        sites: siteIds?.length === 0 ? [] : await loadPublishedSites(db, this.store, siteIds),
      };
    });
  }
}

/** Whether a PublishedSite can be outdated by it. */
function changesSite({ topics }: ChangeNotice): boolean {
  return topics.some((topic) => isOfDesign(topic) || topic === TOPICS.code || topic === TOPICS.everything);
}
