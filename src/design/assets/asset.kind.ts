import { createHash } from 'node:crypto';
import { type Provenance, setDraft, stampRevision } from '../../core/items/items.js';
import type { Named } from '../../core/items/kind.js';
import { loadAssetSource } from '../../core/items/revision-store.js';
import { storeReferences } from '../../core/references/references.js';
import { importsOf } from '../../core/site/url-finder.js';
import { assetPath, FINGERPRINT_LENGTH, kindOfAsset } from '../../core/templates/asset-names.js';
import { readSource } from '../../core/templates/source-jobs.js';
import type { Work } from '../../core/work/work.js';
import { DesignKind } from '../design-kind.js';
import { Asset, AssetContent, AssetList, CopyAsset, CreateAsset, UpdateAsset } from './asset.schemas.js';

export const assetKind = new DesignKind<'asset', Partial<AssetContent>>({
  type: 'asset',
  schemas: {
    resource: Asset,
    content: AssetContent,
    list: AssetList,
    create: CreateAsset,
    update: UpdateAsset,
    copy: CopyAsset,
  },
  blank: { source: '', description: '' },
  contentOf: async ({ db }, { id, description }) => ({ description, source: await loadAssetSource(db, id) }),
  detailsOf: ({ name, draft, published }, _, { basePath }) => ({
    description: draft.description,
    kind: kindOfAsset(name),
    size: draft.size,
    url: published === undefined ? null : basePath + assetPath(name, published.fingerprint),
  }),
  addRevision,
  saveDraft: saveAssetDraft,
});

export async function saveAssetDraft(
  work: Work,
  item: Named,
  content: AssetContent,
  provenance: Provenance,
): Promise<void> {
  await setDraft(work, 'asset', item.id, await addRevision(work, item, content, provenance));
}

async function addRevision(
  work: Work,
  { id, name }: Named,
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
