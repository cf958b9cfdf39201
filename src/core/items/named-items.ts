import { randomUUID } from 'node:crypto';
import { Fault, foldCase, nearestName, outsideSource, TemplateError } from '../../engine/index.js';
import { AssetName, ItemName } from '../../platform/http/fields.js';
import { inField, notFound, Problem } from '../../platform/http/problem.js';
import { TOPICS } from '../site/topics.js';
import { kindOfAsset, splitEnding } from '../templates/asset-names.js';
import type { Design, LayoutItem, NamedItem, NamedType } from '../templates/design.js';
import type { Work } from '../work/work.js';
import { nameForCopy, rowsOf, updateNamed } from './items.js';
import type { Named } from './kind.js';
import type { RevisionOf } from './load-revisions.js';
/** What layouts, components and assets have in common: they go by a name that is unique in their site. */

/** "a layout", "an asset", "the site settings" */
export function withArticle(type: string): string {
  if (type.endsWith('s')) return `the ${type}`;
  return `${/^[aeiou]/.test(type) ? 'an' : 'a'} ${type}`;
}

/** By id, or by name in any letter case. */
export function lookUp<Item extends NamedItem<unknown>>(
  items: readonly Item[],
  reference: string,
): Item | undefined {
  const key = foldCase(reference);
  return items.find(({ id, name }) => id === key || foldCase(name) === key);
}

export function findLayout(work: Work, reference: string): Promise<LayoutItem> {
  return findNamed(work, 'layout', reference);
}

export async function findNamed<Type extends NamedType>(
  work: Work,
  type: Type,
  reference: string,
): Promise<NamedItem<RevisionOf[Type]>> {
  const items = await itemsOf(work, type);
  const item = lookUp(items, reference);
  if (item !== undefined) return item;
  throw notFound(type, reference, nearestName(reference, items));
}

/** The id of the layout that `field` names as the master of `template`. */
export function masterIdOf({ layouts }: Design, reference: string, template: string, field: string): string {
  return inField(field, () => {
    const master = lookUp(layouts, reference);
    if (master !== undefined) return master.id;
    const suggestion = nearestName(reference, layouts);
    const fault = new Fault('master-not-found', `There is no layout "${reference}".`, suggestion);
    throw new TemplateError(fault, outsideSource(template));
  });
}

export async function itemsOf<Type extends NamedType>(
  work: Work,
  type: Type,
): Promise<readonly NamedItem<RevisionOf[Type]>[]> {
  return (await work.design())[`${type}s`] as readonly NamedItem<RevisionOf[Type]>[];
}

export async function checkNameFree(
  work: Work,
  type: NamedType,
  name: string,
  ownId?: string,
): Promise<void> {
  const holder = lookUp(await itemsOf(work, type), name);
  if (holder === undefined || holder.id === ownId) return;
  throw Problem.of('name-taken', `There is already ${withArticle(type)} named "${holder.name}".`, {
    field: 'name',
    holder: { type, id: holder.id, name: holder.name },
  });
}

/** Refuses a name that does not suit the type, or that would turn a stylesheet into a script or back. */
export function checkNewName(type: NamedType, old: string, name: string): void {
  const refuse = (detail: string): Problem => Problem.of('invalid-request', detail, { field: 'name' });
  const fault = (type === 'asset' ? AssetName : ItemName).safeParse(name).error?.issues[0];
  if (fault !== undefined) throw refuse(`"${name}" cannot name ${withArticle(type)}. ${fault.message}.`);
  if (type === 'asset' && kindOfAsset(name) !== kindOfAsset(old))
    throw refuse(`"${old}" is a ${kindOfAsset(old)}, so its new name must end in "${splitEnding(old)[1]}".`);
}

/** Adds the row and returns its id. The caller gives it a draft before the transaction ends. */
export async function insertNamed(work: Work, type: NamedType, name: string): Promise<string> {
  await checkNameFree(work, type, name);
  const id = randomUUID();
  await rowsOf(work, type).createMany({
    data: { id, siteId: work.site.id, name, key: foldCase(name), version: 0 },
  });
  return id;
}

/** A name belongs to no revision, so it changes for the draft and the published version alike. */
export async function renameItem(
  work: Work,
  type: NamedType,
  item: NamedItem<unknown>,
  name: string,
): Promise<void> {
  checkNewName(type, item.name, name);
  await checkNameFree(work, type, name, item.id);
  await setName(work, type, item.id, name);
  if (item.published !== undefined) work.announce({ topics: [TOPICS.item(type, item.id)] });
  await work.audit(`${type}.rename`, item.id, { name, from: item.name });
}

/** Gives a deleted item its name again, or `name`. */
export async function undeleteNamed(
  work: Work,
  type: NamedType,
  item: Named,
  name = item.name,
): Promise<Named> {
  if (name !== item.name) checkNewName(type, item.name, name);
  await checkNameFree(work, type, name);
  await setName(work, type, item.id, name);
  return { id: item.id, name };
}

/** With no checks. It also takes the item out of the trash. */
export function setName(work: Work, type: NamedType, id: string, name: string): Promise<void> {
  return updateNamed(work, type, id, { name, key: foldCase(name), deletedAt: null });
}

export async function checkLayoutNotTrashed(work: Work, id: string): Promise<void> {
  const trashed = await work.db.layout.findFirst({ where: { id, deletedAt: { not: null } } });
  if (trashed === null) return;
  const detail = `This needs the layout "${trashed.name}", which is in the trash. Restore that first.`;
  throw Problem.of('wrong-state', detail, { trashed: { type: 'layout', id, name: trashed.name } });
}

export async function freeCopyName(work: Work, type: NamedType, original: string): Promise<string> {
  const items = await itemsOf(work, type);
  const [whole, ending] = type === 'asset' ? splitEnding(original) : [original, ''];
  const stem = whole.slice(0, 85).replace(/(?:\p{Cs}|\/)+$/u, '');
  return (await nameForCopy(stem, (name) => lookUp(items, name + ending) !== undefined)) + ending;
}

export function matchesSearch(item: NamedItem<{ description: string }>, search = ''): boolean {
  return [item.name, item.draft.description].some((text) => foldCase(text).includes(foldCase(search)));
}
