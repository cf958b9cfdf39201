import { randomUUID } from 'node:crypto';
import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { adminHostOf, normaliseHost } from '../catalog/hosts.js';
import { normalisePath, NOT_FOUND_PATH, PROBE_PATHS, reservedPrefix } from '../catalog/paths.js';
import { isUnreachable } from '../database/unreachable.js';
import { encodeUrl } from '../engine/index.js';
import type { Log } from '../logging/log.js';
import type { ServerOptions } from '../settings/server-options.js';
import type { PageRenderer } from './page-renderer.js';
import type { PublishedView } from './published-view.js';
import { parseTarget, previewTokenOf, type RequestTarget } from './request-target.js';
import { sendHtml, sendNotice, sendPage, sendRedirect } from './responses.js';

/** Each try after the second means that the address was republished during a single query. */
const MOST_LOADS = 20;

interface Visit extends RequestTarget {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly pathKey: string;
}

/** Answers visitors. A page that is in memory is answered in the same turn, with no query and no promise. */
export class PageServer {
  readonly #adminHost: string | undefined;

  constructor(
    private readonly view: PublishedView,
    private readonly renderer: PageRenderer,
    private readonly log: Log,
    private readonly options: Pick<ServerOptions, 'adminPath' | 'adminOrigin'>,
  ) {
    this.#adminHost = adminHostOf(options);
  }

  /** Hands previews and the server's own paths to `application`. */
  handle(request: IncomingMessage, response: ServerResponse, application: RequestListener): void {
    const target = parseTarget(request.url ?? '');
    const path = target && normalisePath(target.rawPath);
    const pathKey = path === undefined || 'problem' in path ? undefined : path.key;
    const reserved = reservedPrefix(pathKey ?? target?.rawPath.toLowerCase() ?? '', this.options.adminPath);
    const previewToken = target && reserved === undefined ? previewTokenOf(target) : undefined;
    if (previewToken !== undefined) request.url = `/api/previews/${previewToken}`;

    // With a host of its own, the admin is kept from the sites' hosts, and the sites' scripts from its.
    const onAdminHost = this.#adminHost && normaliseHost(request.headers.host ?? '') === this.#adminHost;
    const isAdmin = reserved !== undefined && !PROBE_PATHS.includes(reserved);
    if (isAdmin && onAdminHost === false) sendNotice(response, 404);
    else if (reserved !== undefined || previewToken !== undefined) application(request, response);
    else if (onAdminHost === true && pathKey === '/') sendRedirect(response, this.options.adminPath);
    else if (onAdminHost === true) sendNotice(response, 404);
    else if (target === undefined || pathKey === undefined) sendNotice(response, 400);
    else this.#serve({ ...target, request, response, pathKey }, 0);
  }

  #serve(visit: Visit, loads: number): void {
    try {
      const missing = this.#answer(visit);
      if (missing === undefined) return;
      if (loads >= MOST_LOADS) throw new Error('The page changed again each time it was read.');
      this.view.load(missing.siteId, missing.pathKey).then(
        () => {
          this.#serve(visit, loads + 1);
        },
        (error: unknown) => {
          this.#fail(visit, error);
        },
      );
    } catch (error) {
      this.#fail(visit, error);
    }
  }

  /** Answers from what is in view, or returns the address that must be loaded first. */
  #answer({
    request,
    response,
    pathKey,
    rawPath,
    query,
  }: Visit): { siteId: string; pathKey: string } | undefined {
    const site = this.view.sites.forHost(request.headers.host);
    const page = pathKey === NOT_FOUND_PATH ? null : this.view.pages.get(site.id, pathKey);
    if (page === undefined) return { siteId: site.id, pathKey };

    if (page === null) {
      const notFound = this.view.pages.get(site.id, NOT_FOUND_PATH);
      if (notFound === undefined) return { siteId: site.id, pathKey: NOT_FOUND_PATH };
      if (notFound === null) sendNotice(response, 404);
      else sendHtml(response, 404, this.renderer.render(notFound, site).body);
    } else if (request.method !== 'GET' && request.method !== 'HEAD') sendNotice(response, 405);
    else if (rawPath.length > 1 && (rawPath.endsWith('/') || rawPath.includes('//'))) {
      sendRedirect(response, encodeUrl(page.path + query));
    } else sendPage(request, response, this.renderer.render(page, site));
    return undefined;
  }

  #fail({ request, response, rawPath }: Visit, error: unknown): void {
    const requestId = randomUUID();
    this.log.write('error', 'A page could not be served', {
      requestId,
      host: request.headers.host,
      path: rawPath,
      err: error,
    });
    sendNotice(response, isUnreachable(error) ? 503 : 500, requestId);
  }
}
