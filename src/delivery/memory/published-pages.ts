import type { Stamp, TopicClock } from './topic-clock.js';
import { LRUCache } from 'lru-cache';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { PageRevision } from '../../core/items/revisions.js';
import { onItsOwn } from '../http/compression.js';
import type { StoredFile } from '../stored-file.js';

/** The largest page that the API takes must fit, whatever the setting. */
const LEAST_PAGE_BYTES = 16_000_000;
const BYTES_PER_PAGE = 4_000;
const BYTES_PER_PACKED_PAGE = 500;
const REMEMBERED_MISS_BYTES = 4_000_000;
const NO_TOPICS: readonly string[] = [];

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

/** What a query found at an address. */
export interface Found {
  readonly siteId: string;
  readonly pathKey: string;
  /** The live revision. */
  readonly json: string | null;
  readonly substitute: Substitute | null;
}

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

/** The published pages that were asked for lately. Misses are kept apart, so they cannot push pages out. */
export class PublishedPages {
  readonly #pages: LRUCache<string, Held>;
  readonly #misses = new LRUCache<string, Miss>({
    maxSize: REMEMBERED_MISS_BYTES,
    sizeCalculation: ({ substitute }, key) =>
      200 + key.length + (substitute === null ? 0 : 100 + JSON.stringify(substitute).length),
  });

  constructor(
    mostBytes: number,
    private readonly clock: TopicClock,
  ) {
    this.#pages = new LRUCache({
      maxSize: Math.max(mostBytes, LEAST_PAGE_BYTES),
      sizeCalculation: ({ revision, packed, size }) =>
        (revision ? size : 0) + (packed ? BYTES_PER_PACKED_PAGE + packed.length : 0),
    });
  }

  get bytes(): number {
    return this.#pages.calculatedSize;
  }

  /** Null if it is known that no page is there; undefined if nothing is known. */
  get(siteId: string, pathKey: string): PageRevision | null | undefined {
    const key = siteId + pathKey;
    const held = this.#current(this.#pages, key, siteId, pathKey);
    if (held === undefined) return this.#current(this.#misses, key, siteId, pathKey) && null;
    if (held.packed === undefined || held.revision !== undefined) return held.revision;
    const revision = JSON.parse(inflateRawSync(held.packed).toString()) as PageRevision;
    this.#pages.set(key, { ...held, revision });
    return revision;
  }

  /** For an address that `get` has just said has no page. */
  substituteAt(siteId: string, pathKey: string): Substitute | undefined {
    return this.#misses.get(siteId + pathKey)?.substitute ?? undefined;
  }

  /** `time` is one at which it is known to have been true. */
  keep({ siteId, pathKey, json, substitute }: Found, time: number): void {
    const [key, topics] = [siteId + pathKey, NO_TOPICS];
    if (json === null) this.#misses.set(key, { topics, time, substitute });
    else {
      const revision = JSON.parse(json) as PageRevision;
      this.#pages.set(key, { topics, time, revision, size: BYTES_PER_PAGE + json.length });
    }
  }

  /** For a page whose output is cached, and that is not needed again before its layout or the clock moves on. */
  pack(siteId: string, pathKey: string): void {
    const held = this.#pages.peek(siteId + pathKey);
    if (held?.revision === undefined) return;
    const packed = held.packed ?? onItsOwn(deflateRawSync(JSON.stringify(held.revision), { level: 1 }));
    this.#pages.set(siteId + pathKey, { ...held, revision: undefined, packed });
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
}
