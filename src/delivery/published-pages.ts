import { LRUCache } from 'lru-cache';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { PageRevision } from '../core/items/revisions.js';
import { onItsOwn } from './compression.js';
import type { StoredFile } from './stored-file.js';

/** The largest page that the API takes must fit, whatever the setting. */
const LEAST_PAGE_BYTES = 16_000_000;
const BYTES_PER_PAGE = 4_000;
const BYTES_PER_PACKED_PAGE = 500;
const REMEMBERED_MISS_BYTES = 4_000_000;
const REMEMBERED_CHANGES = 1_000;

export interface PageChange {
  readonly number: bigint;
  readonly siteId: string;
  readonly pathKeys: readonly string[];
  readonly allPages: boolean;
}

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

/** What a query found at an address, and the newest change that it saw. */
export interface PageReading {
  readonly siteId: string;
  readonly pathKey: string;
  readonly revision: PageRevision | null;
  readonly substitute: Substitute | null;
  readonly size: number;
  readonly asOf: bigint;
}

/** A page as an object, as deflated JSON, or both. */
interface Held {
  readonly revision?: PageRevision;
  readonly packed?: Buffer;
  /** Of the object. */
  readonly size: number;
}

/** The published pages that were asked for lately. Misses are kept apart, so they cannot push pages out. */
export class PublishedPages {
  readonly #pages: LRUCache<string, Held>;
  readonly #misses = new LRUCache<string, Substitute | true>({
    maxSize: REMEMBERED_MISS_BYTES,
    sizeCalculation: (miss, key) =>
      150 + key.length + (miss === true ? 0 : 100 + JSON.stringify(miss).length),
  });
  #recent: PageChange[] = [];
  /** `#recent` holds every change after this one. */
  #recentSince = 0n;

  constructor(mostBytes: number) {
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
    const held = this.#pages.get(key);
    if (held === undefined) return this.#misses.has(key) ? null : undefined;
    if (held.packed === undefined || held.revision !== undefined) return held.revision;
    const revision = JSON.parse(inflateRawSync(held.packed).toString()) as PageRevision;
    this.#pages.set(key, { ...held, revision });
    return revision;
  }

  /** For an address that `get` has just said has no page. */
  substituteAt(siteId: string, pathKey: string): Substitute | undefined {
    const miss = this.#misses.get(siteId + pathKey);
    return miss === true ? undefined : miss;
  }

  /** Keeps the reading unless a change applied since then may have outdated it. */
  offer({ siteId, pathKey, revision, substitute, size, asOf }: PageReading): void {
    const touches = (change: PageChange): boolean =>
      change.number > asOf &&
      change.siteId === siteId &&
      (change.allPages || change.pathKeys.includes(pathKey));
    if (asOf < this.#recentSince || this.#recent.some(touches)) return;
    if (revision === null) this.#misses.set(siteId + pathKey, substitute ?? true);
    else this.#pages.set(siteId + pathKey, { revision, size: BYTES_PER_PAGE + size });
  }

  /** For a page whose output is cached, and that is not needed again before its layout or the clock moves on. */
  pack(siteId: string, pathKey: string): void {
    const held = this.#pages.peek(siteId + pathKey);
    if (held?.revision === undefined) return;
    const packed = held.packed ?? onItsOwn(deflateRawSync(JSON.stringify(held.revision), { level: 1 }));
    this.#pages.set(siteId + pathKey, { packed, size: held.size });
  }

  apply(change: PageChange): void {
    dropChanged(this.#pages, change);
    dropChanged(this.#misses, change);
    // The caller's object has much else, which would be held on to.
    const { number, siteId, pathKeys, allPages } = change;
    this.#recent.push({ number, siteId, pathKeys, allPages });
    if (this.#recent.length > REMEMBERED_CHANGES) this.#recentSince = this.#recent.shift()?.number ?? 0n;
  }

  /** Forgets everything, for a start or a gap too long to replay. */
  restartAt(number: bigint): void {
    this.#pages.clear();
    this.#misses.clear();
    this.#recent = [];
    this.#recentSince = number;
  }
}

/** For a cache whose keys are a site's id and a path key. */
export function dropChanged(
  cache: { keys(): Iterable<string>; delete(key: string): unknown },
  { siteId, pathKeys, allPages }: PageChange,
): void {
  const keys = allPages
    ? [...cache.keys()].filter((key) => key.startsWith(siteId))
    : pathKeys.map((key) => siteId + key);
  for (const key of keys) cache.delete(key);
}
