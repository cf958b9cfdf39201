import type { ControlClass, Page, PageData, PageDefinition } from '../../engine/index.js';
import type { PublishedSite } from '../memory/published-sites.js';

/** A page that only code describes, served at a path of its own on every site. */
export interface CodePage {
  readonly path: string;
  readonly pageClass: ControlClass<Page>;
  /** The placeholders that it has declared it fills. */
  readonly declared: readonly string[];
}

export function defineCodePage({ path, pageClass, declared }: CodePage, site: PublishedSite): PageDefinition {
  return { data: unstoredPageData(path, site), layout: null, pageClass, declared, contents: [] };
}

/** What markup reads as `page` when no stored page stands behind it. */
export function unstoredPageData(path: string, site: PublishedSite): PageData {
  return {
    id: '',
    path,
    title: '',
    description: '',
    locale: site.data.defaultLocale,
    createdAt: '',
    updatedAt: '',
  };
}
