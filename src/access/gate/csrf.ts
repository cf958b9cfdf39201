import type { Request } from 'express';
import { CSRF_HEADER } from '../../api/call.js';
import { Problem } from '../../api/problem.js';

/**
 * Refuses a write that a page of another origin may have made. SameSite alone would let in the published
 * site, when it is a sibling of the admin's host. A page can add a header to a call to another origin only
 * by leave of CORS, which this server never gives; the origin is checked too, in case a proxy gives it.
 */
export function checkCsrf(request: Request, ownOrigin: string): void {
  if (request.method === 'GET' || request.method === 'HEAD') return;
  if (!isFromOwnOrigin(request, ownOrigin)) {
    throw Problem.of('csrf-refused', `Only pages of ${ownOrigin} may make this call.`);
  }
  if (request.get(CSRF_HEADER) === undefined) {
    throw Problem.of('csrf-refused', `This call needs the header "${CSRF_HEADER}: 1".`);
  }
}

function isFromOwnOrigin(request: Request, ownOrigin: string): boolean {
  // The browser's own verdict holds whatever a proxy does to Host. It is sent over HTTPS and to localhost.
  const site = request.get('sec-fetch-site');
  if (site !== undefined) return site === 'same-origin';
  const origin = request.get('origin');
  return origin === undefined || origin === URL.parse(ownOrigin)?.origin;
}
