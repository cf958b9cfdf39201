/** What the helpers that show other pages share. */
import type { Location } from '../basics/errors.js';
import { encodeUrl } from '../basics/escapers.js';
import { foldCase } from '../basics/names.js';
import type { PropertyValues } from '../basics/properties.js';
import { unusable } from '../basics/values.js';
import { readText, type TemplateHost } from '../evaluation/host.js';
import type { PageData } from '../evaluation/template-context.js';
import { bestTranslation, fallbackChain } from './locales.js';
import { isOpen, PAGE_AT, type PageSummary, TRANSLATIONS } from './records.js';

declare module '../evaluation/template-context.js' {
  /** These are only known of stored pages. */
  interface PageData {
    readonly menuTitle?: string;
    readonly date?: string;
    /** The id of an image in the media library. */
    readonly image?: string | null;
    readonly canonical?: string | null;
    readonly noIndex?: boolean;
    readonly fields?: PropertyValues;
  }

  interface SiteData {
    readonly defaultLocale: string;
    readonly locales: readonly string[];
    /** For a locale, the one to try next when something has no translation. */
    readonly fallbacks?: Readonly<Record<string, string>>;
    /** What absolute URLs start with. Null while the site has neither one of its own nor a host. */
    readonly origin?: string | null;
  }
}

/** The page published here is what visitors get for an address that has none. */
export const NOT_FOUND_PATH = '/404';

/** Picks a page of a listing. */
export const PAGE_PARAMETER = 'page';

/** Outermost first: "/" and "/a" for "/a/b". */
export function ancestorPaths(path: string): string[] {
  const segments = path.split('/').filter((segment) => segment !== '');
  return segments.map((_, depth) => `/${segments.slice(0, depth).join('/')}`);
}

/** Where the feed of the pages below a path is. */
export function feedPathOf(path: string): string {
  return `${path.replace(/\/$/, '')}/feed.xml`;
}

/** Where something leads, and how that stands to the page being shown. */
export interface Link {
  readonly url: string;
  readonly isCurrent: boolean;
  /** The page being shown is this one, or lies below it. */
  readonly isWithin: boolean;
}

export function currentPage({ scope }: TemplateHost): PageData {
  return scope.globals.page;
}

export function urlOfPath(path: string, { basePath }: Location): string {
  return basePath + encodeUrl(path);
}

export function toItem<Summary extends PageSummary>(page: Summary, host: TemplateHost): Summary & Link {
  host.context.budget.step();
  return { ...page, url: urlOfPath(page.path, host.context), ...relationTo(page.path, host) };
}

export function relationTo(path: string, host: TemplateHost): Omit<Link, 'url'> {
  const [theirs, ours] = [foldCase(path), foldCase(currentPage(host).path)];
  return { isCurrent: theirs === ours, isWithin: theirs === ours || ours.startsWith(`${theirs}/`) };
}

/** The locales in which a visitor of this page is shown things, best first. */
export function localesOf(host: TemplateHost, locale = currentPage(host).locale): string[] {
  const { reads, site } = host.context;
  reads.site.add('fallbacks').add('locales').add('defaultLocale');
  return fallbackChain(locale, site);
}

/** A path that a template gave. It may start with "~". */
export function readPath(value: unknown, helper: string, host: TemplateHost): string {
  const path = readText(value, host).replace(/^~/, '');
  if (!path.startsWith('/')) throw unusable(helper, 'a path such as "/news"', value);
  return path.replace(/(?<=.)\/$/, '');
}

/** The page of that id in the best of the locales, or else as it is. */
export function translate(
  id: string,
  locales: readonly string[],
  host: TemplateHost,
): PageSummary | undefined {
  const translations = host.context.record(TRANSLATIONS, id).filter(isOpen);
  return bestTranslation(translations, locales) ?? translations.find((page) => page.id === id);
}

export function translatedPageAt(
  path: string,
  locales: readonly string[],
  host: TemplateHost,
): PageSummary | undefined {
  const page = host.context.record(PAGE_AT, path) ?? undefined;
  const own = page !== undefined && isOpen(page) ? page : undefined;
  return page === undefined || page.locale === locales[0] ? own : (translate(page.id, locales, host) ?? own);
}
