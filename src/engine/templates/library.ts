import type { Page } from '../controls/page.js';
import type { Template } from '../controls/template.js';
import type { ControlClass } from '../environment.js';
import type { Name } from '../basics/names.js';
import type { PageOptions } from '../basics/page-options.js';
import type { PropertyDefinition, PropertyValues } from '../basics/properties.js';
import type { CompiledLayout, CompiledTemplate } from '../compile.js';

/** One revision of a layout. Everything but `compiled` is stored metadata. */
export interface LayoutDefinition {
  readonly revisionId?: string;
  readonly name: string;
  readonly parent: string | null;
  /** Named and numbered alike. Those of a stored layout have ids. */
  readonly placeholders: readonly (Name & { readonly id?: string })[];
  readonly placeholderCount: number;
  /** The name of a registered class. */
  readonly codeBehind?: string | null;
  /** Compiles on the first call only. */
  compiled(): CompiledLayout;
}

export interface ComponentDefinition {
  readonly name: string;
  readonly properties: readonly PropertyDefinition[];
  readonly codeBehind?: string | null;
  /** Compiles on the first call only. */
  compiled(): CompiledTemplate;
}

/** One revision of a stylesheet or a script. */
export interface AssetDefinition {
  readonly name: string;
  /** Below the site's base path, encoded. It changes with the content. */
  readonly path: string;
}

/** The layouts, components and assets that a render may use. Names ignore case. */
export interface TemplateLibrary {
  layout(name: string): LayoutDefinition | undefined;
  component(name: string): ComponentDefinition | undefined;
  asset(name: string): AssetDefinition | undefined;
  layoutNames(): string[];
  componentNames(): string[];
  assetNames(): string[];
}

/** What templates read as `page`. */
export interface PageData {
  readonly id: string;
  readonly path: string;
  readonly title: string;
  readonly description: string;
  readonly locale: string;
  /** ISO 8601, as is `updatedAt`. */
  readonly createdAt: string;
  readonly updatedAt: string;
  /** The rest is only known of stored pages. */
  readonly menuTitle?: string;
  readonly date?: string;
  /** The id of an image in the media library. */
  readonly image?: string | null;
  readonly canonical?: string | null;
  readonly noIndex?: boolean;
  readonly fields?: PropertyValues;
}

/** What templates read as `site`. */
export interface SiteData {
  readonly key: string;
  readonly name: string;
  readonly defaultLocale: string;
  readonly locales: readonly string[];
  readonly timeZone: string;
  readonly settings: Readonly<Record<string, string>>;
  /** Each theme's stylesheets: a URL, or "asset:" and a name. */
  readonly themes?: Readonly<Record<string, readonly string[]>>;
  /** For a locale, the one to try next when something has no translation. */
  readonly fallbacks?: Readonly<Record<string, string>>;
  /** What absolute URLs start with. Null while the site has neither one of its own nor a host. */
  readonly origin?: string | null;
}

export interface PageDefinition {
  readonly revisionId?: string;
  readonly data: PageData;
  /** Null for a page that code builds whole. */
  readonly layout: string | null;
  readonly codeBehind?: string | null;
  /** In place of a code-behind's name, for a page that is not stored. */
  readonly pageClass?: ControlClass<Page> | undefined;
  /** Placeholders that code has declared it fills. If one has gone, its content is left out rather than failing the page. */
  readonly declared?: readonly string[] | undefined;
  /** What `data` starts with. */
  readonly viewData?: Readonly<Record<string, unknown>> | undefined;
  readonly options?: Partial<PageOptions>;
  readonly contents: readonly { readonly placeholder: string; readonly template: Template }[];
}

export const PAGE_FIELDS: readonly (keyof PageData | 'direction')[] = [
  'id',
  'path',
  'title',
  'description',
  'locale',
  'createdAt',
  'updatedAt',
  'direction',
  'menuTitle',
  'date',
  'image',
  'fields',
];

export const SITE_FIELDS: readonly (keyof SiteData)[] = [
  'key',
  'name',
  'defaultLocale',
  'locales',
  'timeZone',
  'settings',
  'origin',
];
