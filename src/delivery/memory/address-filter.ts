import { liveItems } from '../../core/items/data-store.js';
import { TOPICS } from '../../core/site/topics.js';
import { randomInt } from 'node:crypto';
import { type Database, Prisma } from '../../platform/database/database.js';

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
export class AddressFilter {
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
