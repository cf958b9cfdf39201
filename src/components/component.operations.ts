import { isDeepStrictEqual } from 'node:util';
import type { CopyName } from '../api/fields.js';
import { checkVersion } from '../api/versions.js';
import type { ComponentItem } from '../catalog/catalog.js';
import { revisionByNumber } from '../editing/history.js';
import { stateOf } from '../editing/items.js';
import { checkNewCodeBehind } from '../editing/named-code.js';
import { findComponent, freeCopyName, insertNamed, renameItem } from '../editing/named-items.js';
import { checkUnused } from '../editing/users.js';
import type { Work } from '../editing/work.js';
import { foldCase } from '../engine/index.js';
import { deleteItem, publishItem, unpublishItem } from '../publishing/single.js';
import { saveComponentDraft } from './component-revisions.js';
import type { Component, CreateComponent, UpdateComponent } from './component.schemas.js';
import { componentContent, readComponent } from './component.views.js';

export async function createComponent(work: Work, input: CreateComponent): Promise<Component> {
  const { name, source, properties = [], description = '', codeBehind = null } = input;
  checkNewCodeBehind(work, 'component', { codeBehind }, undefined);
  const id = await insertNamed(work, 'component', name);
  await saveComponentDraft(work, { id, name }, { source, properties, description, codeBehind });
  await work.audit('component.create', id, { name });
  if (input.publish === true) await publishItem(work, 'component', await findComponent(work, id));
  return readComponent(work, id);
}

export async function updateComponent(
  work: Work,
  reference: string,
  input: UpdateComponent,
): Promise<Component> {
  const component = await componentToChange(work, reference);
  const { id } = component;
  const { name = component.name, publish, ...changes } = input;
  // Templates and blocks refer to a component by its name.
  if (foldCase(name) !== foldCase(component.name))
    await checkUnused(work, { type: 'component', ...component }, 'any', 'renamed');
  if (name !== component.name) await renameItem(work, 'component', component, name);

  const current = componentContent(component.draft);
  const fields = { ...current, ...changes };
  checkNewCodeBehind(work, 'component', fields, current);
  if (!isDeepStrictEqual(fields, current)) {
    await saveComponentDraft(work, { id, name }, fields);
    await work.audit('component.update', id, { name });
  }
  if (publish === true) await publishItem(work, 'component', await findComponent(work, id));
  return readComponent(work, id);
}

export async function duplicateComponent(work: Work, reference: string, input: CopyName): Promise<Component> {
  const original = await componentToChange(work, reference);
  const name = input.name ?? (await freeCopyName(work, 'component', original.name));
  const id = await insertNamed(work, 'component', name);
  await saveComponentDraft(work, { id, name }, original.draft, { note: `Copied from "${original.name}"` });
  await work.audit('component.duplicate', id, { name, from: original.name });
  return readComponent(work, id);
}

export async function publishComponent(work: Work, reference: string): Promise<Component> {
  await publishItem(work, 'component', await componentToChange(work, reference));
  return readComponent(work, reference);
}

export async function unpublishComponent(work: Work, reference: string): Promise<Component> {
  await unpublishItem(work, 'component', await componentToChange(work, reference));
  return readComponent(work, reference);
}

export async function deleteComponent(work: Work, reference: string): Promise<void> {
  await deleteItem(work, 'component', await componentToChange(work, reference));
}

/** Finds the component, and refuses a call that was made against an older version of it. */
export async function componentToChange(work: Work, reference: string): Promise<ComponentItem> {
  const component = await findComponent(work, reference);
  await checkVersion(work.call, stateOf(component), {
    current: () => readComponent(work, component.id),
    async base(number) {
      const revision = await revisionByNumber(work, 'component', component.id, number);
      return revision && componentContent(revision);
    },
  });
  return component;
}
