import type { AssetDefinition, TemplateLibrary } from '../templates/library.js';
import { Fault } from '../basics/errors.js';
import { nearestName } from '../basics/names.js';
import type { RenderContext } from '../tree/render-context.js';
import type { ValueHelper } from '../evaluation/host.js';

/** Marks an asset's name where a URL or a component's name could stand too. */
export const ASSET_PREFIX = 'asset:';

/** The name of the asset that one of a theme's stylesheets is. Undefined for a URL. */
export function assetNameIn(stylesheet: string): string | undefined {
  return stylesheet.startsWith(ASSET_PREFIX) ? stylesheet.slice(ASSET_PREFIX.length) : undefined;
}

export function requireAsset(library: TemplateLibrary, name: string): AssetDefinition {
  const asset = library.asset(name);
  if (asset !== undefined) return asset;
  const problem = `There is no asset "${name.slice(0, 120).toWellFormed()}".`;
  throw new Fault('unknown-asset', problem, nearestName(name, library.assetNames()));
}

export function assetUrl(name: string, context: RenderContext): string {
  const asset = requireAsset(context.library, name);
  (context.reads.assets ??= new Set()).add(asset);
  return context.basePath + asset.path;
}

export const ASSET_HELPERS: Record<string, ValueHelper> = {
  asset: {
    usage: '"name.css"',
    arity: [1, 1],
    checkWritten([name]) {
      if (typeof name === 'string') return;
      throw new Fault(
        'invalid-argument',
        'The name of an asset must be written out, as in {{asset "site.css"}}. Choose between names with {{#if}}.',
      );
    },
    call: ([name], _, host) => assetUrl(name as string, host.context),
  },
};
