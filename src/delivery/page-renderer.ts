import { LRUCache } from 'lru-cache';
import { definePage } from '../catalog/page-definition.js';
import { NOT_FOUND_PATH } from '../catalog/paths.js';
import type { PageRevision } from '../catalog/revisions.js';
import { isPromise, type PageDefinition } from '../engine/index.js';
import type { Answer } from './answer.js';
import { type CodePage, defineCodePage } from './code-pages.js';
import type { PageRunner, Visit } from './page-runner.js';
import type { PublishedSite } from './published-sites.js';

const CACHED_OUTPUT_BYTES = 128_000_000;

interface Prepared {
  readonly site: PublishedSite;
  readonly definition: PageDefinition;
  plainUntil: number;
}

/** Answers with a published page. An answer that all may share is reused until its page, its site or the clock moves on. */
export class PageRenderer {
  readonly #prepared = new WeakMap<PageRevision, Prepared>();
  readonly #outputs: LRUCache<string, { readonly site: PublishedSite; readonly answer: Answer }> | undefined;

  constructor(
    private readonly runner: PageRunner,
    outputCache: boolean,
  ) {
    this.#outputs = outputCache
      ? new LRUCache({
          maxSize: CACHED_OUTPUT_BYTES,
          sizeCalculation: ({ answer }) => 500 + answer.body.length,
        })
      : undefined;
  }

  answer(page: PageRevision | CodePage, site: PublishedSite, visit: Visit): Answer | Promise<Answer> {
    const isStored = 'pageId' in page;
    const cacheKey = isStored ? page.id : site.id + page.path;
    const cached = visit.post === undefined ? this.#outputs?.get(cacheKey) : undefined;
    if (cached?.site === site && Date.now() < cached.answer.sharedUntil) return cached.answer;

    const prepared = isStored
      ? this.#prepare(page, site)
      : { definition: defineCodePage(page, site), plainUntil: 0 };
    const isNotFound = page.path === NOT_FOUND_PATH;
    const { definition, plainUntil } = prepared;
    const key = isStored ? page.pageId : page.path;
    const job = { definition, site, key, plainUntil, status: isNotFound ? 404 : 200, isAnywhere: isNotFound };
    const keep = (answer: Answer): Answer => {
      prepared.plainUntil = answer.plainUntil;
      if (answer.sharedUntil > 0) this.#outputs?.set(cacheKey, { site, answer });
      return answer;
    };
    const answer = this.runner.answer(job, visit);
    return isPromise(answer) ? answer.then(keep) : keep(answer);
  }

  #prepare(page: PageRevision, site: PublishedSite): Prepared {
    let entry = this.#prepared.get(page);
    if (entry?.site !== site)
      this.#prepared.set(page, (entry = { site, definition: definePage(page, site.library), plainUntil: 0 }));
    return entry;
  }
}
