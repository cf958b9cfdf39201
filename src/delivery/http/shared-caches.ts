/** Keeps an answer that may be one visitor's out of the caches that all visitors share. */
import type { ServerResponse } from 'node:http';
import onHeaders from 'on-headers';
import { type Answer, PRIVATE, SHARED_CACHE_HEADER } from './answer.js';

/** The responses that a host application's middleware has had, and whether the CMS answers each in the end. */
const hosted = new WeakMap<ServerResponse, { isOurs: boolean }>();

/**
 * Call it before the host's middleware runs. That may add a visitor's cookie at the last moment, as express-session
 * does, and only a listener that came first is called after it.
 */
export function watchHostResponse(response: ServerResponse): void {
  if (hosted.has(response)) return;
  const state = { isOurs: false };
  hosted.set(response, state);
  onHeaders(response, () => {
    if (state.isOurs && response.hasHeader('set-cookie')) keepFromSharedCaches(response);
  });
}

export function isHostResponse(response: ServerResponse): boolean {
  return hosted.has(response);
}

/** An answer's headers, with the cookies and `Vary` that the host's middleware has set, which they would replace. */
export function joinHostHeaders(response: ServerResponse, { headers }: Answer): Answer['headers'] {
  const state = hosted.get(response);
  if (state !== undefined) state.isOurs = true;
  const joined = ['set-cookie', 'vary'].flatMap((name): [string, string[]][] => {
    const theirs = response.getHeader(name);
    return theirs === undefined ? [] : [[name, [theirs, headers[name] ?? []].flat().map(String)]];
  });
  return { ...headers, ...Object.fromEntries(joined) };
}

export function keepFromSharedCaches(response: ServerResponse): void {
  response.setHeader('cache-control', PRIVATE);
  for (const name of response.getHeaderNames())
    if (SHARED_CACHE_HEADER.test(name)) response.removeHeader(name);
}

/** How Masterpage says that any cache may keep an answer. */
const SHARED = /^public, (max-age=\d+, )(?:s-maxage=\d+, )?(?=must-revalidate$|immutable$)/;

/**
 * For a request with credentials, such as a proxy's password for a staging site. `public` would let a shared
 * cache give the answer to someone who has none (RFC 9111, section 3.5).
 */
export function keepToItsVisitor(response: ServerResponse): void {
  onHeaders(response, () => {
    const caching = response.getHeader('cache-control');
    if (typeof caching === 'string')
      response.setHeader('cache-control', caching.replace(SHARED, 'private, $1'));
  });
}
