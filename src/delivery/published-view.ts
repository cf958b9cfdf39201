import { PAGE_REVISION_JSON, type RevisionStore } from '../catalog/revision-store.js';
import type { PageRevision } from '../catalog/revisions.js';
import type { Database } from '../database/database.js';
import { PublishedPages } from './published-pages.js';
import { loadPublishedSites, PublishedSites } from './published-sites.js';

const MOST_CHANGES_REPLAYED = 1_000;

/**
 * What is published, as of one number in the change feed. It moves to a later number in a single turn of
 * the event loop, so whatever a request reads from it in one turn belongs to one release.
 */
export class PublishedView {
  readonly sites = new PublishedSites();
  readonly pages = new PublishedPages();
  /** Negative until the first catch-up. */
  #number = -1n;
  #running: Promise<void> | undefined;
  #queued: Promise<void> | undefined;
  readonly #loading = new Map<string, Promise<void>>();

  constructor(
    private readonly database: Database,
    private readonly store: RevisionStore,
  ) {}

  get number(): bigint {
    return this.#number;
  }

  /** Resolves once everything committed before the call is in view. Calls that overlap share their queries. */
  catchUp(): Promise<void> {
    if (this.#running === undefined) {
      return (this.#running = this.#advance().finally(() => (this.#running = undefined)));
    }
    // The run under way may have read the feed before the caller's commit.
    const again = (): Promise<void> => {
      this.#queued = undefined;
      return this.catchUp();
    };
    return (this.#queued ??= this.#running.then(again, again));
  }

  /** Reads one address into `pages`. A release in the meantime can void that, so callers look again. */
  load(siteId: string, pathKey: string): Promise<void> {
    const key = siteId + pathKey;
    let loading = this.#loading.get(key);
    if (loading === undefined) {
      loading = this.#read(siteId, pathKey).finally(() => this.#loading.delete(key));
      this.#loading.set(key, loading);
    }
    return loading;
  }

  async #read(siteId: string, pathKey: string): Promise<void> {
    const [row] = await this.database.client.$queryRaw<{ asOf: bigint; json: string | null }[]>`
      SELECT last_change AS "asOf", (
        SELECT ${PAGE_REVISION_JSON}::text FROM pages p JOIN page_revisions r ON r.id = p.published_revision_id
        WHERE p.site_id = ${siteId}::uuid AND p.live_path_key = ${pathKey}
      ) AS json FROM installation`;
    const { asOf = 0n, json = null } = row ?? {};
    // The page may be newer than the layouts in view.
    if (asOf !== this.#number) await this.catchUp();
    const revision = json === null ? null : (JSON.parse(json) as PageRevision);
    this.pages.offer({ siteId, pathKey, revision, size: json?.length ?? 0, asOf });
  }

  async #advance(): Promise<void> {
    const from = this.#number;
    const { lastChange } = await this.database.client.installation.findFirstOrThrow({
      select: { lastChange: true },
    });
    if (lastChange === from) return;

    const { number, changes, sites } = await this.database.snapshot(async (db) => {
      const number = (await db.installation.findFirstOrThrow({ select: { lastChange: true } })).lastChange;
      // A lower number means that the database was restored from a backup.
      const replayable = from >= 0n && number >= from && number - from <= MOST_CHANGES_REPLAYED;
      const changes = replayable
        ? await db.change.findMany({ where: { number: { gt: from } }, orderBy: { number: 'asc' } })
        : undefined;
      const siteIds = changes?.filter(({ catalog }) => catalog).map(({ siteId }) => siteId);
      return {
        number,
        changes,
        sites: siteIds?.length === 0 ? [] : await loadPublishedSites(db, this.store, siteIds),
      };
    });

    if (changes === undefined) this.pages.restartAt(number);
    for (const change of changes ?? []) this.pages.apply(change);
    this.sites.replace(sites);
    this.#number = number;
  }
}
