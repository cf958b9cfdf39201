import { type AddRevision, type ContentOf, pageFieldsOf } from '../../core/items/contents.js';
import type { Provenance } from '../../core/items/items.js';
import { insertPageRevisions } from '../../core/pages/page-store.js';
import type { ItemType } from '../../core/templates/design.js';
import type { Work } from '../../core/work/work.js';
import { insertAssetRevision } from '../../design/assets/asset.operations.js';
import {
  buildComponentRevision,
  insertComponentRevision,
} from '../../design/components/component-revisions.js';
import { buildLayoutRevision, insertLayoutRevision } from '../../design/layouts/layout-revisions.js';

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
