import type { PageRevision } from '../../core/items/revisions.js';
import { definePage } from '../../core/pages/page-definition.js';
import { topicsRead } from '../../core/site/topics.js';
import { compilePageAhead } from '../../core/templates/compile-ahead.js';
import {
  type ControlClass,
  isPromise,
  NOT_FOUND_PATH,
  type Page,
  type PageDefinition,
} from '../../engine/index.js';
import { takeTurn } from '../../platform/threads/turns.js';
import type { Answer } from '../http/answer.js';
import type { OutputCache } from '../memory/output-cache.js';
import type { PublishedPages } from '../memory/published-pages.js';
import type { PublishedSite } from '../memory/published-sites.js';
import type { TopicClock } from '../memory/topic-clock.js';
import { type CodePage, defineCodePage } from './code-pages.js';
import { type Outcome, type PageJob, type PageRunner, queryAnywhere, type Visit } from './page-runner.js';

/** What is kept of a page between its renders, for one state of its site. */
interface Prepared {
  readonly generation: number;
  readonly definition: PageDefinition;
  plain: PageJob['plain'];
  /** Whether its last answer was one visitor's alone, so that nobody need wait for the next. */
  wasUnshared: boolean;
  /** An async render that others who miss the cache can wait for. */
  underWay: Promise<unknown> | undefined;
  compiling: Promise<unknown> | undefined;
}

/** Renders published pages, and gives the output cache those that all may share. */
export class PageRenderer {
  readonly #stored = new WeakMap<PageRevision, Prepared>();
  /** By site and path. */
  readonly #fromCode = new Map<string, Prepared>();

  constructor(
    private readonly runner: PageRunner,
    private readonly pages: PublishedPages,
    private readonly clock: TopicClock,
    private readonly outputs: OutputCache | undefined,
  ) {}

  cached(site: PublishedSite, pathKey: string, { request, target }: Visit): Answer | undefined {
    const query = pathKey === NOT_FOUND_PATH ? queryAnywhere(target) : target.query;
    return this.outputs?.get(site.id, pathKey, query, request.headers['accept-encoding']);
  }

  /** A render of the same page that may fill the cache. It never rejects. */
  renderUnderWay(page: PageRevision | CodePage, site: PublishedSite): Promise<unknown> | undefined {
    return this.#prepare(page, site).underWay;
  }

  /** What a render must wait for, so that a costly page holds up only its own visitors. It never rejects. */
  turnFor(page: PageRevision | CodePage, site: PublishedSite): Promise<void> | undefined {
    const { compiling, definition } = this.#prepare(page, site);
    return compiling?.then(takeTurn) ?? this.runner.costly.turnFor(site.id, definition);
  }

  classOf(page: PageRevision | CodePage, site: PublishedSite): ControlClass<Page> {
    return this.runner.classOf(this.#prepare(page, site).definition);
  }

  /** Whether rendering it again can have no effect but a newer answer. */
  isMarkupAlone(page: PageRevision | CodePage, site: PublishedSite): boolean {
    return this.#prepare(page, site).plain !== undefined;
  }

  answer(
    page: PageRevision | CodePage,
    site: PublishedSite,
    pathKey: string,
    visit: Visit,
  ): Answer | Promise<Answer> {
    const prepared = this.#prepare(page, site);
    const isNotFound = pathKey === NOT_FOUND_PATH;
    const { definition, plain } = prepared;
    const key = 'pageId' in page ? page.pageId : page.path;
    const job = {
      definition,
      site,
      key,
      plain,
      path: page.path,
      status: isNotFound ? 404 : 200,
      isAnywhere: isNotFound,
    };
    if (visit.post !== undefined) return this.runner.receive(job, visit, visit.post);
    const time = this.clock.now;
    const keep = (outcome: Outcome): Answer => {
      learn(prepared, outcome);
      const {
        answer,
        rendered: { reads },
        records,
      } = outcome;
      if (this.outputs === undefined || answer.sharedUntil === 0) return answer;
      const output = {
        answer,
        query: reads.query,
        topics: topicsRead(reads, site.data, records.topics),
        time,
      };
      // What it read may have changed while its hooks ran.
      if (!this.clock.holds(site.id, output, pathKey)) return answer;
      if (this.outputs.fits(answer)) this.pages.pack(site.id, pathKey);
      return this.outputs.set(site.id, pathKey, output, visit.request.headers['accept-encoding']);
    };
    const outcome = this.runner.run(job, visit);
    if (!isPromise(outcome)) return keep(outcome);
    const answer = outcome.then(keep);
    if (this.outputs !== undefined && !prepared.wasUnshared)
      prepared.underWay ??= answer.catch(() => undefined).finally(() => (prepared.underWay = undefined));
    return answer;
  }

  #prepare(page: PageRevision | CodePage, site: PublishedSite): Prepared {
    const known = 'pageId' in page ? this.#stored.get(page) : this.#fromCode.get(site.id + page.path);
    if (known?.generation === site.generation) return known;
    const definition = 'pageId' in page ? definePage(page, site.library) : defineCodePage(page, site);
    const compiling = 'pageId' in page ? compilePageAhead(site.library, page) : undefined;
    const prepared: Prepared = {
      generation: site.generation,
      definition,
      plain: undefined,
      wasUnshared: known?.wasUnshared ?? false,
      underWay: undefined,
      compiling: compiling?.catch(() => undefined).finally(() => (prepared.compiling = undefined)),
    };
    if ('pageId' in page) this.#stored.set(page, prepared);
    else this.#fromCode.set(site.id + page.path, prepared);
    return prepared;
  }
}

function learn(prepared: Prepared, { answer, rendered }: Outcome): void {
  const { status, headers, sharedUntil, cdnSeconds } = answer;
  prepared.wasUnshared = sharedUntil === 0;
  if (rendered.namesCode || prepared.plain?.heading?.headers === headers) return;
  const isAlwaysAlike = rendered.reads.records === undefined && rendered.reads.query === undefined;
  const heading = sharedUntil > 0 && isAlwaysAlike ? { status, headers, sharedUntil, cdnSeconds } : undefined;
  prepared.plain = { until: rendered.expiresAt, heading };
}
