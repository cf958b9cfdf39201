import { assetNameIn, requireAsset, type SiteData } from '../../engine/index.js';
import { inField, Problem } from '../../platform/http/problem.js';
import type { Design } from './design.js';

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
