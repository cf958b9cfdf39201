import type { IncomingHttpHeaders } from 'node:http';
import { normaliseHost } from './hosts.js';

// The admin never shares a host with a page, since a page's scripts could then use its sign-ins.

/** The admin's host unless one is set. Browsers take any name below `localhost` for this machine (RFC 6761). */
export const LOCAL_ADMIN_HOST = 'masterpage-admin.localhost';

export const NO_ADMIN_HOST =
  "Nobody can sign in at this address, because the scripts of the site's pages could use the sign-in. " +
  'Point a second host name at this server, and set MASTERPAGE_ADMIN_ORIGIN to it, as in https://admin.example.com.';

const LOOPBACK = /^(?:(?:.+\.)?localhost|(?:::ffff:)?127(?:\.\d+){3}|0\.0\.0\.0|::1|\[::1\])$/;

/** Gives the test of whether a host name or a Host header is the admin's. */
export function adminHostTest(adminOrigin: string | undefined): (host?: string) => boolean {
  const name = adminOrigin === undefined ? LOCAL_ADMIN_HOST : normaliseHost(new URL(adminOrigin).host);
  return (host = '') => normaliseHost(host) === name;
}

/** The admin's host and port for a client that reached this server as its own machine. Undefined for any other. */
export function localAdminHost(headers: IncomingHttpHeaders): string | undefined {
  return isLocal(headers) ? LOCAL_ADMIN_HOST + portOf(headers) : undefined;
}

/** The way back: where such a client, on the admin's host, finds the default site. */
export function localSiteHost(headers: IncomingHttpHeaders): string | undefined {
  if (!isLocal(headers)) return undefined;
  return (normaliseHost(headers.host ?? '') === 'localhost' ? '127.0.0.1' : 'localhost') + portOf(headers);
}

/** A proxy that does not pass `Host` on makes every request look local, but for what it adds and for `Origin`. */
function isLocal(headers: IncomingHttpHeaders): boolean {
  const { host = '', 'x-forwarded-host': typed = host, 'x-forwarded-for': clients = '::1' } = headers;
  const [client = ''] = String(clients).split(',', 1);
  const caller = URL.parse(headers.origin ?? '')?.hostname ?? 'localhost';
  return typed === host && [normaliseHost(host), client.trim(), caller].every((name) => LOOPBACK.test(name));
}

function portOf({ host = '' }: IncomingHttpHeaders): string {
  return /:\d+$/.exec(host)?.[0] ?? '';
}
