import type { IncomingMessage } from 'node:http';
import { acceptedCodings, tagInCoding } from './compression.js';

const TAGS = /(?:W\/)?"[^"]*"/g;

/** What takes the place of a 200. A 304 names the copy that the client is to use. */
export type ConditionalAnswer = { readonly status: 412 } | { readonly status: 304; readonly etag: string };

/**
 * Evaluates a GET's or a HEAD's conditions in the order of RFC 9110, section 13.2.2. Undefined if it is to be answered
 * in full. Conditions on dates are ignored, since nothing here has a Last-Modified.
 */
export function evaluateConditions(
  { method, headers }: IncomingMessage,
  etag: unknown,
): ConditionalAnswer | undefined {
  const { 'if-match': required, 'if-none-match': held } = headers;
  if (typeof etag !== 'string' || (method !== 'GET' && method !== 'HEAD')) return undefined;
  if (required !== undefined && required !== '*' && required.match(TAGS)?.includes(etag) !== true)
    return { status: 412 };
  if (held === undefined) return undefined;
  // Tags compare weakly here, so one that a proxy marked W/ matches.
  if (held === '*' || held.includes(etag)) return { status: 304, etag };
  const other = inOtherCodings(etag, headers['accept-encoding']).find((tag) => held.includes(tag));
  return other === undefined ? undefined : { status: 304, etag: other };
}

/** The tags of the same content in each coding that the client takes. */
function inOtherCodings(etag: string, acceptEncoding = ''): string[] {
  const plain = etag.replace(/\.(?:br|gzip)"$/, '"');
  return [...acceptedCodings(acceptEncoding).map((coding) => tagInCoding(plain, coding)), plain];
}
