/** Finds the addresses in a preview's page, stylesheets and scripts, and points them at the folder of its link. */
import { FILES_PREFIX, type PagePath } from '../../core/site/paths.js';
import { importsOf, referencesIn, resolveReference, rewriteReferences } from '../../core/site/url-finder.js';
import { type AssetKind, ASSETS_FOLDER } from '../../core/templates/asset-names.js';
import { PREVIEW_FOLDER } from '../../delivery/site-files.js';
import { encodeUrl } from '../../engine/index.js';

/** Below a link's folder, it stands for the root of the site. */
export const FILES_FOLDER = 'files';

/** One that has a host is left alone, or that host would be sent the secret. */
const OWN_FOLDER = String.raw`${FILES_PREFIX}/(?=(?:${ASSETS_FOLDER}|media)/)(?<!//[^\s"'(),<>]{0,400})`;
const OWN_FOLDERS = new RegExp(OWN_FOLDER, 'g');
const OWN_ADDRESSES = new RegExp(String.raw`${OWN_FOLDER}[\p{L}\p{M}\p{N}_%./-]+`, 'gu');

export interface Source {
  readonly kind: AssetKind | 'page';
  /** Where it is on the live site, which is where its relative URLs start. */
  readonly path: string;
  readonly text: string;
}

/** The paths on its own site that a source names. */
export function pathsIn({ kind, path, text }: Source, basePath: string): PagePath[] {
  const urls = new Set([
    ...Array.from(text.matchAll(OWN_ADDRESSES), ([address]) => basePath + address),
    ...(kind === 'script' ? importsOf(text, kind) : referencesIn(text)),
  ]);
  return [...urls].flatMap((url) => resolveReference(url, path, basePath) ?? []);
}

/** `fileKeys` are those of the site's files among its paths. Any other path may be a page's, or a host application's. */
export function pointAtLink(
  { kind, path, text }: Source,
  basePath: string,
  secret: string,
  fileKeys: ReadonlySet<string>,
): string {
  const pointed = (url: string): string | undefined => {
    const target = resolveReference(url, path, basePath);
    if (target === undefined) return undefined;
    const isFile = fileKeys.has(target.key);
    if (!isFile && (url.startsWith('/') || !target.path.startsWith(`${FILES_PREFIX}/`))) return undefined;
    const encoded = encodeUrl(target.path).replace(
      /['()&]/g,
      (sign) => `%${sign.charCodeAt(0).toString(16)}`,
    );
    const folder = isFile ? `${PREVIEW_FOLDER}${secret}/${FILES_FOLDER}` : '';
    return basePath + folder + encoded + (/#.*/s.exec(url)?.[0] ?? '');
  };
  const withFiles = kind === 'script' ? text : rewriteReferences(text, pointed);
  return withFiles.replace(OWN_FOLDERS, `${PREVIEW_FOLDER}${secret}/`);
}
