import { posix } from 'node:path';
import { Inject, Injectable, RequestMethod } from '@nestjs/common';
import { METHOD_METADATA, PATH_METADATA } from '@nestjs/common/constants.js';
import { DiscoveryService, MetadataScanner } from '@nestjs/core';
import { type Request, type Response, Router } from 'express';
import { NO_ADMIN_HOST } from '../../core/site/admin-host.js';
import { normaliseHost } from '../../core/site/hosts.js';
import { Database } from '../../platform/database/database.js';
import { isFromBrowser } from '../../platform/http/browsers.js';
import { CSRF_HEADER, setIdentity } from '../../platform/http/call.js';
import { isRead } from '../../platform/http/methods.js';
import { LEAST_ROLE } from '../../platform/http/operation.js';
import { Problem } from '../../platform/http/problem.js';
import { readBytes } from '../../platform/http/uploads.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../platform/settings/server-options.js';
import { Client } from '../client.js';
import { signInSecretOf } from '../sign-ins/sign-in.store.js';
import { bearerTokenIn, identityOfBearer, identityOfCookie } from './authenticate.js';

/** They describe the API and hold nothing of any site. */
const DOCUMENTATION: Route[] = ['/api/openapi.json', '/api/docs{/:file}'].map((path) => ({
  method: 'GET',
  path,
}));

const MOST_OPEN_BODY_BYTES = 16_000;

interface Route {
  readonly method: string;
  /** In Express's syntax. */
  readonly path: string;
}

/** Finds out who is calling. It stands ahead of routing and of reading any body, so unknown routes are closed too. */
@Injectable()
export class ApiGate {
  constructor(
    private readonly discovery: DiscoveryService,
    private readonly database: Database,
    @Inject(SERVER_OPTIONS) private readonly options: ServerOptions,
  ) {}

  /** Mount it at the root. */
  middleware(): Router {
    const router = Router();
    for (const { method, path } of [...DOCUMENTATION, ...findOpenRoutes(this.discovery)]) {
      router.all(path, async (request, response, next) => {
        if (method !== (request.method === 'HEAD' ? 'GET' : request.method)) next();
        else {
          await this.#admitAnyone(request, response);
          next('router');
        }
      });
    }
    return router.use('/api', async (request, response, next) => {
      await this.#identify(request, response);
      next();
    });
  }

  /** Credentials are ignored, so that a stale cookie cannot stand in the way of signing in. */
  async #admitAnyone(request: Request, response: Response): Promise<void> {
    const client = new Client(request, response, this.options.adminOrigin);
    if (!isRead(request)) checkCsrf(request, client);
    // The JSON parser takes the bytes from here, and does not read again with its own, larger limit.
    request.body = await readBytes(request, MOST_OPEN_BODY_BYTES).catch(refuseBody);
  }

  async #identify(request: Request, response: Response): Promise<void> {
    const client = new Client(request, response, this.options.adminOrigin);
    // Any other scheme is a proxy's business, such as Basic in front of a staging site.
    const bearer = bearerTokenIn(request.get('authorization'));
    const cookie = signInSecretOf(client);
    if (bearer !== undefined) {
      setIdentity(request, await identityOfBearer(this.database.client, bearer, this.options.adminToken));
    } else if (cookie !== undefined) {
      checkCsrf(request, client);
      setIdentity(request, await identityOfCookie(this.database.client, cookie));
    } else throw Problem.of('unauthorized', 'Sign in, or send "Authorization: Bearer" with a token.');
  }
}

function refuseBody(error: unknown): never {
  if (Problem.from(error)?.status !== 413) throw error;
  const most = MOST_OPEN_BODY_BYTES.toLocaleString('en');
  throw Problem.of('request-too-large', `A call that needs no credentials may have a body of ${most} bytes.`);
}

/** The routes whose `@Operation` has the role `anyone`. */
function findOpenRoutes(discovery: DiscoveryService): Route[] {
  const scanner = new MetadataScanner();
  return discovery.getControllers().flatMap(({ metatype: controller }) => {
    if (controller === null) return [];
    const prototype = controller.prototype as Record<string, object>;
    return scanner.getAllMethodNames(prototype).flatMap((name) => {
      const handler = prototype[name];
      if (handler === undefined || Reflect.getMetadata(LEAST_ROLE, handler) !== 'anyone') return [];
      const method = RequestMethod[Reflect.getMetadata(METHOD_METADATA, handler) as RequestMethod];
      return pathsOf(controller).flatMap((prefix) =>
        pathsOf(handler).map((path) => ({ method, path: posix.join('/', prefix, path, '.') })),
      );
    });
  });
}

function pathsOf(target: object): string[] {
  return [Reflect.getMetadata(PATH_METADATA, target) as string | string[]].flat();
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
