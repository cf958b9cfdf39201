/**
 * A topic names something that records are made from. A write announces those that it changes, and every node then
 * drops the records and the output that were made from them. Each belongs to one site.
 */
export const TOPICS = {
  /** Whatever a visitor gets at the address. */
  address: (pathKey: string): string => `address ${pathKey}`,
  /** What other pages can know of the page there. */
  pageAt: (pathKey: string): string => `page-at ${pathKey}`,
  /** The same, of a page and its translations. */
  translations: (pageId: string): string => `translations ${pageId}`,
  /** The same, of the pages directly below a path, and their order. */
  children: (pathKey: string): string => `children ${pathKey}`,
  /** The same, of the pages at any depth below it. */
  descendants: (pathKey: string): string => `descendants ${pathKey}`,
  /** Any page's being published or withdrawn. */
  pages: 'pages',
  /** Which pages run code, and what it lets a new visitor see. */
  code: 'code',
  /** The names and ids of the live layouts' placeholders. */
  placeholders: 'placeholders',
  media: (id: string): string => `media ${id}`,
  menu: (key: string): string => `menu ${key}`,
  /** By its id, or by its case-folded name. */
  form: (key: string): string => `form ${key}`,
  strings: (locale: string): string => `strings ${locale}`,
};
