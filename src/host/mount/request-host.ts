import type { IncomingMessage } from 'node:http';

/** Narrower than a URL's host, whose percent signs and the like a cache in front might read otherwise. */
const HOST = /^(?:[\w.~-]*|\[[\da-f:.]+\])(?::\d*)?$/i;
const ABSOLUTE_FORM = /^https?:\/\/([^/?#]+)\/?/i;

/**
 * Leaves a request with one host, in `Host`, and a target that is a path, so that all who read it agree on both.
 * False for one that must get a 400 (RFC 9112, section 3.2). Node itself refuses HTTP/1.1 with no `Host`.
 */
export function settleHost(request: IncomingMessage): boolean {
  const { headers, url = '' } = request;
  if (!HOST.test(headers.host ?? '') || hasSeveralHosts(request)) return false;
  if (url.startsWith('/')) return true;
  const [start = '', host] = ABSOLUTE_FORM.exec(url) ?? [];
  if (host === undefined || !HOST.test(host)) return false;
  headers.host = host;
  request.url = `/${url.slice(start.length)}`;
  return true;
}

/** Node keeps the first, where a proxy may have gone by the last. */
function hasSeveralHosts({ rawHeaders }: IncomingMessage): boolean {
  let count = 0;
  for (let index = 0; index < rawHeaders.length; index += 2) {
    const name = rawHeaders[index];
    if (name?.length === 4 && name.toLowerCase() === 'host') count++;
  }
  return count > 1;
}
