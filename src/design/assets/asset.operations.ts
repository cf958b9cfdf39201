import { storeReferences } from '../../core/references/references.js';
import { readSource } from '../../core/templates/source-jobs.js';
import { createHash } from 'node:crypto';
import { type Provenance, setDraft, stampRevision } from '../../core/items/items.js';
import { loadAssetSource } from '../../core/items/revision-store.js';
import { NamedOperations } from '../../core/publishing/named-operations.js';
import { importsOf } from '../../core/site/url-finder.js';
import { assetPath, FINGERPRINT_LENGTH, kindOfAsset } from '../../core/templates/asset-names.js';
import type { Work } from '../../core/work/work.js';
import type { Asset, AssetContent, AssetDetails, CreateAsset } from './asset.schemas.js';

export const assetOperations = new NamedOperations<'asset', AssetContent, AssetDetails>({
  type: 'asset',
  contentOf: async (work, { id, description }) => ({
    description,
    source: await loadAssetSource(work.db, id),
  }),
  detailsOf: (work, { name, draft, published }) => ({
    description: draft.description,
    kind: kindOfAsset(name),
    size: draft.size,
    url: published === undefined ? null : work.basePath + assetPath(name, published.fingerprint),
  }),
  async saveDraft(work, item, content, _previous, provenance = {}) {
    await setDraft(work, 'asset', item.id, await insertAssetRevision(work, item, content, provenance));
  },
});

/** Returns its id. */
export async function insertAssetRevision(
  work: Work,
  { id, name }: { readonly id: string; readonly name: string },
  { source, description }: AssetContent,
  provenance: Provenance,
): Promise<string> {
  const kind = kindOfAsset(name);
  const hash = createHash('sha256').update(`${kind}\n`).update(source).digest('hex');
  const stamp = await stampRevision(work, 'asset', id, provenance);
  const derived = { fingerprint: hash.slice(0, FINGERPRINT_LENGTH), imports: importsOf(source, kind) };
  await work.db.assetRevision.createMany({
    data: { ...stamp, ...derived, assetId: id, source, description },
  });
  const references = await readSource('referencesInText', source);
  await storeReferences(work, [{ itemType: 'asset', itemId: id, revisionId: stamp.id, references }]);
  return stamp.id;
}

export function createAsset(work: Work, input: CreateAsset): Promise<Asset> {
  const { source, description = '' } = input;
  return assetOperations.create(work, input, { source, description });
}
