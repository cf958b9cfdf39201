import type { IncomingHttpHeaders } from 'node:http';

/** Every write of a browser has `Origin`, which no script can leave out. The other two also tell its reads. */
export function isFromBrowser(headers: IncomingHttpHeaders): boolean {
  return (
    headers.origin !== undefined ||
    headers['sec-fetch-site'] !== undefined ||
    /\b(?:Firefox|Safari)\//.test(headers['user-agent'] ?? '')
  );
}
