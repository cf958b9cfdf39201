import { randomUUID } from 'node:crypto';
import { carryName } from '../../core/renames/carry-rename.js';
import { carryTranslations, type PlacedTexts } from '../../core/renames/carry-translations.js';
import { TOPICS } from '../../core/site/topics.js';
import type { Work } from '../../core/work/work.js';
import { foldCase, type MenuItem } from '../../engine/index.js';
import type { Prisma } from '../../platform/database/database.js';
import { isId } from '../../platform/http/fields.js';
import { type List, pageInMemory, type Paging } from '../../platform/http/paging.js';
import { notFound, Problem } from '../../platform/http/problem.js';
import { checkVersion } from '../../platform/http/versions.js';
import { checkItems, everyItem, mapItems } from './menu-items.js';
import type { CreateMenu, Menu, UpdateMenu } from './menu.schemas.js';

const MOST_MENUS = 200;

/** A menu has no draft: a change is live at once. */
export async function createMenu(work: Work, { name, items = [] }: CreateMenu): Promise<Menu> {
  const [id, siteId] = [randomUUID(), work.site.id];
  if ((await work.db.menu.count({ where: { siteId } })) >= MOST_MENUS)
    throw Problem.of(
      'limit-reached',
      `The site has ${MOST_MENUS} menus, which is the most. Delete one first.`,
    );
  await work.db.menu.createMany({ data: { id, siteId, ...(await columnsOf(work, id, name, items)) } });
  await record(work, 'create', id, [name]);
  return readMenu(work, id);
}

export async function updateMenu(work: Work, reference: string, input: UpdateMenu): Promise<Menu> {
  const menu = await menuToChange(work, reference);
  const { name = menu.name, items = menu.items } = input;
  if (foldCase(name) !== foldCase(menu.name)) work.requireRole('designer', 'Renaming a menu');
  const columns = await columnsOf(work, menu.id, name, items);
  await work.db.menu.updateMany({ where: { id: menu.id }, data: { ...columns, version: { increment: 1 } } });
  await record(work, 'update', menu.id, [name, menu.name]);
  await carryName(work, 'menu', menu.name, name);
  const changed = await readMenu(work, menu.id);
  await carryTranslations(work, wordingOf(menu), wordingOf(changed));
  return changed;
}

/** An item is known by where it leads, and a heading by where the items below it do. */
function wordingOf({ items }: Pick<Menu, 'items'>): PlacedTexts {
  const placeOf = ({ page, url, children = [] }: MenuItem): string =>
    page ?? url ?? `[${children.map(placeOf).join()}]`;
  const all = everyItem(items).map((item) => [placeOf(item), item.label] as const);
  const isOnly = (place: string): boolean => all.filter(([other]) => other === place).length === 1;
  return new Map(all.filter(([place]) => isOnly(place)));
}

export async function deleteMenu(work: Work, reference: string): Promise<void> {
  const { id, name, items } = await menuToChange(work, reference);
  await work.db.menu.deleteMany({ where: { id } });
  await record(work, 'delete', id, [name], { items: items as unknown as Prisma.InputJsonArray });
}

export async function listMenus(work: Work, paging: Paging): Promise<List<Menu>> {
  return pageInMemory(
    await findMenus(work, {}),
    paging,
    ({ name }) => foldCase(name),
    (menu) => menu,
  );
}

export async function readMenu(work: Work, reference: string): Promise<Menu> {
  const [menu] = await findMenus(work, isId(reference) ? { id: reference } : { key: foldCase(reference) });
  if (menu === undefined) throw notFound('menu', reference);
  return menu;
}

async function findMenus(work: Work, where: Prisma.MenuWhereInput): Promise<Menu[]> {
  const rows = await work.db.menu.findMany({ where: { ...where, siteId: work.site.id } });
  const found = rows.map(({ id, name, items, version }) => ({
    id,
    name,
    items: items as MenuItem[],
    version,
  }));
  const ids = found.flatMap(({ items }) => everyItem(items)).flatMap(({ page }) => page ?? []);
  const pages = await work.db.page.findMany({
    where: { id: { in: ids }, deletedAt: null },
    select: { id: true, draft: { select: { path: true } } },
  });
  const paths = new Map(pages.map(({ id, draft }) => [id, draft?.path]));
  return found.map((menu) => ({
    ...menu,
    items: mapItems(menu.items, (item) => ({ ...item, path: paths.get(item.page ?? '') })),
  }));
}

async function menuToChange(work: Work, reference: string): Promise<Menu> {
  const menu = await readMenu(work, reference);
  await checkVersion(work.call, menu, { current: () => menu });
  return menu;
}

async function columnsOf(
  work: Work,
  id: string,
  name: string,
  items: readonly MenuItem[],
): Promise<{ name: string; key: string; items: Prisma.InputJsonArray }> {
  const key = foldCase(name);
  if ((await work.db.menu.count({ where: { siteId: work.site.id, key, id: { not: id } } })) > 0)
    throw Problem.of('name-taken', `There is already a menu "${name}".`, { field: 'name' });
  return { name, key, items: (await checkItems(work, items)) as unknown as Prisma.InputJsonArray };
}

async function record(
  work: Work,
  verb: string,
  id: string,
  names: readonly string[],
  details: Prisma.InputJsonObject = {},
): Promise<void> {
  await work.audit(`menu.${verb}`, id, { name: names[0], ...details });
  work.announce({ topics: names.map((name) => TOPICS.menu(foldCase(name))) });
}
