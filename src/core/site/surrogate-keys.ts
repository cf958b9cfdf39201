import { createHash } from 'node:crypto';
import type { ItemType } from '../templates/design.js';

/** `site` is on every page of a site, and `settings` on those that read its name, settings, locales or themes. */
export type KeyKind = ItemType | 'site' | 'settings';

/**
 * What a CDN files a page under, and what a webhook tells it to purge. `id` is the item's, or the site's.
 * Keys are short, as every response carries several; two ids that begin alike only cost a needless purge.
 */
export function surrogateKey(kind: KeyKind, id: string): string {
  return `${kind}-${id.slice(0, 8)}`;
}

/** The key of the pages that show something made from a topic. */
export function topicKey(siteId: string, topic: string): string {
  return `data-${createHash('sha1')
    .update(siteId + topic)
    .digest('hex')
    .slice(0, 8)}`;
}
