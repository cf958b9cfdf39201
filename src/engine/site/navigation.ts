import { invalidArgument, resolveUrl } from '../basics/errors.js';
import { LIMITS } from '../basics/limits.js';
import { foldCase } from '../basics/names.js';
import type { PropertyValues } from '../basics/properties.js';
import { isMissing } from '../basics/values.js';
import { readText, type TemplateHost, type ValueHelper } from '../evaluation/host.js';
import { translateText } from './languages.js';
import { readCount } from './listings.js';
import { bestTranslation } from './locales.js';
import {
  ancestorPaths,
  currentPage,
  type Link,
  localesOf,
  readPath,
  relationTo,
  toItem,
  translate,
  translatedPageAt,
  urlOfPath,
} from './pages.js';
import {
  isOpen,
  MENU,
  type MenuItem,
  PAGE_AT,
  type PageBranch,
  TRANSLATIONS,
  TREE,
  type TreeKey,
} from './records.js';

interface MenuEntry extends Link {
  readonly label: string;
  readonly children: readonly MenuEntry[];
}

function treeMenu({ under, depth }: PropertyValues, host: TemplateHost): MenuEntry[] {
  const locales = localesOf(host);
  const key: TreeKey = {
    under: isMissing(under)
      ? (translatedPageAt('/', locales, host)?.path ?? '/')
      : readPath(under, 'menu', host),
    depth: readCount(depth, 'depth', LIMITS.menuDepth) ?? 1,
    locales,
  };
  const toEntry = (branch: PageBranch): MenuEntry => ({
    ...toItem(branch, host),
    label: branch.menuTitle,
    children: branch.children.map(toEntry),
  });
  return host.context.record(TREE, JSON.stringify(key)).map(toEntry);
}

/** An item whose page is not live is left out, with the items below it. */
function namedMenu(items: readonly MenuItem[], locales: readonly string[], host: TemplateHost): MenuEntry[] {
  return items.flatMap((item) => {
    const children = namedMenu(item.children ?? [], locales, host);
    const label = item.label === undefined ? undefined : translateText(item.label, locales, host);
    const target = targetOf(item, locales, host);
    if (target === undefined) return [];
    const isWithin = target.isWithin || children.some((child) => child.isWithin);
    return { ...target, label: label ?? target.menuTitle ?? '', isWithin, children };
  });
}

function targetOf(
  { page: bound, path: awaited, url = '', label }: MenuItem,
  locales: readonly string[],
  host: TemplateHost,
): (Link & { menuTitle?: string }) | undefined {
  host.context.budget.step();
  const id = bound ?? (awaited && host.context.record(PAGE_AT, awaited)?.id);
  if (id === undefined && awaited !== undefined) return undefined;
  if (id === undefined) {
    const rooted = url.replace(/^\/(?!\/)/, '~/');
    const relation = rooted.startsWith('~/') ? relationTo(rooted.slice(1), host) : undefined;
    return { url: resolveUrl(rooted, host.context), isCurrent: false, isWithin: false, ...relation };
  }
  const page = translate(id, locales, host);
  if (page === undefined) {
    // A link such as "Members" is how a visitor gets to sign in. Without a label it would give away the title.
    const guarded = label === undefined ? [] : host.context.record(TRANSLATIONS, id);
    const path = (bestTranslation(guarded, locales) ?? guarded.find((one) => one.id === id))?.path;
    return path === undefined ? undefined : { url: urlOfPath(path, host.context), ...relationTo(path, host) };
  }
  const item = toItem(page, host);
  // A language's other pages lie below its home page, and no menu wants that link marked for it.
  const isHome = item.isWithin && translatedPageAt('/', locales, host)?.id === page.id;
  return isHome ? { ...item, isWithin: item.isCurrent } : item;
}

export const NAVIGATION_HELPERS: Record<string, ValueHelper> = {
  menu: {
    usage: '"name", or under="/path" depth=2',
    arity: [0, 1],
    options: ['under', 'depth'],
    checkWritten(args, options) {
      readCount(options.depth, 'depth', LIMITS.menuDepth);
      if (args.length === 0 || Object.keys(options).length === 0) return;
      throw invalidArgument('A menu has either a name, or "under" and "depth" for the page tree.');
    },
    call(args, options, host) {
      if (args.length === 0) return treeMenu(options, host);
      return namedMenu(host.context.record(MENU, foldCase(readText(args[0], host))), localesOf(host), host);
    },
  },
  breadcrumbs: {
    usage: '',
    arity: [0, 0],
    call(_args, _options, host) {
      const { id, path, title, menuTitle = title, description, locale, ...more } = currentPage(host);
      const { date = '', image = null, fields = {} } = more;
      const own = { id, path, title, menuTitle, description, locale, date, image, fields };
      const above = ancestorPaths(path).flatMap((ancestor) => host.context.record(PAGE_AT, ancestor) ?? []);
      return [...above.filter(isOpen).filter((page) => page.locale === locale), own].map((page) => ({
        ...toItem(page, host),
        label: page.menuTitle,
      }));
    },
  },
  pageAt: {
    usage: '"/path"',
    arity: [1, 1],
    call([path], _, host) {
      const page = translatedPageAt(readPath(path, 'pageAt', host), localesOf(host), host);
      return page && toItem(page, host);
    },
  },
};
