import { Injectable } from '@nestjs/common';
import type { PageRevision } from '../../core/items/revisions.js';
import { definePage } from '../../core/pages/page-definition.js';
import { topicsRead } from '../../core/site/topics.js';
import { compilePageAhead } from '../../core/templates/compile-ahead.js';
import { isPromise, NOT_FOUND_PATH, type PageData, type PageDefinition } from '../../engine/index.js';
import type { CodePage } from '../application-code.js';
import type { Answer } from '../http/answer.js';
import { OutputCache } from '../memory/output-cache.js';
import { PublishedPages } from '../memory/published-pages.js';
import type { PublishedSite } from '../memory/published-sites.js';
import { TopicClock } from '../memory/topic-clock.js';
import { type Outcome, type PageJob, PageRunner, type Visit } from './page-runner.js';

/** What is kept of a page between its renders, for one state of its site. */
export interface PreparedPage extends Pick<PageJob, 'definition' | 'key'> {
  readonly generation: number;
  /** Set once a render has shown that it has no code, so that another can have no effect but a newer answer. */
  plain: PageJob['plain'];
  /** Whether its last answer was one visitor's alone, so that nobody need wait for the next. */
  wasUnshared: boolean;
  /** An async render that others who miss the cache can wait for. It never rejects. */
  underWay: Promise<unknown> | undefined;
  /** While another thread compiles its long templates. It never rejects. */
  compiling: Promise<unknown> | undefined;
}

/** Keeps pages ready to run, and gives the output cache those of their answers that all may share. */
@Injectable()
export class PreparedPages {
  readonly #stored = new WeakMap<PageRevision, PreparedPage>();
  /** By site and path. */
  readonly #fromCode = new Map<string, PreparedPage>();

  constructor(
    private readonly runner: PageRunner,
    private readonly pages: PublishedPages,
    private readonly outputs: OutputCache,
    private readonly clock: TopicClock,
  ) {}

  of(page: PageRevision | CodePage, site: PublishedSite): PreparedPage {
    const isStored = 'pageId' in page;
    const known = isStored ? this.#stored.get(page) : this.#fromCode.get(site.id + page.path);
    if (known?.generation === site.generation) return known;
    const compiling = isStored ? compilePageAhead(site.library, page) : undefined;
    const prepared: PreparedPage = {
      generation: site.generation,
      compiling: compiling?.catch(() => undefined).finally(() => (prepared.compiling = undefined)),
      definition: isStored ? definePage(page, site.library) : defineCodePage(page, site),
      key: isStored ? page.pageId : page.path,
      plain: undefined,
      wasUnshared: known?.wasUnshared ?? false,
      underWay: undefined,
    };
    if (isStored) this.#stored.set(page, prepared);
    else this.#fromCode.set(site.id + page.path, prepared);
    return prepared;
  }

  /** The page and the site must have been taken from the view in this turn of the event loop. */
  answer(
    prepared: PreparedPage,
    site: PublishedSite,
    pathKey: string,
    visit: Visit,
  ): Answer | Promise<Answer> {
    const { runner, outputs, clock } = this;
    const { definition, key, plain } = prepared;
    const address = pathKey === NOT_FOUND_PATH ? 'any' : 'own';
    const job: PageJob = { definition, site, key, plain, address, status: address === 'any' ? 404 : 200 };
    if (visit.post !== undefined) return runner.receive(job, visit, visit.post);
    const time = clock.now;
    const keep = (outcome: Outcome): Answer => {
      learn(prepared, outcome);
      const { answer, rendered, records } = outcome;
      if (!outputs.isOn || answer.sharedUntil === 0) return answer;
      const topics = topicsRead(rendered.reads, site.data, records.topics);
      const output = { answer, query: rendered.reads.query, topics, time };
      // What it read may have changed while it waited.
      if (!clock.holds(site.id, output, pathKey)) return answer;
      if (outputs.fits(answer)) this.pages.pack(site.id, pathKey);
      return outputs.set(site.id, pathKey, output, visit.request.headers['accept-encoding']);
    };
    const outcome = runner.run(job, visit);
    if (!isPromise(outcome)) return keep(outcome);
    const answer = outcome.then(keep);
    if (outputs.isOn && !prepared.wasUnshared)
      prepared.underWay ??= answer.catch(() => undefined).finally(() => (prepared.underWay = undefined));
    return answer;
  }
}

function learn(prepared: PreparedPage, { answer, rendered }: Outcome): void {
  const { status, headers, sharedUntil, cdnSeconds } = answer;
  prepared.wasUnshared = sharedUntil === 0;
  if (rendered.namesCode || prepared.plain?.heading?.headers === headers) return;
  const isAlwaysAlike = rendered.reads.records === undefined && rendered.reads.query === undefined;
  const heading = sharedUntil > 0 && isAlwaysAlike ? { status, headers, sharedUntil, cdnSeconds } : undefined;
  prepared.plain = { until: rendered.expiresAt, heading };
}

function defineCodePage({ path, pageClass, declared }: CodePage, site: PublishedSite): PageDefinition {
  return { data: unstoredPageData(path, site), layout: null, pageClass, declared, contents: [] };
}

/** What markup reads as `page` when no stored page stands behind it. */
export function unstoredPageData(path: string, site: PublishedSite): PageData {
  return {
    id: '',
    path,
    title: '',
    description: '',
    locale: site.data.defaultLocale,
    createdAt: '',
    updatedAt: '',
  };
}
