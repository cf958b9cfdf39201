import type { Request } from 'express';
import { NO_ADMIN_HOST } from '../../core/site/admin-host.js';
import { normaliseHost } from '../../core/site/hosts.js';
import { isFromBrowser } from '../../platform/http/browsers.js';
import { CSRF_HEADER } from '../../platform/http/call.js';
import { isRead } from '../../platform/http/methods.js';
import { Problem } from '../../platform/http/problem.js';
import type { Client } from '../client.js';

/**
 * Lets a browser make or use a sign-in only from the admin's own pages. SameSite alone would let in the published
 * site, when it is a sibling of the admin's host. A page can add a header to a call to another origin only
 * by leave of CORS, which this server never gives; the origin is checked too, in case a proxy gives it.
 */
export function checkCsrf(request: Request, client: Client): void {
  if (isFromBrowser(request.headers) && !isFromAdmin(request, client)) {
    const { adminOrigin } = client;
    throw Problem.of(
      'csrf-refused',
      adminOrigin === undefined ? NO_ADMIN_HOST : `Only pages of ${adminOrigin} may make this call.`,
    );
  }
  if (!isRead(request) && request.get(CSRF_HEADER) === undefined) {
    throw Problem.of('csrf-refused', `This call needs the header "${CSRF_HEADER}: 1".`);
  }
}

function isFromAdmin(request: Request, client: Client): boolean {
  if (!client.isOnAdminHost) return false;
  const [origin, site] = [request.get('origin'), request.get('sec-fetch-site')];
  // The browser's own verdict holds whatever a proxy does to the scheme and port. It is sent over HTTPS and to localhost.
  if (site === undefined) return origin === undefined || origin === URL.parse(client.origin)?.origin;
  if (site === 'none') return isRead(request);
  // A proxy may write the admin's Host on calls that a browser made to a site's.
  const isSameHost =
    origin === undefined || URL.parse(origin)?.hostname === normaliseHost(request.get('host') ?? '');
  return site === 'same-origin' && isSameHost;
}
