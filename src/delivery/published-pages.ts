import { LRUCache } from 'lru-cache';
import type { PageRevision } from '../catalog/revisions.js';

const CACHED_PAGE_BYTES = 64_000_000;
const REMEMBERED_MISSES = 10_000;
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
  readonly #pages = new LRUCache<string, PageRevision>({ maxSize: CACHED_PAGE_BYTES });
  readonly #misses = new LRUCache<string, true>({ max: REMEMBERED_MISSES });
  #recent: PageChange[] = [];
  /** `#recent` holds every change after this one. */
  #recentSince = 0n;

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
    else this.#pages.set(siteId + pathKey, revision, { size: 1_000 + size });
  }

  apply(change: PageChange): void {
    if (change.allPages) this.#clear();
    for (const pathKey of change.pathKeys) {
      this.#pages.delete(change.siteId + pathKey);
      this.#misses.delete(change.siteId + pathKey);
    }
    this.#recent.push(change);
    if (this.#recent.length > REMEMBERED_CHANGES) this.#recentSince = this.#recent.shift()?.number ?? 0n;
  }

  /** Forgets everything, for a start or a gap too long to replay. */
  restartAt(number: bigint): void {
    this.#clear();
    this.#recent = [];
    this.#recentSince = number;
  }

  #clear(): void {
    this.#pages.clear();
    this.#misses.clear();
  }
}
