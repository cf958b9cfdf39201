import { liveItems } from '../../core/items/data-store.js';
import { DataKind } from '../../core/publishing/data-kind.js';
import { referencesInValues } from '../../core/references/references.js';
import { carryName } from '../../core/renames/carry-rename.js';
import { carryTranslations, type PlacedTexts } from '../../core/renames/carry-translations.js';
import { TOPICS } from '../../core/site/topics.js';
import type { Work } from '../../core/work/work.js';
import { loaderOf } from '../../delivery/memory/record-store.js';
import { foldCase, LIMITS, MENU, type MenuItem } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import { Problem } from '../../platform/http/problem.js';
import { pagesMeantBy } from '../pages/page-links.js';
import { publicPathsOf } from '../pages/page-paths.js';
import { CreateMenu, MenuContent, MenuFile, MOST_ITEMS, UpdateMenu } from './menu.schemas.js';
import { keyOfAnyPath } from './page-loaders.js';

export const menuKind = new DataKind<MenuContent>({
  type: 'menu',
  route: 'menus/:name',
  editedBy: 'editor',
  // Templates go by the name.
  deletedBy: 'designer',
  renamedBy: 'designer',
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
    const names = changes.flatMap(({ before, after }) => [before?.name ?? [], after?.name ?? []].flat());
    work.announce({ topics: names.map(foldCase).map(TOPICS.menu) });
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

export const menus = loaderOf(MENU, async (keys, { siteId, select }) => {
  const rows = await select<{ key: string; items: MenuItem[] }>(Prisma.sql`
    SELECT key, content -> 'items' AS items FROM ${liveItems(siteId, 'menu')} menus
    WHERE key = ANY(${keys.map((key) => key.replaceAll('\0', ''))}::text[])`);
  return keys.map((key) => ({
    value: rows.find((row) => row.key === key)?.items ?? [],
    topics: [TOPICS.menu(key)],
  }));
});

export function everyItem(items: readonly MenuItem[]): MenuItem[] {
  return items.flatMap((item) => [item, ...everyItem(item.children ?? [])]);
}

/** `field` is where the item stands in a request. */
function mapItems(
  items: readonly MenuItem[],
  change: (item: MenuItem, field: string) => MenuItem,
  field = 'items',
): MenuItem[] {
  return items.map((item, index) => ({
    ...change(item, `${field}.${index}`),
    children: mapItems(item.children ?? [], change, `${field}.${index}.children`),
  }));
}

/** The items as they are stored. One whose URL is a page's path is bound to that page. */
async function checkItems(work: Work, items: readonly MenuItem[]): Promise<MenuItem[]> {
  const all = everyItem(items);
  if (all.length > MOST_ITEMS)
    throw Problem.of('invalid-request', `A menu may have ${MOST_ITEMS} items.`, { field: 'items' });
  const keyOf = (url = ''): string => (/^\/(?!\/)/.test(url) ? keyOfAnyPath(url) : '');
  const meant = await pagesMeantBy(
    work,
    all.map(({ url, path }) => keyOf(url ?? path)),
  );
  const ids = all.flatMap(({ page }) => page ?? []);
  const known = await work.db.page.findMany({
    where: { siteId: work.site.id, id: { in: ids } },
    select: { id: true },
  });

  return mapItems(items, ({ label, url, path, page = meant.get(keyOf(url ?? path))?.id }, field) => {
    const refuse = (detail: string): Problem => Problem.of('invalid-request', detail, { field });
    if (field.split('.').length > 2 * LIMITS.menuDepth)
      throw refuse(`A menu may be ${LIMITS.menuDepth} levels deep.`);
    if (page === undefined && url === undefined && keyOf(path).startsWith('/')) return { label, path };
    if (page === undefined && label === undefined)
      throw refuse(`The item "${url ?? field}" is no page, so it needs a label.`);
    if (page === undefined) return { label, url };
    if (ids.includes(page) && url === undefined && !known.some(({ id }) => id === page))
      throw refuse(`There is no page with the id ${page}.`);
    return { label, page };
  });
}
