/** Finds the URLs in HTML and CSS. This is no parser: a URL found in error matters only if a file is there. */
import { decodeHTMLAttribute } from 'entities';
import { encodeUrl } from '../../engine/index.js';
import { normalisePath, type PagePath } from './paths.js';

const BEFORE = String.raw`[\s"'/](?:src|srcset|href|poster|background|data|data-[a-z-]{0,20}(?:src|image|bg))\s{0,9}=|\burl\(|@import(?=\s{0,9}["'])`;
const REFERENCE = new RegExp(
  String.raw`((?:${BEFORE})\s{0,9})(?:(["']|(?<=\()&(?:quot|#39|#x27);)((?:(?!\2)[^<>]){0,4000})\2|([^\s"'<>()]{1,2000}))`,
  'gi',
);
const ELSEWHERE = /^(?:[a-z][a-z\d+.-]*:|[/\\]{2}|[?#]|$)/i;

/** Calls `change` with each URL, and writes what it returns, if anything, in its place. */
export function rewriteReferences(text: string, change: (url: string) => string | undefined): string {
  const changed = (written: string): string => change(decodeHTMLAttribute(written)) ?? written;
  return text.replace(REFERENCE, (_whole, before: string, quote = '', quoted?: string, bare?: string) => {
    const written = quoted ?? bare ?? '';
    const url = /srcset/i.test(before)
      ? written.replace(/(?<=(?:^|,)\s{0,20})[^\s,]+/g, changed)
      : changed(written);
    return `${before}${String(quote)}${url}${String(quote)}`;
  });
}

export function referencesIn(text: string): string[] {
  const urls = new Set<string>();
  rewriteReferences(text, (url) => void urls.add(url));
  return [...urls];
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
