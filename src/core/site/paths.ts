import { foldCase } from '../../engine/index.js';

/** Postgres cannot index a much longer key. */
const MOST_PATH_BYTES = 2_000;

/** What load balancers and monitors ask for, under any host name. */
export const PROBE_PATHS = ['/healthz', '/readyz', '/metrics'];
const ALWAYS_RESERVED = ['/api', ...PROBE_PATHS];

/** Where the server keeps the files that pages load. */
export const FILES_PREFIX = '/_masterpage';

/** Most paths that visitors ask for. */
const ALREADY_NORMAL = /^(?:\/|(?:\/[a-z\d_-][a-z\d._-]{0,98}){1,20})$/;

export interface PagePath {
  /** As its author spelled it: decoded and in NFC, but for the few signs that would change its meaning. */
  readonly path: string;
  /** What paths are compared by. */
  readonly key: string;
}

export type PathResult = PagePath | { readonly problem: string };

/** The one normaliser, for what editors write and what visitors ask for. Normalising twice changes nothing. */
export function normalisePath(raw: string): PathResult {
  if (ALREADY_NORMAL.test(raw)) return { path: raw, key: raw };
  if (raw.length > 3 * MOST_PATH_BYTES) return tooLong();
  if (/[?#]/.test(raw))
    return { problem: 'A path has no query or fragment. For the signs, write %3F and %23.' };
  const segments: string[] = [];
  for (const encoded of raw.split('/')) {
    const segment = decodeOnce(encoded);
    if (segment === undefined)
      return { problem: 'It has a "%" that is not UTF-8 percent-encoding. For the sign, write %25.' };
    if (/\p{Cc}/u.test(segment)) return { problem: 'It holds a control character.' };
    if (!segment.isWellFormed()) return { problem: 'It holds half of a surrogate pair.' };
    if (segment === '.' || segment === '..') return { problem: `"${segment}" cannot be part of a path.` };
    if (segment !== '') segments.push(segment);
  }
  const path = joinSegments(segments);
  const key = joinSegments(segments.map(foldCase));
  return Math.max(Buffer.byteLength(path), Buffer.byteLength(key)) > MOST_PATH_BYTES
    ? tooLong()
    : { path, key };
}

/** The key of a path that is already stored. */
export function pathKeyOf(path: string): string {
  const result = normalisePath(path);
  if ('problem' in result) throw new Error(`The stored path "${path}" is not valid. ${result.problem}`);
  return result.key;
}

/** `rest` is the query and the fragment, with their signs. */
export function splitAddress(address: string): { path: string; rest: string } {
  const end = address.search(/[?#]|$/);
  return { path: address.slice(0, end), rest: address.slice(end) };
}

/** The prefix of the server's own that a path falls under, if any. */
export function reservedPrefix(key: string, adminPath: string): string | undefined {
  for (const prefix of ALWAYS_RESERVED) if (isAtOrBelow(key, prefix)) return prefix;
  const admin = adminPath.toLowerCase();
  // Sites brought over from Web Forms keep addresses such as /Admin/Users.aspx.
  return isAtOrBelow(key, admin) && !key.endsWith('.aspx') ? admin : undefined;
}

/** As `reservedPrefix`, and also the files' prefix, which is served beside the pages rather than with the API. */
export function prefixClosedToPages(key: string, adminPath: string): string | undefined {
  return isAtOrBelow(key, FILES_PREFIX) ? FILES_PREFIX : reservedPrefix(key, adminPath);
}

/**
 * Whether a site's file may be served at a path below the admin's. The admin keeps its own folder of files, its script
 * and every address that could be a screen's.
 */
export function isOpenToFiles(key: string, adminPath: string): boolean {
  const rest = key.slice(adminPath.length);
  return (
    /\.(?:css|js|png|jpe?g|gif|ico|svg|webp|woff2?|ttf|eot|pdf)$/.test(rest) &&
    !/^\/(?:assets\/[^/]*|inspector\.js)$/.test(rest)
  );
}

function isAtOrBelow(key: string, prefix: string): boolean {
  return key.startsWith(prefix) && (key.length === prefix.length || key[prefix.length] === '/');
}

function decodeOnce(segment: string): string | undefined {
  try {
    return decodeURIComponent(segment).normalize('NFC');
  } catch {
    return undefined;
  }
}

function joinSegments(segments: readonly string[]): string {
  // Encoding ends in a hex digit, so a combining mark after it is encoded too, lest NFC join the two.
  const joined = segments.map((segment) => segment.replace(/[%/?#\\]\p{M}*/gu, encodeURIComponent)).join('/');
  // Typed paths are trimmed, so a space that belongs at the end stays encoded.
  return `/${joined.replace(/\s$/, encodeURIComponent)}`;
}

function tooLong(): PathResult {
  return { problem: `A path may have ${MOST_PATH_BYTES.toLocaleString('en')} bytes.` };
}
