/**
 * Finds where a source imports other assets. This is no parser: a URL that it takes for an import in error counts
 * only if it also leads to an asset, and then merely keeps that one from being removed.
 */
import type { AssetKind } from '../../core/templates/asset-names.js';

const MOST_IMPORTS = 500;

/** The first group is the URL. Comments are matched too, so that what stands in them is passed over. */
const IMPORTS: Readonly<Record<AssetKind, RegExp>> = {
  stylesheet:
    /\/\*[^]*?(?:\*\/|$)|@import\s*(?:url\(\s*)?["']?([\p{L}\p{N}_.][\p{L}\p{M}\p{N}_./-]{0,200}\.css)(?=["'\s)?#])/giu,
  script:
    /^[ \t]*(?:(?:\/\/|\* ).*|\/\*.*?(?:\*\/|$))|\b(?:from|import)\s*(?:\(\s*)?["'](\.\.?\/[\p{L}\p{M}\p{N}_./-]{1,200}\.m?js)(?=["'?#])/gmu,
};

/** The relative URLs of `@import` in a stylesheet, or of `import` and `export … from` in a script. */
export function importsOf(source: string, kind: AssetKind): string[] {
  const urls = new Set<string>();
  for (const [, url] of source.matchAll(IMPORTS[kind])) {
    if (url !== undefined && urls.add(url).size === MOST_IMPORTS) break;
  }
  return [...urls];
}
