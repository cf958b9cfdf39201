/** What layouts and components have in common: they go by a name that is unique in their site. */
import { randomUUID } from 'node:crypto';
import { inField, notFound, Problem } from '../api/problem.js';
import {
  type Catalog,
  type ComponentItem,
  type LayoutItem,
  type NamedItem,
  TABLES,
} from '../catalog/catalog.js';
import { surrogateKey } from '../catalog/surrogate-keys.js';
import { Fault, foldCase, nearestName, outsideSource, TemplateError } from '../engine/index.js';
import { nameForCopy } from './items.js';
import type { Work } from './work.js';

export type NamedType = 'layout' | 'component';

/** By id, or by name in any letter case. */
export function lookUp<Item extends NamedItem<unknown>>(
  items: readonly Item[],
  reference: string,
): Item | undefined {
  const key = foldCase(reference);
  return items.find(({ id, name }) => id === key || foldCase(name) === key);
}

export async function findLayout(work: Work, reference: string): Promise<LayoutItem> {
  return orNotFound('layout', (await work.catalog()).layouts, reference);
}

export async function findComponent(work: Work, reference: string): Promise<ComponentItem> {
  return orNotFound('component', (await work.catalog()).components, reference);
}

function orNotFound<Item extends NamedItem<unknown>>(
  type: NamedType,
  items: readonly Item[],
  reference: string,
): Item {
  const item = lookUp(items, reference);
  if (item !== undefined) return item;
  throw notFound(
    type,
    reference,
    nearestName(
      reference,
      items.map(({ name }) => name),
    ),
  );
}

/** The id of the layout that `field` names as the master of `template`. */
export function masterIdOf({ layouts }: Catalog, reference: string, template: string, field: string): string {
  return inField(field, () => {
    const master = lookUp(layouts, reference);
    if (master !== undefined) return master.id;
    const suggestion = nearestName(
      reference,
      layouts.map(({ name }) => name),
    );
    const fault = new Fault('master-not-found', `There is no layout "${reference}".`, suggestion);
    throw new TemplateError(fault, outsideSource(template));
  });
}

async function itemsOf(work: Work, type: NamedType): Promise<readonly NamedItem<unknown>[]> {
  return (await work.catalog())[`${type}s`];
}

export async function checkNameFree(
  work: Work,
  type: NamedType,
  name: string,
  ownId?: string,
): Promise<void> {
  const holder = lookUp(await itemsOf(work, type), name);
  if (holder === undefined || holder.id === ownId) return;
  throw Problem.of('name-taken', `There is already a ${type} named "${holder.name}".`, { field: 'name' });
}

/** Adds the row and returns its id. The caller gives it a draft before the transaction ends. */
export async function insertNamed(work: Work, type: NamedType, name: string): Promise<string> {
  await checkNameFree(work, type, name);
  const id = randomUUID();
  await work.db.$executeRaw`
    INSERT INTO ${TABLES[type].items} (id, site_id, name, key)
    VALUES (${id}::uuid, ${work.site.id}::uuid, ${name}, ${foldCase(name)})`;
  return id;
}

/** A name belongs to no revision, so it changes for the draft and the published version alike. */
export async function renameItem(
  work: Work,
  type: NamedType,
  item: NamedItem<unknown>,
  name: string,
): Promise<void> {
  await checkNameFree(work, type, name, item.id);
  await work.db.$executeRaw`
    UPDATE ${TABLES[type].items} SET name = ${name}, key = ${foldCase(name)}, version = version + 1, updated_at = now()
    WHERE id = ${item.id}::uuid`;
  work.forgetCatalog();
  if (item.published !== undefined) {
    work.announce({ catalog: true, surrogateKeys: [surrogateKey(type, item.id)] });
  }
  await work.audit(`${type}.rename`, item.id, { name, from: item.name });
}

export async function freeCopyName(work: Work, type: NamedType, original: string): Promise<string> {
  const items = await itemsOf(work, type);
  const stem = original.slice(0, 85).replace(/\p{Cs}$/u, '');
  return nameForCopy(stem, (name) => lookUp(items, name) !== undefined);
}

export function matchesSearch(item: NamedItem<{ description: string }>, search = ''): boolean {
  return [item.name, item.draft.description].some((text) => foldCase(text).includes(foldCase(search)));
}
