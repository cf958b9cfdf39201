import { assetNameIn, requireAsset, type SiteData } from '../../engine/index.js';
import { inField, Problem } from '../../platform/http/problem.js';
import type { Reference } from '../references/references.js';
import type { Design } from './design.js';
import { type Library, referenceTo } from './library.js';

/** A theme has no draft, so every asset that it names must be live. */
export function checkThemeAssets({ live, drafts }: Design, themes: SiteData['themes'] = {}): void {
  for (const [theme, stylesheets] of Object.entries(themes)) {
    for (const [index, name] of stylesheets.map(assetNameIn).entries()) {
      if (name === undefined || live.asset(name) !== undefined) continue;
      const field = `themes.${theme}.${index}`;
      const draft = inField(field, () => requireAsset(drafts, name));
      const detail = `The theme "${theme}" needs "${draft.name}" to be published first, since a theme is live at once.`;
      const missing = [{ type: 'asset', id: drafts.asset(name)?.id, name: draft.name }];
      throw Problem.of('not-published', detail, { field, missing });
    }
  }
}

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
