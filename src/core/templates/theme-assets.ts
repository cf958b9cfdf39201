import { assetNameIn, type SiteData } from '../../engine/index.js';
import type { Reference } from '../references/references.js';
import { type Library, referenceTo } from './library.js';

/** The ways to point at these layouts, components and assets, each with the id that it leads to. A theme leads to its assets. */
export function referencesReaching(
  { themes = {} }: SiteData,
  library: Library,
  ids: Iterable<string>,
): Map<Reference, string> {
  const items = [...ids].flatMap((id) => library.item(id) ?? []);
  const ways = new Map(items.map((item) => [referenceTo(item), item.id]));
  for (const [key, stylesheets] of Object.entries(themes)) {
    const assets = stylesheets.map((stylesheet) => library.asset(assetNameIn(stylesheet) ?? ''));
    const nearest = items.find((item) => item.type === 'asset' && assets.includes(item));
    if (nearest !== undefined) ways.set({ type: 'theme', key }, nearest.id);
  }
  return ways;
}
