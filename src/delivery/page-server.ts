import type { IncomingMessage, ServerResponse } from 'node:http';
import { normalisePath, NOT_FOUND_PATH } from '../catalog/paths.js';
import type { PageRevision } from '../catalog/revisions.js';
import { encodeUrl, isPromise, UPDATES_SCRIPT_PATH } from '../engine/index.js';
import type { Log } from '../logging/log.js';
import type { CodePage } from './code-pages.js';
import { type FormPost, isFormPost, readFormPost } from './form-post.js';
import type { PageRenderer } from './page-renderer.js';
import type { PublishedSite } from './published-sites.js';
import type { PublishedView } from './published-view.js';
import type { RequestTarget } from './request-target.js';
import { sendAnswer, sendFailure, sendNotice, sendRedirect } from './responses.js';
import { updatesScript } from './updates-script.js';

/** Each try after the second means that the address was republished during a single query. */
const MOST_LOADS = 20;

export interface Arrival {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly target: RequestTarget;
  /** Takes over if no page is there. Without it, the visitor gets the site's 404 page. */
  readonly otherwise?: (() => void) | undefined;
  readonly post?: FormPost;
}

export interface PageServerParts {
  readonly view: PublishedView;
  readonly renderer: PageRenderer;
  /** By path key. */
  readonly codePages: ReadonlyMap<string, CodePage>;
  readonly basePath: string;
  readonly log: Log;
}

/** Answers visitors. A plain page that is in memory is answered in the same turn, with no query and no promise. */
export class PageServer {
  constructor(private readonly parts: PageServerParts) {}

  serve(arrival: Arrival): void {
    const { basePath } = this.parts;
    const { request, response, target, otherwise } = arrival;
    const rest = pathUnder(basePath, target.rawPath);
    const path = rest === undefined ? undefined : normalisePath(rest);
    if (path === undefined || 'problem' in path) {
      if (otherwise !== undefined) otherwise();
      else sendNotice(response, path === undefined ? 404 : 400);
    } else if (path.key === UPDATES_SCRIPT_PATH) sendAnswer(request, response, updatesScript());
    else this.#serve(arrival, path.key, 0);
  }

  /** The site's 404 page, for a request that the application around the CMS had no answer to either. */
  serveNotFound(arrival: Arrival): void {
    this.#serve(arrival, NOT_FOUND_PATH, 0);
  }

  #serve(arrival: Arrival, pathKey: string, loads: number): void {
    const { view, log } = this.parts;
    const fail = (error: unknown): void => {
      sendFailure(arrival, error, log);
    };
    try {
      const site = view.sites.forHost(arrival.request.headers.host);
      const isNotFound = pathKey === NOT_FOUND_PATH;
      const page = this.parts.codePages.get(pathKey) ?? view.pages.get(site.id, pathKey);
      if (page === undefined) {
        if (loads >= MOST_LOADS) throw new Error('The page changed again each time it was read.');
        view.load(site.id, pathKey).then(() => {
          this.#serve(arrival, pathKey, loads + 1);
        }, fail);
      } else if (arrival.otherwise !== undefined && (page === null || isNotFound)) arrival.otherwise();
      else if (page !== null) this.#show(arrival, page, site, pathKey)?.catch(fail);
      else if (isNotFound) sendNotice(arrival.response, 404);
      else this.#serve(arrival, NOT_FOUND_PATH, loads);
    } catch (error) {
      fail(error);
    }
  }

  #show(
    arrival: Arrival,
    page: PageRevision | CodePage,
    site: PublishedSite,
    pathKey: string,
  ): Promise<void> | undefined {
    const { request, response, target, post } = arrival;
    const { basePath, renderer } = this.parts;
    const isRead = request.method === 'GET' || request.method === 'HEAD';
    if (post === undefined && isFormPost(request)) {
      // The page is looked up again once the body is in, so that a slow upload meets what is live then.
      return readFormPost(request, response).then((read) => {
        this.#serve({ ...arrival, post: read }, pathKey, 0);
      });
    }
    if (pathKey !== NOT_FOUND_PATH && !isRead && post === undefined) sendNotice(response, 405);
    else if (pathKey !== NOT_FOUND_PATH && isRead && !isCanonical(target.rawPath.slice(basePath.length))) {
      sendRedirect(response, encodeUrl(basePath + page.path + target.query));
    } else {
      const answer = renderer.answer(page, site, arrival);
      if (isPromise(answer)) {
        return answer.then((ready) => {
          sendAnswer(request, response, ready);
        });
      }
      sendAnswer(request, response, answer);
    }
    return undefined;
  }
}

/** What follows the base path, or undefined for a path that is not under it. */
export function pathUnder(basePath: string, path: string): string | undefined {
  if (basePath === '') return path;
  const rest = path.slice(basePath.length);
  const isUnder = path.slice(0, basePath.length).toLowerCase() === basePath.toLowerCase();
  return isUnder && (rest === '' || rest.startsWith('/')) ? rest : undefined;
}

/** Relative URLs in a page count on its address having no stray slashes. */
function isCanonical(path: string): boolean {
  return path === '/' || (path !== '' && !path.endsWith('/') && !path.includes('//'));
}
