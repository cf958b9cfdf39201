import { LRUCache } from 'lru-cache';
import { TOPICS } from '../../core/site/topics.js';

const MOST_REMEMBERED_PER_SITE = 20_000;

/** On everything that is kept in memory: what it was made from, and when. */
export interface Stamp {
  readonly topics: readonly string[];
  /** By the topic clock: the last time at which it is known to have held. */
  time: number;
}

interface SiteTopics {
  /** Everything counts as changed at this time. */
  since: number;
  /** The oldest change comes first. */
  readonly changedAt: Map<string, number>;
}

/**
 * Knows when each topic last changed, in a time of its own that moves with every change applied. A change only notes
 * its topics here, and whatever was made from them finds out at its next use. So it takes no time for each page.
 */
export class TopicClock {
  #now = 0;
  #restartedAt = 0;
  readonly #sites = new Map<string, SiteTopics>();
  readonly #lists = new LRUCache<string, readonly string[]>({
    maxSize: 500_000,
    sizeCalculation: (_, key) => 100 + key.length,
  });

  get now(): number {
    return this.#now;
  }

  /** For keeping. Most of a site's pages read the same topics, so they share one list. */
  stamp(topics: readonly string[], time: number): Stamp {
    const key = topics.join('\0');
    if (!this.#lists.has(key)) this.#lists.set(key, topics);
    return { topics: this.#lists.get(key) ?? topics, time };
  }

  advance(siteId: string, topics: readonly string[]): void {
    const now = ++this.#now;
    const site = this.#sites.get(siteId) ?? { since: 0, changedAt: new Map<string, number>() };
    this.#sites.set(siteId, site);
    if (topics.includes(TOPICS.everything)) site.since = now;
    for (const topic of topics) {
      site.changedAt.delete(topic);
      site.changedAt.set(topic, now);
    }
    for (const [oldest, time] of site.changedAt) {
      if (time > site.since && site.changedAt.size <= MOST_REMEMBERED_PER_SITE) break;
      site.changedAt.delete(oldest);
      site.since = Math.max(site.since, time);
    }
  }

  /** Outdates everything, for a start or a gap too long to replay. */
  restart(): void {
    this.#restartedAt = ++this.#now;
    this.#sites.clear();
  }

  /** Whether none of its topics has changed, nor the address that it is kept under. If so, it is stamped anew. */
  holds(siteId: string, stamp: Stamp, pathKey?: string): boolean {
    const { topics, time } = stamp;
    if (time === this.#now) return true;
    const site = this.#sites.get(siteId);
    if (time < this.#restartedAt || time < (site?.since ?? 0)) return false;
    const hasChanged = (topic: string): boolean => (site?.changedAt.get(topic) ?? 0) > time;
    if (topics.some(hasChanged) || (pathKey !== undefined && hasChanged(TOPICS.address(pathKey))))
      return false;
    stamp.time = this.#now;
    return true;
  }
}
