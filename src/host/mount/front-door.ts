import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { isOpenToFiles, normalisePath, PROBE_PATHS, reservedPrefix } from '../../core/site/paths.js';
import {
  parseTarget,
  pathUnder,
  previewTokenOf,
  type RequestTarget,
} from '../../delivery/http/request-target.js';
import { sendFailure, sendNotice, sendRedirect, sendRefusal } from '../../delivery/http/responses.js';
import { keepToItsVisitor, watchHostResponse } from '../../delivery/http/shared-caches.js';
import type { PageServer } from '../../delivery/page-server.js';
import { isPreviewFile } from '../../delivery/site-files.js';
import { type FormPost, isFormPost, readFormPost } from '../../delivery/visitors/form-post.js';
import { RefusedRequest } from '../../engine/index.js';
import { isFromBrowser } from '../../platform/http/browsers.js';
import { oneAtATime } from '../../platform/http/slow-clients/pipelining.js';
import { type Log, loggedPath } from '../../platform/logging/log.js';
import type { Area } from '../../platform/monitoring/metrics.js';
import { REQUEST_ID_HEADER, requestIdOf } from '../../platform/monitoring/request-ids.js';
import type { ServerOptions } from '../../platform/settings/server-options.js';
import type { Cms } from '../app/cms.js';
import { AdminHost, sendApiAddress } from './admin-host.js';
import { type ControllerRoute, controllerRoutesOf } from './express-routes.js';

/** The application around the CMS. */
export interface Host {
  readonly listener: RequestListener;
  readonly routes: readonly ControllerRoute[];
  /** Whether its middleware, such as static files, gets the requests that no route and no page takes. */
  readonly takesTheRest: boolean;
}

/** As nginx records a request whose client did not wait for the answer. */
const CLIENT_LEFT = 499;
const ONLY_SHOWS = 'A preview only shows the page. Its forms work once it is published.';

const posts = new WeakMap<IncomingMessage, FormPost>();

/** The postback behind a request that was handed to a GET route. */
export function postOf(request: IncomingMessage): FormPost | undefined {
  return posts.get(request);
}

/** Stands before Express, and decides whose each request is: the back office's, the host's, or a page's. */
export class FrontDoor {
  readonly #adminHost: AdminHost;
  readonly #apiRoutes: readonly ControllerRoute[];

  constructor(
    private readonly cms: Cms,
    private readonly host: Host,
    private readonly options: Pick<ServerOptions, 'adminPath' | 'adminOrigin' | 'basePath' | 'requestLog'>,
    private readonly log: Log,
  ) {
    this.#adminHost = new AdminHost(options, () => cms.delivery.view.sites.forHost(undefined).data.origin);
    this.#apiRoutes = controllerRoutesOf(cms.backOffice);
  }

  readonly handle = oneAtATime((request, response) => {
    const start = performance.now();
    if (this.cms.health.isDraining) response.shouldKeepAlive = false;
    if (this.options.requestLog === true || request.headers[REQUEST_ID_HEADER] !== undefined)
      identify(request, response);
    if (request.headers.authorization !== undefined) keepToItsVisitor(response);
    // Routing changes both.
    const { method, url } = request;
    const area = this.#dispatch(request, response);
    const account = (): void => {
      const elapsed = performance.now() - start;
      const status = response.writableEnded ? response.statusCode : CLIENT_LEFT;
      this.cms.metrics.countRequest(area, status, elapsed);
      if (this.options.requestLog !== true) return;
      this.log.write('info', 'Request', {
        requestId: requestIdOf(request),
        method,
        host: request.headers.host,
        path: loggedPath(url),
        status,
        milliseconds: Math.round(elapsed * 100) / 100,
      });
    };
    if (response.writableEnded) account();
    else response.on('close', account);
  });

  #dispatch(request: IncomingMessage, response: ServerResponse): Area {
    const { adminPath, adminOrigin, basePath = '' } = this.options;
    if (!settleHost(request)) {
      sendNotice(response, 400);
      return 'pages';
    }
    const target = parseTarget(request.url ?? '');
    const path = normalisePath(target.rawPath);
    const key = 'problem' in path ? target.rawPath.toLowerCase() : path.key;
    const reserved = reservedPrefix(key, adminPath);
    const previewToken = reserved === undefined ? previewTokenOf(target) : undefined;

    if (previewToken !== undefined) return this.#toPreview(request, response, previewToken);
    if (this.#adminHost.is(request.headers.host)) {
      // The host application gets none of these, since it could answer with a designer's layout.
      if (isPreviewFile(pathUnder(basePath, target.rawPath) ?? ''))
        return this.#toPages({ request, response, target });
      identify(request, response);
      if (reserved !== undefined) this.cms.backOffice(request, response);
      else if (target.rawPath === '/') sendRedirect(response, adminPath);
      else this.#adminHost.leadToSite(request, response, this.#restToHost(request, response));
      return 'back-office';
    }

    if (this.#offerToHost(request, response, target.rawPath, reserved)) return 'application';
    if (reserved === undefined)
      return this.#toPages({ request, response, target, otherwise: this.#restToHost(request, response) });
    const isAdminPath = reserved === adminPath.toLowerCase();
    if (isAdminPath && isOpenToFiles(key, adminPath)) return this.#toPages({ request, response, target });
    identify(request, response);
    // A token that is typed into the API's page must be out of the reach of the site's scripts too.
    if (isAdminPath || (key === '/api/docs' && isFromBrowser(request.headers)))
      this.#adminHost.leadToAdmin(request, response);
    else if (adminOrigin === undefined || isOnEveryHost(reserved, target))
      this.cms.backOffice(request, response);
    else if (reserved === '/api' && request.headers.authorization !== undefined)
      sendApiAddress(response, adminOrigin);
    else sendNotice(response, 404);
    return 'back-office';
  }

  #toPages(arrival: Parameters<PageServer['serve']>[0]): Area {
    this.cms.delivery.pages.serve(arrival);
    return 'pages';
  }

  #toHost(request: IncomingMessage, response: ServerResponse): void {
    watchHostResponse(response);
    this.host.listener(request, response);
  }

  #restToHost(request: IncomingMessage, response: ServerResponse): (() => void) | undefined {
    return this.host.takesTheRest ? this.#toHost.bind(this, request, response) : undefined;
  }

  #toPreview(request: IncomingMessage, response: ServerResponse, token: string): Area {
    identify(request, response);
    request.url = `/api/previews/${token}`;
    if (request.method === 'POST') sendRefusal(response, new RefusedRequest(405, ONLY_SHOWS));
    else this.cms.backOffice(request, response);
    return 'back-office';
  }

  /** A host's route comes before any page. Of the reserved paths it can have only those under /api that are not taken. */
  #offerToHost(request: IncomingMessage, response: ServerResponse, path: string, reserved?: string): boolean {
    const { routes } = this.host;
    if (routes.length === 0 || (reserved !== undefined && !this.#isFreeApiPath(reserved, path))) return false;
    const takes = (method = ''): boolean => routes.some((route) => route.takes(method, path));
    if (takes(request.method)) {
      this.#toHost(request, response);
      return true;
    }
    if (reserved !== undefined || !isFormPost(request) || !takes('GET')) return false;
    // A designer can put a server form in any layout, so a GET route takes its postbacks without being told.
    readFormPost(request).then(
      (post) => {
        posts.set(request, post);
        this.#toHost(Object.assign(request, { method: 'GET' }), response);
      },
      (error: unknown) => {
        sendFailure(response, error, this.log);
      },
    );
    return true;
  }

  #isFreeApiPath(reserved: string, path: string): boolean {
    if (reserved !== '/api' || /^\/api\/(?:docs|openapi\.json)(?:\/|$)/i.test(path)) return false;
    return !this.#apiRoutes.some((route) =>
      ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'].some((method) => route.takes(method, path)),
    );
  }
}

function isOnEveryHost(reserved: string, { rawPath }: RequestTarget): boolean {
  return PROBE_PATHS.includes(reserved) || /^\/api\/public\/\w+$/.test(rawPath);
}

function identify(request: IncomingMessage, response: ServerResponse): void {
  response.setHeader(REQUEST_ID_HEADER, requestIdOf(request));
}

/** Narrower than a URL's host, whose percent signs and the like a cache in front might read otherwise. */
const HOST = /^(?:[\w.~-]*|\[[\da-f:.]+\])(?::\d*)?$/i;
const ABSOLUTE_FORM = /^https?:\/\/([^/?#]+)\/?/i;

/**
 * Leaves a request with one host, in `Host`, and a target that is a path, so that all who read it agree on both.
 * False for one that must get a 400 (RFC 9112, section 3.2). Node itself refuses HTTP/1.1 with no `Host`.
 */
function settleHost(request: IncomingMessage): boolean {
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
