import { loadAssetSource, type RevisionStore } from '../../core/items/revision-store.js';
import type { AssetRevision } from '../../core/items/revisions.js';
import { type CodeUse, loadCodeUse } from '../../core/site/code-use.js';
import { frozen } from '../../core/site/frozen.js';
import { normaliseHost } from '../../core/site/hosts.js';
import { DEFAULT_SITE_KEY, loadSites, siteData } from '../../core/site/site.js';
import { type AssetKind, kindOfAsset } from '../../core/templates/asset-names.js';
import { loadDesign } from '../../core/templates/design.js';
import type { Library } from '../../core/templates/library.js';
import type { SiteData } from '../../engine/index.js';
import { type Db, Prisma } from '../../platform/database/database.js';
import { onItsOwn } from '../http/compression.js';

/** A site with its live layouts, components and assets. A change to any of them makes a new one. */
export interface PublishedSite {
  readonly id: string;
  /** Tells it from every other state of any site in this process. */
  readonly generation: number;
  readonly hosts: readonly string[];
  readonly robots: string;
  readonly data: SiteData;
  readonly library: Library;
  /** Undefined if none of its live pages can run code. */
  readonly code: CodeUse | undefined;
  /** By fingerprint. */
  readonly assets: ReadonlyMap<string, ReleasedAsset>;
}

let generations = 0;

/** Loads the given sites, or all. */
export async function loadPublishedSites(
  db: Db,
  store: RevisionStore,
  ids?: readonly string[],
): Promise<PublishedSite[]> {
  const published = [];
  const isWanted = ids === undefined ? Prisma.sql`true` : Prisma.sql`id = ANY(${ids}::uuid[])`;
  for (const site of await loadSites(db, isWanted)) {
    const { live } = await loadDesign(db, store, site.id);
    published.push({
      id: site.id,
      generation: ++generations,
      hosts: site.hosts,
      robots: site.robots,
      data: frozen(siteData(site)),
      library: live,
      code: await loadCodeUse(db, site.id, live),
      assets: await loadReleasedAssets(db, site.id, live),
    });
  }
  return published;
}

export class PublishedSites {
  readonly #byId = new Map<string, PublishedSite>();
  #byHost = new Map<string, PublishedSite>();
  #default: PublishedSite | undefined;

  replace(sites: readonly PublishedSite[]): void {
    if (sites.length === 0) return;
    for (const site of sites) this.#byId.set(site.id, site);
    const all = [...this.#byId.values()];
    this.#byHost = new Map(all.flatMap((site) => site.hosts.map((host) => [host, site])));
    this.#default = all.find(({ data }) => data.key === DEFAULT_SITE_KEY);
  }

  withId(id: string): PublishedSite | undefined {
    return this.#byId.get(id);
  }

  withKey(key: string): PublishedSite | undefined {
    return [...this.#byId.values()].find(({ data }) => data.key === key);
  }

  /** The default site answers any host that no other claims. */
  forHost(header: string | undefined): PublishedSite {
    const site =
      (this.#byHost.size > 0 ? this.#byHost.get(normaliseHost(header ?? '')) : undefined) ?? this.#default;
    if (site === undefined) throw new Error('The database has no default site.');
    return site;
  }
}

/** A version of an asset that is live, or has been. */
export interface ReleasedAsset {
  readonly kind: AssetKind;
  readonly revisionId: string;
  /** Only while it is live. */
  readonly body?: Buffer;
}

/** A site's next state has the same revision objects, and so the same bodies. */
const bodies = new WeakMap<AssetRevision, Buffer>();

/** By fingerprint. It has them all, so that a made-up one is known for what it is without a query. */
async function loadReleasedAssets(
  db: Db,
  siteId: string,
  live: Library,
): Promise<Map<string, ReleasedAsset>> {
  // A release's item can name a revision of any kind, so Prisma has no relation to follow.
  const rows = await db.$queryRaw<{ fingerprint: string; id: string; name: string }[]>`
    SELECT r.fingerprint, r.id, a.name FROM assets a JOIN asset_revisions r ON r.asset_id = a.id
    WHERE a.site_id = ${siteId}::uuid AND EXISTS (
      SELECT FROM release_items JOIN releases ON releases.id = release_id
      WHERE to_revision_id = r.id AND status = 'published')`;
  const assets = new Map<string, ReleasedAsset>(
    rows.map(({ fingerprint, id, name }) => [fingerprint, { kind: kindOfAsset(name), revisionId: id }]),
  );
  for (const { name, revision } of live.assets.values()) {
    const body = bodies.get(revision) ?? onItsOwn(Buffer.from(await loadAssetSource(db, revision.id)));
    bodies.set(revision, body);
    assets.set(revision.fingerprint, { kind: kindOfAsset(name), revisionId: revision.id, body });
  }
  return assets;
}
