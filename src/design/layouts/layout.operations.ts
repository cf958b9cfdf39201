import { isDeepStrictEqual } from 'node:util';
import { dropSupersededSaves } from '../../core/items/autosaves.js';
import { layoutContentOf } from '../../core/items/contents.js';
import { checkChoicesUsed, stateOf } from '../../core/items/items.js';
import { revisionByNumber } from '../../core/items/load-revisions.js';
import {
  findLayout,
  freeCopyName,
  insertNamed,
  masterIdOf,
  renameItem,
} from '../../core/items/named-items.js';
import { copyLineages } from '../../core/publishing/lineages.js';
import { deleteItem, publishItem, unpublishItem } from '../../core/publishing/single.js';
import { checkNoRouteNames } from '../../core/references/dependants.js';
import { renameProperty } from '../../core/renames/rename-property.js';
import { compileAhead } from '../../core/templates/compile-ahead.js';
import type { Design, LayoutItem } from '../../core/templates/design.js';
import { checkNewCodeBehind } from '../../core/templates/named-code.js';
import type { Work } from '../../core/work/work.js';
import { foldCase } from '../../engine/index.js';
import type { CopyName, DeleteQuery, PublishChoices } from '../../platform/http/fields.js';
import { inField } from '../../platform/http/problem.js';
import type { RenameProperty } from '../../platform/http/properties.js';
import { checkVersion } from '../../platform/http/versions.js';
import { generateSource } from './generated-source.js';
import { checkParent, type LayoutFields, saveLayoutDraft } from './layout-revisions.js';
import type { CreateLayout, Layout, UpdateLayout } from './layout.schemas.js';
import { layoutContent, readLayout } from './layout.views.js';
import { findPlaceholder, renamePlaceholder } from './rename-placeholder.js';

const NO_FIELDS: LayoutFields = {
  parentId: null,
  source: '',
  sourceGenerated: true,
  placeholderCount: 0,
  fields: [],
  description: '',
  codeBehind: null,
};

export async function createLayout(work: Work, input: CreateLayout): Promise<Layout> {
  const layout = { id: await insertNamed(work, 'layout', input.name), name: input.name };
  await saveLayoutDraft(work, layout, await applyChanges(work, layout, NO_FIELDS, input));
  await work.audit('layout.create', layout.id, { name: layout.name });
  if (input.publish === true) await publishItem(work, 'layout', await findLayout(work, layout.id));
  return readLayout(work, layout.id);
}

export async function updateLayout(work: Work, reference: string, input: UpdateLayout): Promise<Layout> {
  checkChoicesUsed(input);
  const layout = await layoutToChange(work, reference);
  const { id, draft } = layout;
  const { name = layout.name } = input;
  if (foldCase(name) !== foldCase(layout.name))
    await checkNoRouteNames(work, { type: 'layout', ...layout }, 'renamed');
  if (name !== layout.name) await renameItem(work, 'layout', layout, name);

  const current = layoutContentOf(draft);
  const fields = await applyChanges(work, { id, name }, current, input);
  if (!isDeepStrictEqual(fields, current)) {
    await saveLayoutDraft(work, { id, name }, fields);
    await dropSupersededSaves(work, 'layout', layout, { before: current, after: fields });
    await work.audit('layout.update', id, { name });
  }
  if (input.publish === true) await publishItem(work, 'layout', await findLayout(work, id), input);
  return readLayout(work, id);
}

/** The copy is an unpublished draft, with placeholders of its own. */
export async function duplicateLayout(work: Work, reference: string, input: CopyName): Promise<Layout> {
  const original = await layoutToChange(work, reference);
  const name = input.name ?? (await freeCopyName(work, 'layout', original.name));
  const id = await insertNamed(work, 'layout', name);
  await saveLayoutDraft(work, { id, name }, original.draft, { note: `Copied from "${original.name}"` });
  await copyLineages(work, original.id, id);
  await work.audit('layout.duplicate', id, { name, from: original.name });
  return readLayout(work, id);
}

export async function publishLayout(work: Work, reference: string, choices: PublishChoices): Promise<Layout> {
  await publishItem(work, 'layout', await layoutToChange(work, reference), choices);
  return readLayout(work, reference);
}

export async function unpublishLayout(work: Work, reference: string): Promise<Layout> {
  await unpublishItem(work, 'layout', await layoutToChange(work, reference));
  return readLayout(work, reference);
}

export async function renameLayoutPlaceholder(
  work: Work,
  reference: string,
  name: string,
  to: string,
): Promise<Layout> {
  const layout = await layoutToChange(work, reference);
  await renamePlaceholder(work, layout, findPlaceholder(layout, name), to);
  return readLayout(work, layout.id);
}

export async function renameLayoutField(
  work: Work,
  reference: string,
  name: string,
  input: RenameProperty,
): Promise<Layout> {
  const layout = await layoutToChange(work, reference);
  await renameProperty(work, layout, name, input);
  return readLayout(work, layout.id);
}

export async function deleteLayout(work: Work, reference: string, choices: DeleteQuery): Promise<void> {
  await deleteItem(work, 'layout', await layoutToChange(work, reference), choices);
}

/** Finds the layout, and refuses a call that was made against an older version of it. */
export async function layoutToChange(work: Work, reference: string): Promise<LayoutItem> {
  const layout = await findLayout(work, reference);
  await checkVersion(work.call, stateOf(layout), {
    current: () => readLayout(work, layout.id),
    async base(number) {
      const revision = await revisionByNumber(work, 'layout', layout.id, number);
      return revision && layoutContent(revision, await work.design());
    },
  });
  return layout;
}

async function applyChanges(
  work: Work,
  layout: { id: string; name: string },
  current: LayoutFields,
  input: UpdateLayout,
): Promise<LayoutFields> {
  const design = await work.design();
  const {
    placeholderCount = current.placeholderCount,
    fields = current.fields,
    description = current.description,
    codeBehind = current.codeBehind,
  } = input;
  checkNewCodeBehind(work, 'layout', { codeBehind }, current);
  const parentId = input.parent === undefined ? current.parentId : findParent(design, layout, input.parent);
  // Before a source is generated, so that a cycle is named as one.
  if (parentId !== current.parentId) checkParent(design, layout, parentId);
  const given = input.source === undefined ? current.source : (input.source ?? '');
  // Sending a generated source back unchanged does not make it the author's.
  const sourceGenerated = given.trim() === '' || (current.sourceGenerated && given === current.source);
  // Once written it stays, lest a change to the parent move this layout to another of its placeholders.
  const regenerate = sourceGenerated && (given.trim() === '' || parentId !== current.parentId);
  const parent = design.drafts.layouts.get(parentId ?? '');
  if (regenerate && parent !== undefined) await compileAhead(design.drafts, [parent.id]);
  const source = regenerate ? inField('parent', () => generateSource(parent, placeholderCount)) : given;
  return { parentId, source, sourceGenerated, placeholderCount, fields, description, codeBehind };
}

function findParent(
  design: Design,
  { id, name }: { id: string; name: string },
  reference: string | null,
): string | null {
  if (reference === null) return null;
  // A new layout is not in the design yet, but naming itself is still a cycle.
  return foldCase(reference) === foldCase(name)
    ? id
    : masterIdOf(design, reference, `layout "${name}"`, 'parent');
}
