import type { MenuContent } from '../../content/navigation/menu.schemas.js';
import { pathKeyOf } from '../../core/site/paths.js';
import { resolveReference } from '../../core/site/url-finder.js';
import type { MenuItem } from '../../engine/index.js';
import type { PlannedMenuItem, PlannedPage, SitePlan } from './conversion/plan.js';
import type { ShortAddress } from './conversion/short-addresses.js';
import type { WantedData } from './save-data.js';
import type { StoredFiles } from './saving/store-files.js';

interface Converted {
  readonly item: MenuItem;
  /** It shows only once a person publishes its page. */
  readonly isPrivate: boolean;
}

/** No label of a private page or file shows in them, nor that of a heading which has only such below it. */
export function menuValues(
  plan: SitePlan,
  sources: {
    readonly addresses: readonly ShortAddress[];
    readonly pageIds: ReadonlyMap<PlannedPage, string>;
    readonly files: StoredFiles['files'];
  },
): WantedData<MenuContent>[] {
  const addresses = [...sources.addresses, ...plan.pages.map((page) => ({ path: page.path, page }))];
  const pages = new Map(addresses.map(({ path, page }) => [pathKeyOf(path), page]));
  const files = new Map(sources.files.map(({ address, isPrivate }) => [address.key, isPrivate]));

  const convert = ({ label, url, children: given }: PlannedMenuItem): Converted[] => {
    const below = given.flatMap(convert);
    const [children, isOpenBelow] = [
      below.map(({ item }) => item),
      below.some(({ isPrivate }) => !isPrivate),
    ];
    if (url === undefined)
      return given.length > 0 && !isOpenBelow ? below : [{ item: { label, children }, isPrivate: false }];

    const target = resolveReference(url, '/');
    const page = target && (pages.get(target.key) ?? pages.get(`${target.key}.aspx`));
    const id = page && sources.pageIds.get(page);
    const isPrivate = page
      ? page.heldBack === 'private'
      : target && (files.get(target.key) ?? plan.isPrivate(decodeURIComponent(target.path.slice(1))));
    // An item whose page is not live would take those below it along.
    if (isPrivate === true) {
      if (id === undefined) return below;
      const own = { item: { label, page: id, children: isOpenBelow ? [] : children }, isPrivate };
      return isOpenBelow ? [own, ...below] : [own];
    }
    const isHeading = page?.heldBack !== undefined && children.length > 0;
    const link = id === undefined || /[?#]/.test(url) ? { url } : { page: id };
    return [{ item: { label, ...(!isHeading && link), children }, isPrivate: false }];
  };
  return plan.menus.map(({ name, file, items }) => ({
    file,
    content: { name, items: items.flatMap(convert).map(({ item }) => item) },
  }));
}
