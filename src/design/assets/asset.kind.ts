import type { Kind } from '../../core/items/kind.js';
import { undeleteNamed } from '../../core/items/named-items.js';
import { assetOperations, insertAssetRevision } from './asset.operations.js';
import { Asset, AssetContent } from './asset.schemas.js';

export const assetKind: Kind<AssetContent> = {
  ...assetOperations.asKind(),
  resourceSchema: Asset,
  contentSchema: AssetContent,
  addRevision: insertAssetRevision,
  async restore(work, id, revisionId, note) {
    const [content] = (await this.loadContents(work, [revisionId])) as [AssetContent];
    await this.setDraft(
      work,
      id,
      await insertAssetRevision(work, await this.find(work, id), content, { note }),
    );
  },
  async undelete(work, trashed, name) {
    await undeleteNamed(work, 'asset', trashed, name);
  },
};
