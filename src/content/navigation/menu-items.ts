import type { Work } from '../../core/work/work.js';
import { LIMITS, type MenuItem } from '../../engine/index.js';
import { Problem } from '../../platform/http/problem.js';
import { pagesMeantBy } from '../pages/page-links.js';
import { MOST_ITEMS } from './menu.schemas.js';
import { keyOfAnyPath } from './page-loaders.js';

export function everyItem(items: readonly MenuItem[]): MenuItem[] {
  return items.flatMap((item) => [item, ...everyItem(item.children ?? [])]);
}

/** `field` is where the item stands in a request. */
export function mapItems(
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
export async function checkItems(work: Work, items: readonly MenuItem[]): Promise<MenuItem[]> {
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
