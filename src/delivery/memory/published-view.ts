import { randomInt } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import pLimit from 'p-limit';
import { liveItems } from '../../core/items/data-store.js';
import { RevisionStore } from '../../core/items/revision-store.js';
import { isOfDesign, TOPICS } from '../../core/site/topics.js';
import {
  type ChangeNotice,
  type FeedPosition,
  isNewest,
  readChanges,
} from '../../platform/database/change-feed.js';
import { Database, Prisma } from '../../platform/database/database.js';
import { withDeadline } from '../../platform/database/deadline.js';
import { UnreachableError } from '../../platform/database/unreachable.js';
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
  readonly #inTurn = pLimit(1);
  /** The catch-up that has yet to read the feed. One that is under way may have read it before a caller's commit. */
  #next: Promise<void> | undefined;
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
    return (this.#next ??= this.#inTurn(async () => {
      this.#next = undefined;
      const start = performance.now();
      await this.#advance();
      this.#confirmedAt = start;
    }));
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
      const sites = siteIds?.length === 0 ? [] : await loadPublishedSites(db, this.store, siteIds);
      return { position, changes, sites };
    });
  }
}

/** Whether a PublishedSite can be outdated by it. */
function changesSite({ topics }: ChangeNotice): boolean {
  return topics.some((topic) => isOfDesign(topic) || topic === TOPICS.code || topic === TOPICS.everything);
}

/** Misses of one site after which its addresses are worth reading. */
const MISSES_BEFORE_READING = 200;
const KEYS_PER_QUERY = 5_000;
const ADDRESS = TOPICS.address('');
const SALT = randomInt(2 ** 30);

interface SiteFilter {
  misses: number;
  /** Once it is being read: a hash of every address that has or had a page, a redirect or a file. */
  hashes?: Set<number>;
  isComplete: boolean;
}

/**
 * Tells without a query that an address has no page, so that random URLs cannot flood the database. It errs only
 * the other way. A site's addresses are read when its misses mount up, and so never hold up a start.
 */
class AddressFilter {
  readonly #sites = new Map<string, SiteFilter>();

  constructor(private readonly database: Database) {}

  rulesOut(siteId: string, pathKey: string): boolean {
    const filter = this.#sites.get(siteId);
    return filter?.isComplete === true && filter.hashes?.has(hashOf(pathKey)) === false;
  }

  noteMiss(siteId: string): void {
    let filter = this.#sites.get(siteId);
    if (filter === undefined) this.#sites.set(siteId, (filter = { misses: 0, isComplete: false }));
    if (++filter.misses !== MISSES_BEFORE_READING) return;
    this.#read(siteId, filter).catch(() => {
      this.forget(siteId);
    });
  }

  /** What the change feed names while the addresses are being read is thereby in the filter too. */
  noteChange(siteId: string, topics: readonly string[]): void {
    if (topics.includes(TOPICS.everything)) this.forget(siteId);
    const hashes = this.#sites.get(siteId)?.hashes;
    for (const topic of topics)
      if (topic.startsWith(ADDRESS)) hashes?.add(hashOf(topic.slice(ADDRESS.length)));
  }

  /** One site's, or all. */
  forget(siteId?: string): void {
    if (siteId === undefined) this.#sites.clear();
    else this.#sites.delete(siteId);
  }

  async #read(siteId: string, filter: SiteFilter): Promise<void> {
    const hashes = (filter.hashes = new Set());
    const pages = Prisma.sql`(SELECT live_path_key AS key FROM pages WHERE site_id = ${siteId}::uuid)`;
    for (const table of [pages, liveItems(siteId, 'redirect'), liveItems(siteId, 'file')]) {
      for (let after: string | undefined = ''; after !== undefined;) {
        if (this.#sites.get(siteId) !== filter) return;
        const rows: [string][] = await this.database.readQuickly(Prisma.sql`
          SELECT key FROM ${table} addresses WHERE key > ${after} ORDER BY key LIMIT ${KEYS_PER_QUERY}`);
        for (const [found] of rows) hashes.add(hashOf(found));
        after = rows[KEYS_PER_QUERY - 1]?.[0];
      }
    }
    filter.isComplete = true;
  }
}

/** FNV-1a, cut to the integers that V8 stores without a box. */
function hashOf(text: string): number {
  let hash = SALT;
  for (let index = 0; index < text.length; index++)
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash >>> 2;
}
