import { insertAssetRevision } from '../assets/asset.operations.js';
import type { ItemType } from '../catalog/catalog.js';
import { buildComponentRevision, insertComponentRevision } from '../components/component-revisions.js';
import { type AddRevision, type ContentOf, pageFieldsOf } from '../editing/contents.js';
import type { Provenance } from '../editing/items.js';
import { insertPageRevisions } from '../editing/page-store.js';
import type { Work } from '../editing/work.js';
import { buildLayoutRevision, insertLayoutRevision } from '../layouts/layout-revisions.js';

type Writer<Content> = (
  work: Work,
  item: { readonly id: string; readonly name: string },
  content: Content,
  provenance: Provenance,
) => Promise<string>;

const WRITERS: { [Type in ItemType]: Writer<ContentOf[Type]> } = {
  async layout(work, item, content, provenance) {
    const revision = await buildLayoutRevision(work, item, content, provenance);
    await insertLayoutRevision(work, item.id, revision);
    return revision.id;
  },
  async component(work, item, content, provenance) {
    const { revision } = await buildComponentRevision(work, item, content, provenance);
    await insertComponentRevision(work, item.id, revision);
    return revision.id;
  },
  asset: insertAssetRevision,
  async page(work, { id: pageId }, content, provenance) {
    const [id = ''] = await insertPageRevisions(work, [{ ...pageFieldsOf(content), ...provenance, pageId }]);
    return id;
  },
};

export const addRevision: AddRevision = (work, item, content, provenance) =>
  WRITERS[item.type](work, item, content, provenance);
