import { liveItems } from '../../core/items/data-store.js';
import { DataKind } from '../../core/publishing/data-kind.js';
import { referencesInValues } from '../../core/references/references.js';
import { carryName } from '../../core/renames/carry-rename.js';
import { carryTranslations, type PlacedTexts } from '../../core/renames/carry-translations.js';
import { TOPICS } from '../../core/site/topics.js';
import type { Work } from '../../core/work/work.js';
import type { RecordLoader } from '../../delivery/memory/record-store.js';
import { foldCase, type MenuItem } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import { publicPathsOf } from '../pages/page-paths.js';
import { checkItems, everyItem, mapItems } from './menu-items.js';
import { CreateMenu, MenuContent, MenuFile, UpdateMenu } from './menu.schemas.js';

export const menuKind = new DataKind<MenuContent>({
  type: 'menu',
  route: 'menus/:name',
  editedBy: 'editor',
  deletedBy: 'designer',
  most: 200,
  schema: MenuContent,
  bodies: { create: CreateMenu, update: UpdateMenu },
  nameOf: ({ name }) => name,
  references: ({ items }) => referencesInValues(items),
  show: withPaths,

  async fromBody(work, body: UpdateMenu, previous) {
    const { name = '', items = [] } = { ...previous, ...body };
    return { name, items: await checkItems(work, items) };
  },

  portable: {
    folder: 'menus',
    schema: MenuFile,
    async toFile(work, [{ items }]) {
      const paths = await publicPathsOf(
        work,
        everyItem(items).flatMap(({ page }) => page ?? []),
      );
      const filed = (some: readonly MenuItem[]): MenuItem[] =>
        some.flatMap(({ label, url, page, path = paths.get(page ?? ''), children = [] }) => {
          const below = filed(children);
          const item = { label, page: path, url, children: below.length > 0 ? below : undefined };
          return page !== undefined && path === undefined ? [] : item;
        });
      return { items: filed(items) };
    },
    async fromFile(work, { items }: MenuContent, { name }) {
      const byPath = mapItems(items, ({ page, ...item }) => ({ ...item, path: page }));
      return [{ name, items: await checkItems(work, byPath) }];
    },
  },

  apply(work, changes) {
    for (const { before, after } of changes) {
      const keys = [before, after].flatMap((menu) => (menu ? foldCase(menu.name) : []));
      // Templates go by the name.
      if (new Set(keys).size > 1) work.requireRole('designer', 'Renaming a menu');
      work.announce({ topics: keys.map(TOPICS.menu) });
    }
  },

  async settle(work, changes) {
    for (const { before, after } of changes) {
      if (before === undefined || after === undefined) continue;
      await carryName(work, 'menu', before.name, after.name);
      await carryTranslations(work, wordingOf(before), wordingOf(after));
    }
  },
});

/** An item is known by where it leads, and a heading by where the items below it do. */
function wordingOf({ items }: MenuContent): PlacedTexts {
  const placeOf = ({ page, url, children = [] }: MenuItem): string =>
    page ?? url ?? `[${children.map(placeOf).join()}]`;
  const all = everyItem(items).map((item) => [placeOf(item), item.label] as const);
  const isOnly = (place: string): boolean => all.filter(([other]) => other === place).length === 1;
  return new Map(all.filter(([place]) => isOnly(place)));
}

async function withPaths(work: Work, menus: readonly MenuContent[]): Promise<MenuContent[]> {
  const ids = menus.flatMap(({ items }) => everyItem(items)).flatMap(({ page }) => page ?? []);
  const pages = await work.db.page.findMany({
    where: { id: { in: ids }, deletedAt: null },
    select: { id: true, draft: { select: { path: true } } },
  });
  const paths = new Map(pages.map(({ id, draft }) => [id, draft?.path]));
  return menus.map(({ name, items }) => ({
    name,
    items: mapItems(items, (item) => ({ ...item, path: paths.get(item.page ?? '') ?? item.path })),
  }));
}

export const menus: RecordLoader<readonly MenuItem[]> = {
  async load(keys, { siteId, select }) {
    const rows = await select<{ key: string; items: MenuItem[] }>(Prisma.sql`
      SELECT key, content -> 'items' AS items FROM ${liveItems(siteId, 'menu')} menus
      WHERE key = ANY(${keys.map((key) => key.replaceAll('\0', ''))}::text[])`);
    return keys.map((key) => ({
      value: rows.find((row) => row.key === key)?.items ?? [],
      topics: [TOPICS.menu(key)],
    }));
  },
};
