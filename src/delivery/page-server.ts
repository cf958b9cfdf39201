import { Inject, Injectable } from '@nestjs/common';
import { readFileSync } from 'node:fs';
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
import { Log } from '../platform/logging/log.js';
import { UPDATES_SCRIPT_FILE } from '../platform/settings/package.js';
import { SERVER_OPTIONS, type ServerOptions } from '../platform/settings/server-options.js';
import { takeTurn } from '../platform/threads/turns.js';
import { APPLICATION_CODE, type ApplicationCode, GuardRefusal } from './application-code.js';
import { VerdictStore } from './guards/verdict-store.js';
import { type Answer, fileAnswer, PRIVATE, withoutCdnTime } from './http/answer.js';
import { type Arrival, pathUnder } from './http/request-target.js';
import { sendAnswer, sendFailure, sendNotice, sendRedirect, statusAskedBy } from './http/responses.js';
import { OutputCache } from './memory/output-cache.js';
import { PublishedPages, type Redirection } from './memory/published-pages.js';
import type { PublishedSite } from './memory/published-sites.js';
import { PublishedView } from './memory/published-view.js';
import { PageRunner, queryAnywhere, type Visit } from './rendering/page-runner.js';
import { PreparedPages } from './rendering/prepared-pages.js';
import { type FileAddress, type FileHandler, PREVIEW_FILE_HEADERS, SiteFiles } from './site-files.js';
import { isFormPost, readFormPost } from './visitors/form-post.js';

/** A site that is published to without pause must still answer a search, whose results are never in memory. */
const MOST_RENDERS = 4;

interface PageArrival extends Arrival {
  /** Takes over if no page is there. Without it, the visitor gets the site's 404 page. */
  readonly otherwise?: (() => void) | undefined;
}

/** A visit on its way to a page. A redirect, or the lack of a page, can lead it to another address. */
interface Progress extends PageArrival, Visit {
  pathKey: string;
  target: Visit['target'];
  post?: Visit['post'];
  onward?: Visit['onward'];
  /** The path key to which the guards of all pages have admitted it. */
  admittedTo?: string;
}

/** Answers visitors: from the output cache with no query and no promise, or else through `#findAndRender`. */
@Injectable()
export class PageServer {
  readonly #basePath: string;
  #updatesScript: Answer | undefined;

  constructor(
    @Inject(SERVER_OPTIONS) options: ServerOptions,
    @Inject(APPLICATION_CODE) private readonly code: ApplicationCode,
    private readonly view: PublishedView,
    private readonly outputs: OutputCache,
    private readonly pages: PublishedPages,
    private readonly prepared: PreparedPages,
    private readonly runner: PageRunner,
    private readonly verdicts: VerdictStore,
    private readonly files: SiteFiles,
    private readonly log: Log,
  ) {
    this.#basePath = options.basePath ?? '';
  }

  serve(arrival: PageArrival): void {
    const { request, response, target, otherwise } = arrival;
    const rest = pathUnder(this.#basePath, target.rawPath);
    const path = rest === undefined ? undefined : normalisePath(rest);
    if (path === undefined || 'problem' in path) {
      if (otherwise !== undefined) otherwise();
      else sendNotice(response, path === undefined ? 404 : 400);
    } else if (path.key === UPDATES_SCRIPT_PATH) {
      this.#updatesScript ??= fileAnswer(readFileSync(UPDATES_SCRIPT_FILE), 'text/javascript; charset=utf-8');
      if (isRead(request)) this.#send(arrival, this.#updatesScript);
      else sendNotice(response, 405);
    } else if (rest?.startsWith(`${FILES_PREFIX}/`) === true) {
      const file = this.files.fileAt(rest, request.headers.host, this.view.sites);
      if (file !== undefined && isRead(request)) this.#serveFile(arrival, file.handler, file);
      else sendNotice(response, file === undefined ? 404 : 405);
    } else if (path.key === NOT_FOUND_PATH && otherwise !== undefined) otherwise();
    else this.servePage(arrival, path.key);
  }

  /** Serves a generated document, such as the sitemap, and says whether the address is one's. */
  serveDocument(arrival: Arrival): boolean {
    const { request, target } = arrival;
    const path = normalisePath(pathUnder(this.#basePath, target.rawPath) ?? '');
    if ('problem' in path || !isRead(request)) return false;
    const handler = this.files.documentAt(path.key);
    const site = this.view.sites.forHost(request.headers.host);
    if (handler !== undefined) this.#serveFile(arrival, handler, { site, path: path.key, isPreview: false });
    return handler !== undefined;
  }

  servePage({ request, response, target, otherwise }: PageArrival, pathKey: string): void {
    const visit: Progress = { request, response, target, otherwise, pathKey };
    if (!this.#sendCached(visit)) void this.#findAndRender(visit);
  }

  #sendCached(visit: Progress): boolean {
    const { request, target, pathKey } = visit;
    if (!this.outputs.isOn || !this.#isPlainRead(visit) || this.#awaitsGuards(visit)) return false;
    try {
      const site = this.view.sites.forHost(request.headers.host);
      const query = pathKey === NOT_FOUND_PATH ? queryAnywhere(target) : target.query;
      const answer = this.outputs.get(site.id, pathKey, query, request.headers['accept-encoding']);
      if (answer !== undefined) this.#send(visit, answer);
      return answer !== undefined;
    } catch (error) {
      return this.#answerFailure(visit, error);
    }
  }

  /**
   * A round that has had to wait ends there, and the next one looks at the cache and the view again. So a page and its
   * layouts are always taken in one turn of the event loop, from one release. It never rejects.
   */
  async #findAndRender(visit: Progress): Promise<void> {
    const { request, response } = visit;
    const { view, runner } = this;
    let [hasShared, hasTurn, renders] = [false, false, 0];
    do {
      try {
        // Find what is at the address.
        const site = view.sites.forHost(request.headers.host);
        const page = this.code.pages.get(visit.pathKey) ?? this.pages.get(site.id, visit.pathKey);
        if (page === undefined) {
          await this.pages.find(site.id, visit.pathKey);
          continue;
        }
        if (page === null) {
          if (await this.#answerWithoutPage(visit, site)) return;
          continue;
        }

        // Read a post before the guards, or the application's body parser would take it.
        const isOdd = visit.post === undefined && !this.#isPlainRead(visit);
        if (isOdd && isFormPost(request)) {
          visit.post = await readFormPost(request);
          continue;
        }

        // Ask the guards. Only those whom they let in learn of the page's proper address and methods.
        const prepared = this.prepared.of(page, site);
        if ('pageId' in page && this.verdicts.mayGuard(site)) this.#watch(visit, page, site);
        if (this.#awaitsGuards(visit)) {
          await this.#askGuards(visit, page.path, runner.classOf(prepared.definition));
          continue;
        }
        if (isOdd) {
          if (isRead(request)) sendRedirect(response, this.#urlOf(page.path + visit.target.query));
          else sendNotice(response, 405);
          return;
        }

        // Wait once for another visitor's render, which may fill the cache, and once for a costly page's turn.
        if (prepared.underWay !== undefined && visit.post === undefined && !hasShared) {
          hasShared = true;
          await prepared.underWay;
          continue;
        }
        const turn = hasTurn
          ? undefined
          : (prepared.compiling?.then(takeTurn) ?? runner.turnFor(site.id, prepared.definition));
        if (turn !== undefined) {
          hasTurn = true;
          await turn;
          if (response.destroyed) return;
          continue;
        }

        // Render. If that waits for records, they may be of a later release than the page.
        const { number } = view;
        const pending = this.prepared.answer(prepared, site, visit.pathKey, visit);
        const answer = isPromise(pending) ? await pending : pending;
        const isOvertaken = view.number !== number;
        const mayRepeat = visit.post === undefined && prepared.plain !== undefined;
        if (isOvertaken && mayRepeat && ++renders < MOST_RENDERS) continue;
        this.#send(visit, isOvertaken ? withoutCdnTime(answer) : answer);
        return;
      } catch (error) {
        if (this.#answerFailure(visit, error)) return;
      }
    } while (!this.#sendCached(visit));
  }

  /** With a file, a redirect or a document. False if the visit must go round again, as for the 404 page. */
  async #answerWithoutPage(visit: Progress, site: PublishedSite): Promise<boolean> {
    const { request, response, pathKey, otherwise } = visit;
    const substitute = this.pages.substituteAt(site.id, pathKey);
    const redirect = substitute !== undefined && 'to' in substitute ? substitute : undefined;
    if (pathKey === NOT_FOUND_PATH) sendNotice(response, 404);
    else if (substitute !== undefined && 'file' in substitute) {
      const handler = this.files.handlerOf(substitute.file);
      if (!isRead(request)) sendNotice(response, 405);
      else if (this.#awaitsGuards(visit))
        return this.#askGuards(visit, substitute.path, Page).then(() => false);
      else this.#serveFile(visit, handler, { site, path: pathKey, isPreview: false });
    } else if (redirect !== undefined && answersInPlace(redirect, pathKey))
      return this.#answerInPlace(visit, redirect.to);
    else if (redirect !== undefined && isRead(request))
      return this.#redirect(visit, site, redirect.to, redirect.permanent ? 301 : 302);
    // A visitor may have had the page open while it moved. What they typed goes to no other host.
    else if (redirect?.to.startsWith('/') === true && isFormPost(request))
      return this.#redirect(visit, site, redirect.to, 307);
    else if (otherwise !== undefined) otherwise();
    else if (!this.serveDocument(visit)) {
      visit.pathKey = NOT_FOUND_PATH;
      return false;
    }
    return true;
  }

  /** A closing slash decides what the page's relative URLs mean, so a wrong one is redirected first. */
  #answerInPlace(visit: Progress, pagePath: string): boolean {
    const { rawPath, query } = visit.target;
    const isFolder = isFolderOf(pagePath, visit.pathKey);
    const isMisspelt =
      isRead(visit.request) && (rawPath.endsWith('/') !== isFolder || rawPath.includes('//'));
    if (isMisspelt)
      sendRedirect(visit.response, this.#urlOf((isFolder ? `${folderOf(pagePath)}/` : pagePath) + query));
    else this.#leadTo(visit, pagePath);
    return isMisspelt;
  }

  /** The address of a guarded page is told only to those whom it lets in, so the visit is led there to be asked. */
  async #redirect(visit: Progress, site: PublishedSite, to: string, status: number): Promise<boolean> {
    // The visitor's query goes along, unless the target has one of its own.
    const url = to.startsWith('/') ? this.#basePath + to : to;
    const location = encodeUrl(url.replace(/^[^?#]*(?=#|$)/, (address) => address + visit.target.query));
    const mayBeGuarded = to.startsWith('/') && this.verdicts.mayGuard(site);
    const path = mayBeGuarded ? normalisePath(to.replace(/[?#].*/, '')) : undefined;
    const page = path !== undefined && 'key' in path ? await this.pages.find(site.id, path.key) : null;
    if (page === null || (await this.verdicts.isOpen(site, page))) {
      sendRedirect(visit.response, location, status);
      return true;
    }
    this.#leadTo(visit, page.path);
    visit.onward = { location, status };
    return false;
  }

  #leadTo(visit: Progress, pagePath: string): void {
    visit.pathKey = pathKeyOf(pagePath);
    visit.target = { rawPath: this.#urlOf(pagePath), query: visit.target.query };
  }

  /** False if code has asked for the 404 page, to which the visit is then led. */
  #answerFailure(visit: Progress, error: unknown): boolean {
    if (statusAskedBy(error) === 404 && visit.pathKey !== NOT_FOUND_PATH && visit.post === undefined) {
      visit.pathKey = NOT_FOUND_PATH;
      return false;
    }
    if (error instanceof GuardRefusal) error.respond();
    else sendFailure(visit.response, error, this.log);
    return true;
  }

  #awaitsGuards({ admittedTo, pathKey }: Progress): boolean {
    return this.code.guards?.coverAll === true && admittedTo !== pathKey;
  }

  /** Rejects with a GuardRefusal unless the guards of all pages let it through. */
  async #askGuards(visit: Progress, ownPath: string, pageClass: ControlClass<Page>): Promise<void> {
    const { request, response, target, pathKey } = visit;
    const path = pathKey === NOT_FOUND_PATH ? target.rawPath : this.#urlOf(ownPath);
    await this.code.guards?.askAll({ request, response, url: path + target.query }, pageClass);
    visit.admittedTo = pathKey;
  }

  /** What a stranger really gets is the first sign that a guard has changed its mind. */
  #watch({ request, response, target, admittedTo }: Progress, page: PageRevision, site: PublishedSite): void {
    const { cookie, authorization } = request.headers;
    const isStranger = cookie === undefined && authorization === undefined;
    if (!isStranger || !isRead(request) || target.query !== '' || admittedTo !== undefined) return;
    response.once('finish', () => {
      this.verdicts.noteAnswer(site, page, response.statusCode < 300 || response.statusCode === 304);
    });
  }

  /** Relative URLs in a page count on its address having no stray slashes. The 404 page takes any address and method. */
  #isPlainRead({ request, target, onward, pathKey }: Progress): boolean {
    if (onward !== undefined) return true;
    if (pathKey === NOT_FOUND_PATH) return !isFormPost(request);
    const path = target.rawPath.slice(this.#basePath.length);
    return isRead(request) && (path === '/' || (path !== '' && !path.endsWith('/') && !path.includes('//')));
  }

  #serveFile(visit: Visit, handler: FileHandler, file: FileAddress): void {
    const { request, response, target } = visit;
    if (file.isPreview) response.setHeaders(PREVIEW_FILE_HEADERS);
    handler({ ...file, request, response, target }).then(
      (answer) => {
        if (answer === undefined) sendNotice(response, 404);
        else if (answer !== 'sent') this.#send(visit, answer);
      },
      (error: unknown) => {
        sendFailure(response, error, this.log);
      },
    );
  }

  #send({ response, onward }: Visit, given: Answer): void {
    let answer = given;
    if (onward !== undefined && given.status < 300) {
      const headers = { location: onward.location, 'cache-control': PRIVATE, 'content-length': '0' };
      answer = { status: onward.status, headers, body: Buffer.alloc(0), sharedUntil: 0, cdnSeconds: 0 };
    }
    const isSafe = answer.cdnSeconds === 0 || this.view.isCurrent;
    sendAnswer(response, isSafe ? answer : withoutCdnTime(answer), this.log);
  }

  #urlOf(path: string): string {
    return encodeUrl(this.#basePath + path);
  }
}

/** A page can answer for its folder, or for its name without the ending. */
function answersInPlace({ to, inPlace }: Redirection, pathKey: string): boolean {
  return inPlace && (isFolderOf(to, pathKey) || folderOf(pathKeyOf(to)) === folderOf(pathKey));
}

function isFolderOf(pagePath: string, pathKey: string): boolean {
  return folderOf(pathKeyOf(pagePath)) === pathKey.replace(/\/$/, '');
}

function folderOf(path: string): string {
  return path.slice(0, path.lastIndexOf('/'));
}
