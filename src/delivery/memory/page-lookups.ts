import { PAGE_REVISION_JSON } from '../../core/items/revision-store.js';
import { type Database, Prisma } from '../../platform/database/database.js';
import { UnreachableError } from '../../platform/database/unreachable.js';
import type { Metrics } from '../../platform/monitoring/metrics.js';
import { storedFileJson } from '../stored-file.js';
import type { Found, Substitute } from './published-pages.js';

const QUERIES_AT_ONCE = 2;
const ADDRESSES_PER_QUERY = 50;
const MOST_WAITING = 10_000;

type Address = Pick<Found, 'siteId' | 'pathKey'>;

/** Runs a query, which gives what it found and the newest change that it saw, and takes that into the view. */
export type Taker = (query: () => Promise<{ found: Found[]; asOf: bigint }>) => Promise<void>;

interface Lookup extends Address {
  resolve(): void;
  reject(error: unknown): void;
}

/** Reads pages that are not in memory. However many visitors wait, they share a few queries. */
export class PageLookups {
  readonly #underWay = new Map<string, Promise<void>>();
  readonly #waiting: Lookup[] = [];
  #queries = 0;

  constructor(
    private readonly database: Database,
    private readonly metrics: Metrics,
    private readonly take: Taker,
  ) {}

  /** Resolves once the findings have been taken. */
  lookUp(siteId: string, pathKey: string): Promise<void> {
    const key = siteId + pathKey;
    let lookup = this.#underWay.get(key);
    if (lookup !== undefined) return lookup;
    if (this.database.isStalled || this.#waiting.length >= MOST_WAITING)
      return Promise.reject(new UnreachableError());
    lookup = new Promise<void>((resolve, reject) => this.#waiting.push({ siteId, pathKey, resolve, reject }));
    this.#underWay.set(key, lookup);
    if (this.#queries < QUERIES_AT_ONCE) void this.#work();
    return lookup;
  }

  async #work(): Promise<void> {
    this.#queries++;
    while (this.#waiting.length > 0) {
      const batch = this.#waiting.splice(0, ADDRESSES_PER_QUERY);
      const failure = await this.take(() => this.#read(batch)).then(
        () => undefined,
        (error: unknown) => ({ error }),
      );
      // Those behind a query that got no answer would only wait as long again.
      if (this.database.isStalled && failure !== undefined) batch.push(...this.#waiting.splice(0));
      for (const lookup of batch) {
        this.#underWay.delete(lookup.siteId + lookup.pathKey);
        if (failure === undefined) lookup.resolve();
        else lookup.reject(failure.error);
      }
    }
    this.#queries--;
  }

  async #read(batch: readonly Address[]): Promise<{ found: Found[]; asOf: bigint }> {
    this.metrics.counts.lookups++;
    const [siteIds, pathKeys] = [batch.map(({ siteId }) => siteId), batch.map(({ pathKey }) => pathKey)];
    const rows = await this.database.readQuickly<
      [asOf: string, json: string | null, substitute: Substitute | null]
    >(Prisma.sql`
      SELECT last_change::text, (
        SELECT ${PAGE_REVISION_JSON}::text FROM pages p JOIN page_revisions r ON r.id = p.published_revision_id
        WHERE p.site_id = wanted.site_id AND p.live_path_key = wanted.key
      ), coalesce((
        SELECT json_build_object('file', ${storedFileJson()}, 'path', f.path) FROM site_files f
        WHERE f.site_id = wanted.site_id AND f.key = wanted.key AND f.published
      ), (
        SELECT json_build_object('to', coalesce(r.path, d.url), 'permanent', d.permanent, 'inPlace', d.in_place) FROM redirects d
        LEFT JOIN pages p ON p.id = d.page_id LEFT JOIN page_revisions r ON r.id = p.published_revision_id
        WHERE d.site_id = wanted.site_id AND d.from_key = wanted.key AND coalesce(r.path, d.url) IS NOT NULL
      )) FROM installation, unnest(${siteIds}::uuid[], ${pathKeys}::text[]) WITH ORDINALITY AS wanted(site_id, key, place)
      ORDER BY place`);
    const found = batch.map(({ siteId, pathKey }, index) => ({
      siteId,
      pathKey,
      json: rows[index]?.[1] ?? null,
      substitute: rows[index]?.[2] ?? null,
    }));
    return { found, asOf: BigInt(rows[0]?.[0] ?? 0) };
  }
}
