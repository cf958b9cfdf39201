import { hash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Reads, SiteData } from '../../engine/index.js';
import { EVERY_TOPIC } from '../../platform/database/change-feed.js';
import type { ComposedType } from '../templates/design.js';
import type { LibraryItem } from '../templates/library.js';
import { type Site, siteData } from './site.js';

/**
 * A topic names something of one site that a render can read. A render lists the topics that it read, and a write
 * announces those that it changed. Where the two meet, what is in memory is outdated and a CDN is purged.
 */
export const TOPICS = {
  everything: EVERY_TOPIC,
  /** The live revision and the name of a layout, component, asset or page. */
  item: (type: ComposedType, id: string): string => `${type} ${id}`,
  /** A field of the site, such as "name" or "themes", or one of its own settings, such as "settings.phone". */
  setting: (path: string): string => `setting ${path}`,
  /** Any layout, component, asset or setting. No write announces it: it follows from theirs. */
  design: 'design',
  /** Any of the site's files. */
  files: 'files',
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

/** Whether the topic is part of what all of a site's pages are rendered with. */
export function isOfDesign(topic: string): boolean {
  return /^(?:layout|component|asset|setting) /.test(topic);
}

/** All that a render read besides its own page. `ofRecords` are the topics that its records list. */
export function topicsRead(reads: Reads, site: SiteData, ofRecords: readonly string[] = []): string[] {
  const items = [...reads.layouts, ...reads.components, ...(reads.assets ?? [])] as LibraryItem[];
  const paths = reads.site.has('') ? Object.keys(site) : [...reads.site];
  // Only the site's own settings are told apart below their field. Their names may hold dots.
  const settings = paths.map((path) => (path.startsWith('settings.') ? path : path.replace(/\..*/s, '')));
  return [
    ...items.map(({ type, id }) => TOPICS.item(type, id)),
    ...ofRecords,
    ...settings.map(TOPICS.setting),
  ];
}

/** What a change of the site's own row changes. */
export function topicsOfSite(before: Site, after: Site): string[] {
  const changed = changedKeys(before, after);
  if (['hosts', 'origin', 'robots'].some((field) => changed.includes(field))) return [TOPICS.everything];
  const settings = changedKeys(before.settings, after.settings).map((name) => `settings.${name}`);
  return [...changedKeys(siteData(before), siteData(after)), ...settings].map(TOPICS.setting);
}

function changedKeys(before: object, after: object): string[] {
  const [was, is] = [new Map(Object.entries(before)), new Map(Object.entries(after))];
  return Object.keys({ ...before, ...after }).filter((key) => !isDeepStrictEqual(was.get(key), is.get(key)));
}

/**
 * A topic as a CDN knows it: what an answer is filed under, and what a webhook has purged. Keys are short, as every
 * response carries several; two topics with one key only cost a needless purge.
 */
export function surrogateKey(siteId: string, topic: string): string {
  // Files are filed under the site's key alone.
  if (topic === TOPICS.everything || topic === TOPICS.files) return `site-${siteId.slice(0, 8)}`;
  if (topic.startsWith('setting ')) return `settings-${siteId.slice(0, 8)}`;
  const item = /^(?:page|layout|component|asset) .{8}/.exec(topic)?.[0];
  return item?.replace(' ', '-') ?? `data-${hash('sha1', siteId + topic).slice(0, 8)}`;
}

export function surrogateKeys(siteId: string, topics: readonly string[]): string[] {
  return [...new Set(topics.map((topic) => surrogateKey(siteId, topic)))];
}
