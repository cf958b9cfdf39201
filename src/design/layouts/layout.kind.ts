import { layoutContentOf } from '../../core/items/contents.js';
import { setDraft } from '../../core/items/items.js';
import { type Kind, RESTORED_FROM_TRASH } from '../../core/items/kind.js';
import { loadRevision } from '../../core/items/load-revisions.js';
import { checkLayoutNotTrashed, findLayout, undeleteNamed } from '../../core/items/named-items.js';
import { withLaterRenames } from '../../core/renames/carry-rename.js';
import { loaded } from '../../core/templates/design.js';
import { checkNewCodeBehind } from '../../core/templates/named-code.js';
import type { Work } from '../../core/work/work.js';
import { sourceWithCurrentNames } from './current-names.js';
import {
  buildLayoutRevision,
  checkParent,
  insertLayoutRevision,
  type LayoutFields,
  saveLayoutDraft,
} from './layout-revisions.js';
import { layoutToChange } from './layout.operations.js';
import { Layout, LayoutContent } from './layout.schemas.js';
import { layoutContent, readLayout } from './layout.views.js';

export const layoutKind: Kind<LayoutFields> = {
  type: 'layout',
  noun: 'layout',
  route: 'layouts/:name',
  editedBy: 'designer',
  resourceSchema: Layout,
  contentSchema: LayoutContent,
  find: findLayout,
  findToChange: layoutToChange,
  read: readLayout,
  show: async (work, id) => layoutContent(await loadRevision(work, 'layout', id), await work.design()),
  async loadContents(work, ids) {
    const revisions = await work.store.layouts.load(work.db, ids);
    return ids.map((id) => layoutContentOf(loaded(revisions, id)));
  },
  async addRevision(work, item, content, provenance) {
    const revision = await buildLayoutRevision(work, item, content, provenance);
    await insertLayoutRevision(work, item.id, revision);
    return revision.id;
  },
  setDraft: (work, id, revisionId) => setDraft(work, 'layout', id, revisionId),
  async restore(work, id, revisionId, note) {
    const layout = await findLayout(work, id);
    const fields = await fieldsToday(work, id, revisionId);
    checkNewCodeBehind(work, 'layout', fields, layout.draft);
    await saveLayoutDraft(work, layout, fields, { note });
  },
  // Its source is not checked against a parent that has changed, or it could be stuck in the trash. A publish checks that.
  async undelete(work, trashed, name) {
    const item = await undeleteNamed(work, 'layout', trashed, name);
    const fields = await fieldsToday(work, item.id, trashed.draftId);
    checkParent(await work.design(), item, fields.parentId);
    await this.setDraft(
      work,
      item.id,
      await this.addRevision(work, item, fields, { note: RESTORED_FROM_TRASH }),
    );
  },
};

/** What an old revision says, with the names that its parent's placeholders and all else have today. */
async function fieldsToday(work: Work, id: string, revisionId: string): Promise<LayoutFields> {
  const revision = await loadRevision(work, 'layout', revisionId);
  if (revision.parentId !== null) await checkLayoutNotTrashed(work, revision.parentId);
  const source = (await sourceWithCurrentNames(work, revision)) ?? revision.source;
  return withLaterRenames(work, { type: 'layout', id, number: revision.number }, { ...revision, source });
}
