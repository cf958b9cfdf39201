import { Inject, Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import pLimit from 'p-limit';
import { liveItems } from '../../core/items/data-store.js';
import { PAGE_REVISION_JSON } from '../../core/items/revision-store.js';
import type { PageRevision } from '../../core/items/revisions.js';
import { Database, Prisma } from '../../platform/database/database.js';
import { UnreachableError } from '../../platform/database/unreachable.js';
import { Metrics } from '../../platform/monitoring/metrics.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../platform/settings/server-options.js';
import { onItsOwn } from '../http/compression.js';
import { type StoredFile, storedFileJson } from '../site-files.js';
import { memoryShares } from './memory-shares.js';
import { PublishedView } from './published-view.js';
import { type Stamp, TopicClock } from './topic-clock.js';

/** The largest page that the API takes must fit, whatever the setting. */
const LEAST_PAGE_BYTES = 16_000_000;
const BYTES_PER_PAGE = 4_000;
const BYTES_PER_PACKED_PAGE = 500;
const REMEMBERED_MISS_BYTES = 4_000_000;
const QUERIES_AT_ONCE = 2;
const ADDRESSES_PER_QUERY = 50;
const MOST_WAITING = 10_000;
/** Each try after the second means that the address was republished during a single query. */
const MOST_LOOKUPS = 20;
/** A page depends on its address alone. */
const topics: readonly string[] = [];

/** Where an address with no page leads. */
export interface Redirection {
  /** A page's path, or a URL as it was given. */
  readonly to: string;
  readonly permanent: boolean;
  /** The page may answer at this address itself. */
  readonly inPlace: boolean;
}

/** What an address with no page has instead. */
export type Substitute = Redirection | { readonly file: StoredFile; readonly path: string };

type Address = readonly [siteId: string, pathKey: string];

/** A page as an object, as deflated JSON, or both. */
interface Held extends Stamp {
  readonly revision?: PageRevision;
  readonly packed?: Buffer;
  /** Of the object. */
  readonly size: number;
}

interface Miss extends Stamp {
  readonly substitute: Substitute | null;
}

/**
 * What is at each address that was asked for lately. Misses are kept apart, so they cannot push pages out.
 * However many visitors wait for addresses that are not in memory, they share a few queries.
 */
@Injectable()
export class PublishedPages {
  readonly #pages: LRUCache<string, Held>;
  readonly #misses = new LRUCache<string, Miss>({
    maxSize: REMEMBERED_MISS_BYTES,
    sizeCalculation: ({ substitute }, key) =>
      200 + key.length + (substitute === null ? 0 : 100 + JSON.stringify(substitute).length),
  });
  readonly #inTurn = pLimit(QUERIES_AT_ONCE);
  readonly #underWay = new Map<string, Promise<void>>();
  /** The query that waits for its turn, and can take more addresses. */
  #next: { readonly batch: Address[]; readonly done: Promise<void> } | undefined;

  constructor(
    @Inject(SERVER_OPTIONS) options: ServerOptions,
    private readonly view: PublishedView,
    private readonly clock: TopicClock,
    private readonly database: Database,
    private readonly metrics: Metrics,
  ) {
    this.#pages = new LRUCache({
      maxSize: Math.max(memoryShares(options).pages, LEAST_PAGE_BYTES),
      sizeCalculation: ({ revision, packed, size }) =>
        (revision ? size : 0) + (packed ? BYTES_PER_PACKED_PAGE + packed.length : 0),
    });
  }

  get bytes(): number {
    return this.#pages.calculatedSize;
  }

  /** Null if it is known that no page is there; undefined if that takes a `find`. */
  get(siteId: string, pathKey: string): PageRevision | null | undefined {
    const key = siteId + pathKey;
    const held = this.#current(this.#pages, key, siteId, pathKey);
    if (held === undefined) return this.#hasNoPage(key, siteId, pathKey) ? null : undefined;
    if (held.packed === undefined || held.revision !== undefined) return held.revision;
    const revision = JSON.parse(inflateRawSync(held.packed).toString()) as PageRevision;
    this.#pages.set(key, { ...held, revision });
    return revision;
  }

  /** For an address that `get` has just said has no page. */
  substituteAt(siteId: string, pathKey: string): Substitute | undefined {
    return this.#misses.get(siteId + pathKey)?.substitute ?? undefined;
  }

  /** `get`, for code that can wait. A release can void what a query found, so it looks again. */
  async find(siteId: string, pathKey: string): Promise<PageRevision | null> {
    for (let lookups = 0; lookups <= MOST_LOOKUPS; lookups++) {
      const page = this.get(siteId, pathKey);
      if (page !== undefined) return page;
      await (this.#underWay.get(siteId + pathKey) ?? this.#lookUp(siteId, pathKey));
    }
    throw new Error('The page changed again each time it was read.');
  }

  /** For a page whose output is cached, and that is not needed again before its layout or the clock moves on. */
  pack(siteId: string, pathKey: string): void {
    const held = this.#pages.peek(siteId + pathKey);
    if (held?.revision === undefined) return;
    const packed = held.packed ?? onItsOwn(deflateRawSync(JSON.stringify(held.revision), { level: 1 }));
    this.#pages.set(siteId + pathKey, { ...held, revision: undefined, packed });
  }

  #hasNoPage(key: string, siteId: string, pathKey: string): boolean {
    if (this.#current(this.#misses, key, siteId, pathKey) !== undefined) return true;
    if (this.view.isBehind || !this.view.addresses.rulesOut(siteId, pathKey)) return false;
    this.metrics.counts.filtered++;
    return true;
  }

  #current<Kept extends Stamp>(
    cache: LRUCache<string, Kept>,
    key: string,
    siteId: string,
    pathKey: string,
  ): Kept | undefined {
    const kept = cache.get(key);
    if (kept === undefined || this.clock.holds(siteId, kept, pathKey)) return kept;
    cache.delete(key);
    return undefined;
  }

  #lookUp(siteId: string, pathKey: string): Promise<void> {
    if (this.database.isStalled || this.#underWay.size >= MOST_WAITING) throw new UnreachableError();
    if (this.#next === undefined || this.#next.batch.length === ADDRESSES_PER_QUERY) {
      const batch: Address[] = [];
      const done = this.#inTurn(() => this.#read(batch)).finally(() => {
        for (const address of batch) this.#underWay.delete(address.join(''));
      });
      this.#next = { batch, done };
    }
    this.#next.batch.push([siteId, pathKey]);
    this.#underWay.set(siteId + pathKey, this.#next.done);
    return this.#next.done;
  }

  async #read(batch: readonly Address[]): Promise<void> {
    if (this.#next?.batch === batch) this.#next = undefined;
    // Those behind a query that got no answer would only wait as long again.
    if (this.database.isStalled) throw new UnreachableError();
    this.metrics.counts.lookups++;
    const startedAt = this.clock.now;
    const [siteIds, pathKeys] = [batch.map(([siteId]) => siteId), batch.map(([, pathKey]) => pathKey)];
    const site = Prisma.sql`wanted.site_id`;
    const rows = await this.database.readQuickly<
      [asOf: string, json: string | null, substitute: Substitute | null]
    >(Prisma.sql`
      SELECT last_change::text, (
        SELECT ${PAGE_REVISION_JSON}::text FROM pages p JOIN page_revisions r ON r.id = p.published_revision_id
        WHERE p.site_id = wanted.site_id AND p.live_path_key = wanted.key
      ), coalesce((
        SELECT json_build_object('file', ${storedFileJson()}, 'path', f.content -> 'path')
        FROM ${liveItems(site, 'file')} f WHERE f.key = wanted.key
      ), (
        SELECT json_build_object('to', coalesce(r.path, content ->> 'url'), 'permanent', content -> 'permanent', 'inPlace', content -> 'inPlace')
        FROM ${liveItems(site, 'redirect')} d
        LEFT JOIN pages p ON p.id = (content ->> 'pageId')::uuid LEFT JOIN page_revisions r ON r.id = p.published_revision_id
        WHERE d.key = wanted.key AND coalesce(r.path, content ->> 'url') IS NOT NULL
      )) FROM installation, unnest(${siteIds}::uuid[], ${pathKeys}::text[]) WITH ORDINALITY AS wanted(site_id, key, place)
      ORDER BY place`);
    const asOf = BigInt(rows[0]?.[0] ?? 0);
    // The pages may be newer than the layouts in view.
    await this.view.reach(asOf);
    const time = asOf === this.view.number ? this.clock.now : startedAt;
    for (const [index, [siteId, pathKey]] of batch.entries()) {
      const [, json = null, substitute = null] = rows[index] ?? [];
      if (json === null) {
        this.view.addresses.noteMiss(siteId);
        this.#misses.set(siteId + pathKey, { topics, time, substitute });
      } else {
        const revision = JSON.parse(json) as PageRevision;
        this.#pages.set(siteId + pathKey, { topics, time, revision, size: BYTES_PER_PAGE + json.length });
      }
    }
  }
}
