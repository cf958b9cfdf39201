import { Inject, Injectable } from '@nestjs/common';
import { AsyncResource } from 'node:async_hooks';
import { randomBytes } from 'node:crypto';
import { IncomingMessage, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { Duplex } from 'node:stream';
import type { PageRevision } from '../../core/items/revisions.js';
import { definePage } from '../../core/pages/page-definition.js';
import { compilePageAhead } from '../../core/templates/compile-ahead.js';
import { encodeUrl, RefusedRequest, type RenderedPage } from '../../engine/index.js';
import { isUnreachable } from '../../platform/database/unreachable.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../platform/settings/server-options.js';
import { APPLICATION_CODE, type ApplicationCode, type Exchange, GuardRefusal } from '../application-code.js';
import { statusAskedBy } from '../http/responses.js';
import type { PublishedSite } from '../memory/published-sites.js';
import type { RecordReading } from '../memory/record-store.js';
import { PageRunner } from '../rendering/page-runner.js';
import { verdictOnContent } from './shown-content.js';
import { FAILED, OPEN, REFUSED, refusedDespite, type Verdict } from './verdict.js';

const TOO_MANY_REQUESTS = 429;
const WITHOUT_BODY = [204, 205];

export interface VisitResult {
  readonly verdict: Verdict;
  /** Absent if the visit did not get that far. */
  readonly rendered?: RenderedPage;
  /** Why it has failed. */
  readonly error?: unknown;
}

/** Visits pages as a new visitor, through the guards and the code, and keeps nothing of it. */
@Injectable()
export class NewVisitor {
  /** The context of the server's start. In that of a member's request, code could find the member in an AsyncLocalStorage. */
  readonly #apart = new AsyncResource('NewVisitor');

  constructor(
    private readonly runner: PageRunner,
    @Inject(APPLICATION_CODE) private readonly code: ApplicationCode,
    @Inject(SERVER_OPTIONS) private readonly options: ServerOptions,
  ) {}

  /** Without `records` it only asks the guards of all pages. It rejects only if the database cannot be reached. */
  visit(site: PublishedSite, page: PageRevision, records?: RecordReading): Promise<VisitResult> {
    return this.#apart.runInAsyncScope(() => this.#visit(site, page, records));
  }

  async #visit(site: PublishedSite, page: PageRevision, records?: RecordReading): Promise<VisitResult> {
    const { runner } = this;
    const [{ guards }, { basePath = '' }] = [this.code, this.options];
    const { data, library } = site;
    const exchange = requestFromNowhere(encodeUrl(basePath + page.path), site);
    try {
      const definition = definePage(page, library);
      if (guards?.coverAll === true) await guards.askAll(exchange, runner.classOf(definition));
      if (records === undefined) return { verdict: OPEN };
      await compilePageAhead(library, page);
      await runner.turnFor(site.id, definition);
      const rendered = await runner.rehearse(definition, site.id, { site: data, library, records }, exchange);
      const status = rendered.response?.status ?? 200;
      if (rendered.redirectUrl !== undefined || WITHOUT_BODY.includes(status)) return { verdict: REFUSED };
      const verdict = rendered.namesCode ? verdictOnContent(page, library, rendered) : OPEN;
      if (status < 300) return { verdict, rendered };
      return { verdict: isFailure(status) ? FAILED : refusedDespite(verdict) };
    } catch (thrown) {
      const error = thrown instanceof GuardRefusal ? thrown.cause : thrown;
      if (isUnreachable(thrown)) throw thrown;
      const asked = error instanceof RefusedRequest ? error.status : statusAskedBy(error);
      const status = error === undefined ? exchange.response.statusCode : (asked ?? 500);
      return { verdict: isFailure(status) ? FAILED : REFUSED, error };
    } finally {
      exchange.request.socket.destroy();
    }
  }
}

function isFailure(status: number): boolean {
  return status >= 500 || status === TOO_MANY_REQUESTS;
}

/** For a site that has no address of its own. A guard might take "localhost" for a friend. */
const UNKNOWN_ORIGIN = 'https://site.invalid';

/**
 * A request that no network carries, from somebody whom the site has never seen. Its answer goes nowhere.
 * Destroy its socket afterwards.
 */
function requestFromNowhere(url: string, { data }: PublishedSite): Exchange {
  const { host, protocol } = new URL(data.origin ?? UNKNOWN_ORIGIN);
  const socket = Object.assign(
    new Duplex({
      read: () => undefined,
      write: (_chunk, _encoding, done) => {
        done();
      },
    }),
    { remoteAddress: strangeAddress(), setTimeout: () => socket, encrypted: protocol === 'https:' },
  ) as unknown as Socket;
  const headers = {
    host,
    accept: 'text/html',
    'user-agent': 'Masterpage',
    'x-forwarded-proto': protocol.slice(0, -1),
  };
  const request = Object.assign(new IncomingMessage(socket), {
    ...{ method: 'GET', url, headers, rawHeaders: Object.entries(headers).flat() },
    ...{ httpVersion: '1.1', httpVersionMajor: 1, httpVersionMinor: 1, complete: true },
  });
  request.push(null);
  const response = new ServerResponse(request);
  response.assignSocket(socket);
  return { request, response, url };
}

/** From the range that is kept for documentation, so on no list of trusted networks. Each differs, for rate limits. */
export function strangeAddress(): string {
  const bytes = randomBytes(4);
  return `2001:db8:${bytes.toString('hex', 0, 2)}:${bytes.toString('hex', 2)}::1`;
}
