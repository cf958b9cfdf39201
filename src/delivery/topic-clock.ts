const MOST_REMEMBERED_PER_SITE = 20_000;

interface SiteTopics {
  /** Everything counts as changed at this time. */
  readonly since: number;
  readonly changedAt: Map<string, number>;
}

/** Knows when each topic last changed, in a time of its own that moves with every change applied. */
export class TopicClock {
  #now = 0;
  #restartedAt = 0;
  readonly #sites = new Map<string, SiteTopics>();

  get now(): number {
    return this.#now;
  }

  /** Without topics, all of the site's have changed. */
  advance(siteId: string, topics?: readonly string[]): void {
    const now = ++this.#now;
    const site = this.#sites.get(siteId) ?? { since: 0, changedAt: new Map<string, number>() };
    for (const topic of topics ?? []) site.changedAt.set(topic, now);
    const isWhole = topics === undefined || site.changedAt.size > MOST_REMEMBERED_PER_SITE;
    this.#sites.set(siteId, isWhole ? { since: now, changedAt: new Map() } : site);
  }

  restart(): void {
    this.#restartedAt = ++this.#now;
    this.#sites.clear();
  }

  /** Whether what was made from the topics at `time` still holds. */
  holds(siteId: string, topics: readonly string[], time: number): boolean {
    if (time === this.#now || topics.length === 0) return true;
    const site = this.#sites.get(siteId);
    if (time < this.#restartedAt || time < (site?.since ?? 0)) return false;
    return topics.every((topic) => (site?.changedAt.get(topic) ?? 0) <= time);
  }
}
