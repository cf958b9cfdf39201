/** Finds the URLs in HTML, CSS and scripts, and changes no character but those of the URLs that it is told to. */
import { decodeHTMLAttribute } from 'entities';
import { encodeUrl, escapeHtml } from '../../engine/index.js';
import type { AssetKind } from '../templates/asset-names.js';
import { normalisePath, type PagePath } from './paths.js';

/**
 * What a text is. `any` suits a page, a template or source code: it looks in comments, scripts and prose too, so a URL
 * that it finds should count only if something is there. The others find just what a browser would ask for.
 */
export type Syntax = 'any' | 'startTag' | AssetKind;

const MOST_IMPORTS = 500;

const ATTRIBUTE = String.raw`\b(?:src|(?:image)?srcset|(?:xlink:)?href|poster|background|longdesc|data(?=\s{0,9}=)(?<=<object\s[^<>]{0,300}))(?<=[\s"'/][a-z:]{1,11})\s{0,9}=`;
const LAZY_ATTRIBUTE = String.raw`data-(?<=[\s"'/]data-)[a-z-]{0,20}(?:src|image|bg)\s{0,9}=`;
const SHARED_MEDIA = String.raw`content\s{0,9}=(?<=(?=<[^<>]{0,4000}=["']?(?:og:(?:image|video|audio|url)|twitter:image)["'\s>])<meta\s[^<>=]{0,40}(?:=[^<>=]{0,80}){0,3}=)`;
const REFRESH = String.raw`content\s{0,9}=["']?[\d.\s]{1,20}[;,]\s{0,9}url\s{0,9}=`;
/** In `image-set()` a bare string is a URL: the first, and each that follows a resolution. */
const CSS = String.raw`\burl\(|(?:@import|image-set\(|,(?<=["')]\s{0,9}[\d.]{1,9}(?:x|dppx)\s{0,9},))(?=\s{0,40}["'])`;
const IMPORT = String.raw`\b(?:from|import)\s{0,40}\(?(?=\s{0,40}["'])`;
const VALUE = String.raw`(["']|(?<=\()&(?:quot|#39|#x27);)((?:(?!\2)[^<>]){0,4000})\2|((?<==\s{0,9})[^\s"'<>]{1,2000}|[^\s"'<>()]{1,2000})`;

/** What stands before a URL, and what is matched only so that nothing in it is taken for one. */
function patternOf(before: readonly string[], passedOver?: string): RegExp {
  const reference = String.raw`((?:${before.join('|')})\s{0,40})(?:${VALUE})`;
  return new RegExp(passedOver === undefined ? reference : `${reference}|${passedOver}`, 'gim');
}

const PATTERNS: Readonly<Record<Syntax, RegExp>> = {
  any: patternOf([ATTRIBUTE, LAZY_ATTRIBUTE, SHARED_MEDIA, REFRESH, CSS]),
  startTag: patternOf(
    [ATTRIBUTE, SHARED_MEDIA, REFRESH, CSS],
    String.raw`=(?<!style\s{0,9}=)\s*(?:"[^"]*"|'[^']*')`,
  ),
  stylesheet: patternOf([CSS], String.raw`/\*[^]*?(?:\*/|(?![^]))|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'`),
  script: patternOf([IMPORT], String.raw`^[ \t]*(?:(?://|\* ).*|/\*.*?(?:\*/|$))`),
};
const IMPORTED: Readonly<Record<AssetKind, RegExp>> = {
  stylesheet: /^[\p{L}\p{N}_.][\p{L}\p{M}\p{N}_./-]{0,200}\.css(?=[?#]|$)/iu,
  script: /^\.\.?\/[\p{L}\p{M}\p{N}_./-]{1,200}\.m?js(?=[?#]|$)/u,
};
const ELSEWHERE = /^(?:[a-z][a-z\d+.-]*:|[/\\]{2}|[?#]|$)/i;

/** Calls `change` with each URL, and writes what it returns, if anything, in its place. That must need no quotes. */
export function rewriteReferences(
  text: string,
  change: (url: string) => string | undefined,
  syntax: Syntax = 'any',
): string {
  const isHtml = syntax === 'any' || syntax === 'startTag';
  const changed = (written: string): string => {
    const url = isHtml ? decodeHTMLAttribute(written) : unescapeCss(written);
    const result = change(url) ?? url;
    return result === url ? written : isHtml ? escapeHtml(result) : result;
  };
  return text.replace(PATTERNS[syntax], (whole: string, ...groups: (string | undefined)[]) => {
    const [before, quote = '', quoted, bare = ''] = groups;
    if (before === undefined) return whole;
    const written = quoted ?? bare;
    const url = /srcset/i.test(before)
      ? written.replace(
          /([^\s,](?:\S*[^\s,])?)(,|[^,]*)/g,
          (_, one: string, size: string) => changed(one) + size,
        )
      : changed(written);
    return before + quote + url + quote;
  });
}

export function referencesIn(text: string, syntax: Syntax = 'any'): string[] {
  const urls = new Set<string>();
  rewriteReferences(text, (url) => void urls.add(url), syntax);
  return [...urls];
}

/** The relative URLs, without their queries, of the stylesheets in a stylesheet or the modules in a script. */
export function importsOf(source: string, kind: AssetKind): string[] {
  const urls = referencesIn(source, kind).flatMap((url) => IMPORTED[kind].exec(url)?.[0] ?? []);
  return [...new Set(urls)].slice(0, MOST_IMPORTS);
}

function unescapeCss(text: string): string {
  return text.replace(/\\(?:([\da-f]{1,6})\s?|(.))/gi, (_, hex: string | undefined, sign: string) =>
    hex === undefined ? sign : String.fromCodePoint(Math.min(parseInt(hex, 16), 0x10ffff)),
  );
}

/** Where a URL in the page or file at `from` leads, if that is on the same site. */
export function resolveReference(url: string, from: string, basePath = ''): PagePath | undefined {
  if (ELSEWHERE.test(url.trim())) return undefined;
  const resolved = URL.parse(
    url.trim().replace(/^~\//, `${basePath}/`),
    `http://site${encodeUrl(basePath + from)}`,
  );
  if (resolved?.pathname.startsWith(`${basePath}/`) !== true) return undefined;
  const path = normalisePath(resolved.pathname.slice(basePath.length));
  return 'key' in path ? path : undefined;
}
