import type { IncomingMessage, ServerResponse } from 'node:http';
import { normalisePath, NOT_FOUND_PATH } from '../catalog/paths.js';
import type { PageRevision } from '../catalog/revisions.js';
import { encodeUrl, isPromise, UPDATES_SCRIPT_PATH } from '../engine/index.js';
import type { Log } from '../logging/log.js';
import { type Answer, withoutCdnTime } from './answer.js';
import type { CodePage } from './code-pages.js';
import { type FormPost, isFormPost, readFormPost } from './form-post.js';
import { Outbox } from './outbox.js';
import type { PageRenderer } from './page-renderer.js';
import type { PublishedSite } from './published-sites.js';
import type { PublishedView } from './published-view.js';
import type { RequestTarget } from './request-target.js';
import { sendFailure, sendNotice, sendRedirect, statusAskedBy } from './responses.js';
import { updatesScript } from './updates-script.js';

/** Each try after the second means that the address was republished during a single query. */
const MOST_LOADS = 20;

export interface Arrival {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly target: RequestTarget;
  /** Takes over if no page is there. Without it, the visitor gets the site's 404 page. */
  readonly otherwise?: (() => void) | undefined;
  readonly post?: FormPost | undefined;
  /** It has waited once for another visitor's render of the same page. */
  readonly hasWaited?: boolean;
}

export interface PageServerParts {
  readonly view: PublishedView;
  readonly renderer: PageRenderer;
  /** By path key. */
  readonly codePages: ReadonlyMap<string, CodePage>;
  readonly basePath: string;
  readonly log: Log;
}

/** Answers visitors. A plain page that is in memory is answered with no query and no promise. */
export class PageServer {
  readonly #outbox = new Outbox((request, response, error) => {
    sendFailure(request, response, error, this.parts.log);
  });

  constructor(private readonly parts: PageServerParts) {}

  serve(arrival: Arrival): void {
    const { request, response, target, otherwise } = arrival;
    const rest = pathUnder(this.parts.basePath, target.rawPath);
    const path = rest === undefined ? undefined : normalisePath(rest);
    if (path === undefined || 'problem' in path) {
      if (otherwise !== undefined) otherwise();
      else sendNotice(response, path === undefined ? 404 : 400);
    } else if (path.key === UPDATES_SCRIPT_PATH) this.#outbox.send(request, response, updatesScript());
    else if (path.key === NOT_FOUND_PATH && otherwise !== undefined) otherwise();
    else this.#serve(arrival, path.key, 0);
  }

  /** The site's 404 page, for a request that the application around the CMS had no answer to either. */
  serveNotFound(arrival: Arrival): void {
    this.#serve(arrival, NOT_FOUND_PATH, 0);
  }

  /** Whenever it has had to wait, it starts over, so that it answers from what is live by then. */
  #serve(arrival: Arrival, pathKey: string, loads: number): void {
    const { view, renderer, codePages } = this.parts;
    try {
      const site = view.sites.forHost(arrival.request.headers.host);
      const cached = this.#isPlainRead(arrival, pathKey)
        ? renderer.cached(site, pathKey, arrival)
        : undefined;
      if (cached !== undefined) {
        this.#send(arrival, cached);
        return;
      }
      const page = codePages.get(pathKey) ?? view.pageAt(site.id, pathKey);
      if (page === undefined) this.#load(arrival, site, pathKey, loads);
      else if (page !== null)
        this.#show(arrival, page, site, pathKey)?.catch(this.#failureOf(arrival, pathKey));
      else if (pathKey === NOT_FOUND_PATH) sendNotice(arrival.response, 404);
      else if (arrival.otherwise !== undefined) arrival.otherwise();
      else this.#serve(arrival, NOT_FOUND_PATH, loads);
    } catch (error) {
      this.#failureOf(arrival, pathKey)(error);
    }
  }

  #load(arrival: Arrival, site: PublishedSite, pathKey: string, loads: number): void {
    if (loads >= MOST_LOADS) throw new Error('The page changed again each time it was read.');
    this.parts.view.load(site.id, pathKey).then(
      () => {
        this.#serve(arrival, pathKey, loads + 1);
      },
      this.#failureOf(arrival, pathKey),
    );
  }

  #show(
    arrival: Arrival,
    page: PageRevision | CodePage,
    site: PublishedSite,
    pathKey: string,
  ): Promise<void> | undefined {
    const { request, response, target, post, hasWaited } = arrival;
    const { basePath, renderer, view } = this.parts;
    const again = (change: Partial<Arrival>): void => {
      this.#serve({ ...arrival, ...change }, pathKey, 0);
    };
    if (post === undefined && !this.#isPlainRead(arrival, pathKey)) {
      if (isFormPost(request))
        return readFormPost(request, response).then((read) => {
          again({ post: read });
        });
      if (!isRead(request)) sendNotice(response, 405);
      else sendRedirect(response, encodeUrl(basePath + page.path + target.query));
      return undefined;
    }
    const shared = post === undefined && hasWaited !== true ? renderer.renderUnderWay(page, site) : undefined;
    if (shared !== undefined)
      return shared.then(() => {
        again({ hasWaited: true });
      });

    const { number } = view;
    const answer = renderer.answer(page, site, pathKey, arrival);
    if (isPromise(answer))
      return answer.then((ready) => {
        this.#send(arrival, view.number === number ? ready : withoutCdnTime(ready));
      });
    this.#send(arrival, answer);
    return undefined;
  }

  #send({ request, response }: Arrival, answer: Answer): void {
    const isSafe = answer.cdnSeconds === 0 || this.parts.view.isCurrent;
    this.#outbox.send(request, response, isSafe ? answer : withoutCdnTime(answer));
  }

  /** Relative URLs in a page count on its address having no stray slashes. The 404 page takes any address and method. */
  #isPlainRead({ request, target }: Arrival, pathKey: string): boolean {
    if (pathKey === NOT_FOUND_PATH) return !isFormPost(request);
    const path = target.rawPath.slice(this.parts.basePath.length);
    return isRead(request) && (path === '/' || (path !== '' && !path.endsWith('/') && !path.includes('//')));
  }

  #failureOf(arrival: Arrival, pathKey: string): (error: unknown) => void {
    return (error) => {
      const isMissing =
        statusAskedBy(error) === 404 && pathKey !== NOT_FOUND_PATH && arrival.post === undefined;
      if (isMissing) this.serveNotFound(arrival);
      else sendFailure(arrival.request, arrival.response, error, this.parts.log);
    };
  }
}

/** What follows the base path, or undefined for a path that is not under it. */
export function pathUnder(basePath: string, path: string): string | undefined {
  if (basePath === '') return path;
  const rest = path.slice(basePath.length);
  const isUnder = path.slice(0, basePath.length).toLowerCase() === basePath.toLowerCase();
  return isUnder && (rest === '' || rest.startsWith('/')) ? rest : undefined;
}

function isRead({ method }: IncomingMessage): boolean {
  return method === 'GET' || method === 'HEAD';
}
