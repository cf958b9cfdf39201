import { AsyncResource } from 'node:async_hooks';
import type { PageRevision } from '../../core/items/revisions.js';
import { definePage } from '../../core/pages/page-definition.js';
import { compilePageAhead } from '../../core/templates/compile-ahead.js';
import { encodeUrl, RefusedRequest, type RenderedPage } from '../../engine/index.js';
import { isUnreachable } from '../../platform/database/unreachable.js';
import { statusAskedBy } from '../http/responses.js';
import type { PublishedSite } from '../memory/published-sites.js';
import type { RecordReading } from '../memory/record-reading.js';
import type { PageRunner } from '../rendering/page-runner.js';
import { newVisitorAt } from './new-visitor.js';
import { GuardRefusal, type PageGuards } from './page-guards.js';
import { verdictOnContent } from './shown-content.js';
import { FAILED, OPEN, REFUSED, refusedDespite, type Verdict } from './verdict.js';

const TOO_MANY_REQUESTS = 429;
const WITHOUT_BODY = [204, 205];

export interface Examination {
  readonly verdict: Verdict;
  /** Absent if the visit did not get that far. */
  readonly rendered?: RenderedPage;
  /** Why it has failed. */
  readonly error?: unknown;
}

/** Visits pages as a new visitor, through the guards and the code, and keeps nothing of it. */
export class Examiner {
  /** The context of the server's start. In that of a member's request, code could find the member in an AsyncLocalStorage. */
  readonly #apart = new AsyncResource('NewVisitor');

  constructor(
    private readonly runner: PageRunner,
    private readonly guards: PageGuards | undefined,
    private readonly basePath: string,
  ) {}

  /** Without `records` it only asks the guards of all pages. It rejects only if the database cannot be reached. */
  examine(site: PublishedSite, page: PageRevision, records?: RecordReading): Promise<Examination> {
    return this.#apart.runInAsyncScope(() => this.#visit(site, page, records));
  }

  async #visit(site: PublishedSite, page: PageRevision, records?: RecordReading): Promise<Examination> {
    const { runner, guards } = this;
    const { data, library } = site;
    const exchange = newVisitorAt(encodeUrl(this.basePath + page.path), site);
    try {
      const definition = definePage(page, library);
      if (guards?.coverAll === true) await guards.askAll(exchange, runner.classOf(definition));
      if (records === undefined) return { verdict: OPEN };
      await compilePageAhead(library, page);
      await runner.costly.turnFor(site.id, definition);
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
