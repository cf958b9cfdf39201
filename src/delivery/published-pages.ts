import { LRUCache } from 'lru-cache';
import type { PageRevision } from '../catalog/revisions.js';

/** The largest page that the API takes must fit, whatever the setting. */
const LEAST_PAGE_BYTES = 16_000_000;
const BYTES_PER_PAGE = 4_000;
const REMEMBERED_MISS_BYTES = 2_000_000;
const REMEMBERED_CHANGES = 1_000;

export interface PageChange {
  readonly number: bigint;
  readonly siteId: string;
  readonly pathKeys: readonly string[];
  readonly allPages: boolean;
}

/** What a query found at an address, and the newest change that it saw. */
export interface PageReading {
  readonly siteId: string;
  readonly pathKey: string;
  readonly revision: PageRevision | null;
  readonly size: number;
  readonly asOf: bigint;
}

/** The published pages that were asked for lately. Misses are kept apart, so they cannot push pages out. */
export class PublishedPages {
  readonly #pages: LRUCache<string, PageRevision>;
  readonly #misses = new LRUCache<string, true>({
    maxSize: REMEMBERED_MISS_BYTES,
    sizeCalculation: (_, key) => 150 + key.length,
  });
  #recent: PageChange[] = [];
  /** `#recent` holds every change after this one. */
  #recentSince = 0n;

  constructor(mostBytes: number) {
    this.#pages = new LRUCache({ maxSize: Math.max(mostBytes, LEAST_PAGE_BYTES) });
  }

  get bytes(): number {
    return this.#pages.calculatedSize;
  }

  /** Null if it is known that no page is there; undefined if nothing is known. */
  get(siteId: string, pathKey: string): PageRevision | null | undefined {
    return this.#pages.get(siteId + pathKey) ?? (this.#misses.has(siteId + pathKey) ? null : undefined);
  }

  /** Keeps the reading unless a change applied since then may have outdated it. */
  offer({ siteId, pathKey, revision, size, asOf }: PageReading): void {
    const touches = (change: PageChange): boolean =>
      change.number > asOf &&
      change.siteId === siteId &&
      (change.allPages || change.pathKeys.includes(pathKey));
    if (asOf < this.#recentSince || this.#recent.some(touches)) return;
    if (revision === null) this.#misses.set(siteId + pathKey, true);
    else this.#pages.set(siteId + pathKey, revision, { size: BYTES_PER_PAGE + size });
  }

  apply(change: PageChange): void {
    dropChanged(this.#pages, change);
    dropChanged(this.#misses, change);
    this.#recent.push(change);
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
