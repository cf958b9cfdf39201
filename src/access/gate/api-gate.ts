import type { DiscoveryService } from '@nestjs/core';
import { type Request, Router } from 'express';
import { NO_ADMIN_HOST } from '../../core/site/admin-host.js';
import { normaliseHost } from '../../core/site/hosts.js';
import type { Db } from '../../platform/database/database.js';
import type { Identity } from '../../platform/http/actor.js';
import { isFromBrowser } from '../../platform/http/browsers.js';
import { CSRF_HEADER } from '../../platform/http/call.js';
import { isRead } from '../../platform/http/methods.js';
import { operationOf } from '../../platform/http/operation.js';
import { methodsOf } from '../../platform/http/own-methods.js';
import { Problem } from '../../platform/http/problem.js';
import { readBytes } from '../../platform/http/uploads.js';
import type { ServerOptions } from '../../platform/settings/server-options.js';
import { Client } from '../client.js';
import { signInSecretOf } from '../sign-ins/sign-in.store.js';
import { bearerTokenIn, identityOfBearer, identityOfCookie } from './authenticate.js';

/** They describe the API and hold nothing of any site. */
const DOCUMENTATION = ['GET openapi.json', 'GET docs{/:file}'];
const MOST_OPEN_BODY_BYTES = 16_000;

/** Who has made each call that needs credentials. */
export const identities = new WeakMap<Request, Identity>();

/**
 * Finds out who is calling. Mount it at the root: it stands ahead of routing and of reading any body, so unknown routes
 * are closed too.
 */
export function apiGate(discovery: DiscoveryService, db: Db, options: ServerOptions): Router {
  const router = Router();
  for (const route of [...DOCUMENTATION, ...findOpenRoutes(discovery)]) {
    const [method, path = ''] = route.split(' ');
    router.all(`/api/${path}`, async (request, response, next) => {
      const isOpen = method === (request.method === 'HEAD' ? 'GET' : request.method);
      if (isOpen) await admitAnyone(request, new Client(request, response, options.adminOrigin));
      next(isOpen ? 'router' : undefined);
    });
  }
  return router.use('/api', async (request, response, next) => {
    const client = new Client(request, response, options.adminOrigin);
    // Any other scheme is a proxy's business, such as Basic in front of a staging site.
    const bearer = bearerTokenIn(request.get('authorization'));
    const cookie = signInSecretOf(client);
    if (bearer !== undefined) identities.set(request, await identityOfBearer(db, bearer, options.adminToken));
    else if (cookie !== undefined) {
      checkCsrf(request, client);
      identities.set(request, await identityOfCookie(db, cookie));
    } else throw Problem.of('unauthorized', 'Sign in, or send "Authorization: Bearer" with a token.');
    next();
  });
}

/** Credentials are ignored, so that a stale cookie cannot stand in the way of signing in. */
async function admitAnyone(request: Request, client: Client): Promise<void> {
  if (!isRead(request)) checkCsrf(request, client);
  // The JSON parser takes the bytes from here, and does not read again with its own, larger limit.
  request.body = await readBytes(request, MOST_OPEN_BODY_BYTES).catch(refuseBody);
}

function refuseBody(error: unknown): never {
  if (Problem.from(error)?.status !== 413) throw error;
  const most = MOST_OPEN_BODY_BYTES.toLocaleString('en');
  throw Problem.of('request-too-large', `A call that needs no credentials may have a body of ${most} bytes.`);
}

/** The routes whose `@Operation` has the role `anyone`. */
function findOpenRoutes(discovery: DiscoveryService): string[] {
  return discovery
    .getControllers()
    .flatMap(({ metatype }) => methodsOf(metatype?.prototype as object))
    .map(([, method]) => operationOf(method))
    .flatMap((operation) => (operation?.role === 'anyone' ? operation.at : []));
}

/**
 * Lets a browser make or use a sign-in only from the admin's own pages. SameSite alone would let in the published
 * site, when it is a sibling of the admin's host. A page can add a header to a call to another origin only
 * by leave of CORS, which this server never gives; the origin is checked too, in case a proxy gives it.
 */
function checkCsrf(request: Request, client: Client): void {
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
