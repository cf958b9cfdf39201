import { type Kind, RESTORED_FROM_TRASH } from '../../core/items/kind.js';
import { loadRevision } from '../../core/items/load-revisions.js';
import { findNamed, undeleteNamed } from '../../core/items/named-items.js';
import { withLaterRenames } from '../../core/renames/carry-rename.js';
import { loaded } from '../../core/templates/design.js';
import { checkNewCodeBehind } from '../../core/templates/named-code.js';
import type { Work } from '../../core/work/work.js';
import { checkComponentCycle } from '../../engine/index.js';
import {
  buildComponentRevision,
  type ComponentFields,
  insertComponentRevision,
  saveComponentDraft,
} from './component-revisions.js';
import { componentOperations } from './component.operations.js';
import { Component, ComponentContent } from './component.schemas.js';

export const componentKind: Kind<ComponentContent> = {
  ...componentOperations.asKind(),
  resourceSchema: Component,
  contentSchema: ComponentContent,
  async addRevision(work, item, content, provenance) {
    const { revision } = await buildComponentRevision(work, item, content, provenance);
    await insertComponentRevision(work, item.id, revision);
    return revision.id;
  },
  async restore(work, id, revisionId, note) {
    const [component, fields] = [
      await findNamed(work, 'component', id),
      await fieldsToday(work, id, revisionId),
    ];
    checkNewCodeBehind(work, 'component', fields, component.draft);
    await saveComponentDraft(work, component, fields, { note });
  },
  async undelete(work, trashed, name) {
    const item = await undeleteNamed(work, 'component', trashed, name);
    const { drafts } = await work.design();
    const component = loaded(drafts.components, item.id);
    checkComponentCycle(component, drafts);
    const fields = await fieldsToday(work, item.id, trashed.draftId);
    if (fields.source === component.revision.source) return;
    await this.setDraft(
      work,
      item.id,
      await this.addRevision(work, item, fields as ComponentContent, { note: RESTORED_FROM_TRASH }),
    );
  },
};

/** What an old revision says, with the names that have changed since. */
async function fieldsToday(work: Work, id: string, revisionId: string): Promise<ComponentFields> {
  const revision = await loadRevision(work, 'component', revisionId);
  return withLaterRenames(work, { type: 'component', id, number: revision.number }, revision);
}
