import type { IncomingMessage, ServerResponse } from 'node:http';
import type { PageRevision } from '../core/items/revisions.js';
import { FILES_PREFIX, normalisePath, pathKeyOf } from '../core/site/paths.js';
import {
  type ControlClass,
  encodeUrl,
  isPromise,
  NOT_FOUND_PATH,
  Page,
  UPDATES_SCRIPT_PATH,
} from '../engine/index.js';
import { isRead } from '../platform/http/methods.js';
import type { Log } from '../platform/logging/log.js';
import { GuardRefusal, type PageGuards } from './guards/page-guards.js';
import type { Admission } from './guards/verdict-store.js';
import { type Answer, PRIVATE, withoutCdnTime } from './http/answer.js';
import { Outbox } from './http/outbox.js';
import { pathUnder, type RequestTarget } from './http/request-target.js';
import { sendFailure, sendNotice, sendRedirect, statusAskedBy } from './http/responses.js';
import type { Redirection } from './memory/published-pages.js';
import type { PublishedSite } from './memory/published-sites.js';
import type { PublishedView } from './memory/published-view.js';
import type { CodePage } from './rendering/code-pages.js';
import type { Visit } from './rendering/page-runner.js';
import type { PageRenderer } from './rendering/prepared-pages.js';
import { type FileHandler, type FileRequest, PREVIEW_FILE_HEADERS, type SiteFiles } from './site-files.js';
import { updatesScript } from './updates-script.js';
import { type FormPost, isFormPost, readFormPost } from './visitors/form-post.js';

/** A site that is published to without pause must still answer a search, whose results are never in memory. */
const MOST_RENDERS = 4;

export interface Arrival {
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly target: RequestTarget;
  /** Takes over if no page is there. Without it, the visitor gets the site's 404 page. */
  readonly otherwise?: (() => void) | undefined;
  readonly post?: FormPost | undefined;
  readonly onward?: Visit['onward'];
  /** The path key to which the guards of all pages have admitted it. */
  readonly admittedTo?: string;
  /** It has waited once for another visitor's render of the same page. */
  readonly hasWaited?: boolean;
  /** It has waited for its turn at a costly page. */
  readonly hasTurn?: boolean;
  /** How many of its renders a release has overtaken. */
  readonly overtaken?: number;
}

export interface PageServerParts {
  readonly view: PublishedView;
  readonly renderer: PageRenderer;
  readonly files: SiteFiles;
  readonly admission: Admission;
  readonly guards: PageGuards | undefined;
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
    } else if (path.key === UPDATES_SCRIPT_PATH) {
      if (isRead(request)) this.#outbox.send(request, response, updatesScript());
      else sendNotice(response, 405);
    } else if (rest?.startsWith(`${FILES_PREFIX}/`) === true) this.#serveFile(arrival, rest);
    else if (path.key === NOT_FOUND_PATH && otherwise !== undefined) otherwise();
    else this.#serve(arrival, path.key, 0);
  }

  /** The site's 404 page, for a request that the application around the CMS had no answer to either. */
  serveNotFound(arrival: Arrival): void {
    this.#serve(arrival, NOT_FOUND_PATH, 0);
  }

  /** For such a request too: serves a generated document, such as the sitemap, and says whether the address is one's. */
  serveDocument(arrival: Arrival): boolean {
    const path = normalisePath(pathUnder(this.parts.basePath, arrival.target.rawPath) ?? '');
    return !('problem' in path) && this.#serveDocument(arrival, path.key);
  }

  #serveDocument(arrival: Arrival, pathKey: string): boolean {
    const { files, view } = this.parts;
    const handler = isRead(arrival.request) ? files.documentAt(pathKey) : undefined;
    const site = view.sites.forHost(arrival.request.headers.host);
    if (handler !== undefined) this.#hand(arrival, handler, { site, path: pathKey, isPreview: false });
    return handler !== undefined;
  }

  #serveFile(arrival: Arrival, path: string): void {
    const { request, response } = arrival;
    const file = this.parts.files.fileAt(path, request.headers.host, this.parts.view.sites);
    if (file === undefined) sendNotice(response, 404);
    else if (isRead(request)) this.#hand(arrival, file.handler, file);
    else sendNotice(response, 405);
  }

  #hand(
    arrival: Arrival,
    handler: FileHandler,
    file: Pick<FileRequest, 'site' | 'path' | 'isPreview'>,
  ): void {
    const { request, response, target } = arrival;
    if (file.isPreview) response.setHeaders(PREVIEW_FILE_HEADERS);
    handler({ ...file, request, response, target }).then(
      (answer) => {
        if (answer === undefined) sendNotice(response, 404);
        else if (answer !== 'sent') this.#send(arrival, answer);
      },
      this.#failureOf(arrival, NOT_FOUND_PATH),
    );
  }

  /** Whenever it has had to wait, it starts over, so that it answers from what is live by then. */
  #serve(arrival: Arrival, pathKey: string, loads: number): void {
    const { view, renderer, codePages } = this.parts;
    try {
      const site = view.sites.forHost(arrival.request.headers.host);
      const cached =
        this.#isPlainRead(arrival, pathKey) && !this.#awaitsGuards(arrival, pathKey)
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
      else this.#serveWithoutPage(arrival, site, pathKey);
    } catch (error) {
      this.#failureOf(arrival, pathKey)(error);
    }
  }

  #serveWithoutPage(arrival: Arrival, site: PublishedSite, pathKey: string): void {
    const substitute = this.parts.view.substituteAt(site.id, pathKey);
    if (substitute === undefined || 'to' in substitute) {
      if (substitute?.inPlace !== true || !this.#serveInPlace(arrival, pathKey, substitute.to))
        this.#sendOnward(arrival, site, pathKey, substitute);
    } else if (!isRead(arrival.request)) sendNotice(arrival.response, 405);
    else if (this.#awaitsGuards(arrival, pathKey)) this.#askGuards(arrival, pathKey, substitute.path, Page);
    else
      this.#hand(arrival, this.parts.files.handlerOf(substitute.file), {
        site,
        path: pathKey,
        isPreview: false,
      });
  }

  /** A page answers for its folder, or for its name without the ending. Says whether it could. */
  #serveInPlace(arrival: Arrival, pathKey: string, pagePath: string): boolean {
    const { basePath } = this.parts;
    const { rawPath, query } = arrival.target;
    const pageKey = pathKeyOf(pagePath);
    const isFolder = folderOf(pageKey) === pathKey.replace(/\/$/, '');
    if (!isFolder && folderOf(pageKey) !== folderOf(pathKey)) return false;
    // A closing slash decides what the page's relative URLs mean.
    if (isRead(arrival.request) && (rawPath.endsWith('/') !== isFolder || rawPath.includes('//'))) {
      const address = isFolder ? `${folderOf(pagePath)}/` : pagePath;
      sendRedirect(arrival.response, encodeUrl(basePath + address + query));
    } else
      this.#serve({ ...arrival, target: { rawPath: encodeUrl(basePath + pagePath), query } }, pageKey, 0);
    return true;
  }

  #sendOnward(
    arrival: Arrival,
    site: PublishedSite,
    pathKey: string,
    redirect: Redirection | undefined,
  ): void {
    const { request, otherwise } = arrival;
    if (redirect !== undefined && isRead(request))
      this.#redirect(arrival, site, redirect, redirect.permanent ? 301 : 302);
    // A visitor may have had the page open while it moved. What they typed goes to no other host.
    else if (redirect?.to.startsWith('/') === true && isFormPost(request))
      this.#redirect(arrival, site, redirect, 307);
    else if (otherwise !== undefined) otherwise();
    else if (!this.#serveDocument(arrival, pathKey)) this.serveNotFound(arrival);
  }

  /** The address of a guarded page is told only to those whom it lets in. The others get its refusal at once. */
  #redirect(arrival: Arrival, site: PublishedSite, redirect: Redirection, status: 301 | 302 | 307): void {
    const { admission, basePath, view } = this.parts;
    const { response, target } = arrival;
    const location = locationOf(redirect, basePath, target.query);
    const path = admission.mayGuard(site) ? normalisePath(redirect.to.replace(/[?#].*/, '')) : undefined;
    if (path === undefined || 'problem' in path || !redirect.to.startsWith('/')) {
      sendRedirect(response, location, status);
      return;
    }
    const follow = async (): Promise<void> => {
      const page = await view.findPage(site.id, path.key);
      if (page === null || (await admission.isOpen(site, page))) sendRedirect(response, location, status);
      else {
        const there = { rawPath: encodeUrl(basePath + page.path), query: target.query };
        this.#serve({ ...arrival, target: there, onward: { location, status } }, path.key, 0);
      }
    };
    follow().catch(this.#failureOf(arrival, NOT_FOUND_PATH));
  }

  #load(arrival: Arrival, site: PublishedSite, pathKey: string, loads: number): void {
    this.parts.view.load(site.id, pathKey, loads).then(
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
    const { request, response, target, post, hasWaited, overtaken = 0 } = arrival;
    const { basePath, renderer, view } = this.parts;
    const again = (change: Partial<Arrival>): void => {
      this.#serve({ ...arrival, ...change }, pathKey, 0);
    };
    const isOddRequest = post === undefined && !this.#isPlainRead(arrival, pathKey);
    // It is read first, or the application's body parser would take it.
    if (isOddRequest && isFormPost(request))
      return readFormPost(request).then((read) => {
        again({ post: read });
      });
    if ('pageId' in page && this.parts.admission.mayGuard(site)) this.#watch(arrival, page, site);
    if (this.#awaitsGuards(arrival, pathKey)) {
      this.#askGuards(arrival, pathKey, page.path, renderer.classOf(page, site));
      return undefined;
    }
    if (isOddRequest) {
      if (!isRead(request)) sendNotice(response, 405);
      else sendRedirect(response, encodeUrl(basePath + page.path + target.query));
      return undefined;
    }
    const shared = post === undefined && hasWaited !== true ? renderer.renderUnderWay(page, site) : undefined;
    if (shared !== undefined)
      return shared.then(() => {
        again({ hasWaited: true });
      });
    const turn = arrival.hasTurn === true ? undefined : renderer.turnFor(page, site);
    if (turn !== undefined)
      return turn.then(() => {
        if (!response.destroyed) again({ hasTurn: true });
      });

    const { number } = view;
    const answer = renderer.answer(page, site, pathKey, arrival);
    if (isPromise(answer))
      return answer.then((ready) => {
        if (view.number === number) this.#send(arrival, ready);
        // It has waited for records, which may be of a later release than its page.
        else if (post === undefined && overtaken + 1 < MOST_RENDERS && renderer.isMarkupAlone(page, site))
          again({ overtaken: overtaken + 1 });
        else this.#send(arrival, withoutCdnTime(ready));
      });
    this.#send(arrival, answer);
    return undefined;
  }

  #awaitsGuards({ admittedTo }: Arrival, pathKey: string): boolean {
    return this.parts.guards?.coverAll === true && admittedTo !== pathKey;
  }

  /** Starts over if the guards of all pages let it through. */
  #askGuards(arrival: Arrival, pathKey: string, ownPath: string, pageClass: ControlClass<Page>): void {
    const { request, response, target } = arrival;
    const path = pathKey === NOT_FOUND_PATH ? target.rawPath : encodeUrl(this.parts.basePath + ownPath);
    this.parts.guards?.askAll({ request, response, url: path + target.query }, pageClass).then(
      () => {
        this.#serve({ ...arrival, admittedTo: pathKey }, pathKey, 0);
      },
      this.#failureOf(arrival, pathKey),
    );
  }

  /** What a stranger really gets is the first sign that a guard has changed its mind. */
  #watch({ request, response, target, admittedTo }: Arrival, page: PageRevision, site: PublishedSite): void {
    const { cookie, authorization } = request.headers;
    const isStranger = cookie === undefined && authorization === undefined;
    if (!isStranger || !isRead(request) || target.query !== '' || admittedTo !== undefined) return;
    response.once('finish', () => {
      this.parts.admission.noteAnswer(site, page, response.statusCode < 300 || response.statusCode === 304);
    });
  }

  #send({ request, response, onward }: Arrival, given: Answer): void {
    let answer = given;
    if (onward !== undefined && given.status < 300) {
      const headers = { location: onward.location, 'cache-control': PRIVATE, 'content-length': '0' };
      answer = { status: onward.status, headers, body: Buffer.alloc(0), sharedUntil: 0, cdnSeconds: 0 };
    }
    const isSafe = answer.cdnSeconds === 0 || this.parts.view.isCurrent;
    this.#outbox.send(request, response, isSafe ? answer : withoutCdnTime(answer));
  }

  /** Relative URLs in a page count on its address having no stray slashes. The 404 page takes any address and method. */
  #isPlainRead({ request, target, onward }: Arrival, pathKey: string): boolean {
    if (onward !== undefined) return true;
    if (pathKey === NOT_FOUND_PATH) return !isFormPost(request);
    const path = target.rawPath.slice(this.parts.basePath.length);
    return isRead(request) && (path === '/' || (path !== '' && !path.endsWith('/') && !path.includes('//')));
  }

  #failureOf(arrival: Arrival, pathKey: string): (error: unknown) => void {
    return (error) => {
      const isMissing =
        statusAskedBy(error) === 404 && pathKey !== NOT_FOUND_PATH && arrival.post === undefined;
      if (error instanceof GuardRefusal) error.respond();
      else if (isMissing) this.serveNotFound(arrival);
      else sendFailure(arrival.request, arrival.response, error, this.parts.log);
    };
  }
}

/** The visitor's query goes along, unless the target has one of its own. */
function locationOf({ to }: Redirection, basePath: string, query: string): string {
  const url = to.startsWith('/') ? basePath + to : to;
  return encodeUrl(url.replace(/^[^?#]*(?=#|$)/, (address) => address + query));
}

function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/'));
}
