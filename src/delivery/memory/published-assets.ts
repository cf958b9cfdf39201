import { loadAssetSource } from '../../core/items/revision-store.js';
import type { AssetRevision } from '../../core/items/revisions.js';
import { type AssetKind, kindOfAsset } from '../../core/templates/asset-names.js';
import type { Library } from '../../core/templates/library.js';
import type { Db } from '../../platform/database/database.js';
import { onItsOwn } from '../http/compression.js';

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
export async function loadReleasedAssets(
  db: Db,
  siteId: string,
  live: Library,
): Promise<Map<string, ReleasedAsset>> {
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
