import type { ServerResponse } from 'node:http';
import onHeaders from 'on-headers';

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
