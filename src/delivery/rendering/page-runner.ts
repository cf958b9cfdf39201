import { Inject, Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { surrogateKeys, TOPICS, topicsRead } from '../../core/site/topics.js';
import {
  classOf,
  type ControlClass,
  encodeUrl,
  type FormEntry,
  type FormState,
  isPromise,
  LifecycleError,
  listNames,
  optionsOf,
  type Page,
  type PageDefinition,
  RefusedRequest,
  type RenderedPage,
  type RenderEnvironment,
  runPage,
  SENT_PARAMETER,
  STATE_FIELD,
  type Visitor,
} from '../../engine/index.js';
import { withDeadline } from '../../platform/database/deadline.js';
import { Log } from '../../platform/logging/log.js';
import { Metrics } from '../../platform/monitoring/metrics.js';
import { requestIdOf } from '../../platform/monitoring/request-ids.js';
import { SERVER_OPTIONS, type ServerOptions } from '../../platform/settings/server-options.js';
import { takeTurn } from '../../platform/threads/turns.js';
import { APPLICATION_CODE, type ApplicationCode, type Exchange } from '../application-code.js';
import { type Answer, toAnswer } from '../http/answer.js';
import { encodeUtf8 } from '../http/charsets.js';
import type { Arrival, RequestTarget } from '../http/request-target.js';
import type { PublishedSite } from '../memory/published-sites.js';
import { RecordReading, RecordStore } from '../memory/record-store.js';
import { type FormPost, isEntry } from '../visitors/form-post.js';
import { FormSeal } from '../visitors/form-seal.js';
import { type PostbackResult, RepeatedPostbacks } from '../visitors/repeated-postbacks.js';
import { type LoadedSession, SessionStore, VisitorSession } from '../visitors/sessions.js';
import { VISIT_LIMITS } from '../visitors/visit-limits.js';
import { mayHaveSession, VisitorCookies } from '../visitors/visitor-cookies.js';
import { toPageRequest } from './page-request.js';

const PARTIAL_HEADER = 'x-masterpage-partial';
/** Servers and CDNs refuse a header of many kilobytes. */
const MOST_SURROGATE_KEYS = 200;

/** A request that a page is to answer. */
export interface Visit extends Arrival {
  readonly post?: FormPost | undefined;
  /** The page is shown as for a GET, with this in the form that it came from. */
  readonly entry?: FormEntry;
  /** The page is asked as for a GET, only to learn whether it lets the visitor in. If so, they are sent on like this. */
  readonly onward?: { readonly location: string; readonly status: number } | undefined;
}

export interface PageJob {
  readonly definition: PageDefinition;
  readonly site: PublishedSite;
  /** Tells the page from all others of its site. Its forms post back only to the same. */
  readonly key: string;
  readonly status?: number | undefined;
  /**
   * `own` replaces the visitor's spelling of the path, on which shared output must not depend. `any` is for output that
   * is shown at any address, so its URLs start at the root.
   */
  readonly address?: 'own' | 'any';
  /** What an earlier render showed of a page without code, which holds until the clock that it read moves on. */
  readonly plain?: { readonly until: number; readonly heading: Omit<Answer, 'body'> | undefined } | undefined;
}

export interface Outcome {
  readonly answer: Answer;
  readonly rendered: RenderedPage;
  readonly records: RecordReading;
}

/** Answers a post of one of the editors' forms. `show` renders the page that it was posted to. */
export type EntryReceiver = (
  job: PageJob,
  arrival: Arrival,
  post: FormPost,
  show: (entry: FormEntry) => Outcome | Promise<Outcome>,
) => Promise<Answer>;

/** Takes a page through its lifecycle for a visitor: session and form state in, an answer out. */
@Injectable()
export class PageRunner {
  /** The feature that stores the editors' forms sets it. */
  receiveEntry: EntryReceiver | undefined;
  /** The pages whose renders have lately used much of their budget. One that has been mended is forgotten in time. */
  readonly #costly = new LRUCache<string, true>({ max: 1_000, ttl: 600_000 });
  readonly #basePath: string;

  constructor(
    @Inject(SERVER_OPTIONS) private readonly options: ServerOptions,
    @Inject(APPLICATION_CODE) private readonly code: ApplicationCode,
    private readonly records: RecordStore,
    private readonly sessions: SessionStore,
    private readonly repeats: RepeatedPostbacks,
    private readonly seal: FormSeal,
    private readonly log: Log,
    private readonly metrics: Metrics,
  ) {
    this.#basePath = options.basePath ?? '';
  }

  /** What a render must wait for, if anything, so that a costly page holds up only its own visitors. */
  turnFor(siteId: string, { data }: PageDefinition): Promise<void> | undefined {
    return this.#costly.size > 0 && this.#costly.has(siteId + data.path) ? takeTurn() : undefined;
  }

  /** Answers a post of either kind of form, and acts on it only once. Throws a RefusedRequest for a bad one. */
  async receive(job: PageJob, arrival: Arrival, post: FormPost): Promise<Answer> {
    const { request, response, target } = arrival;
    if (isEntry(post) && this.receiveEntry !== undefined)
      return this.receiveEntry(job, arrival, post, (entry) =>
        this.run(job, { request, response, target, entry }),
      );
    const { code, seal, repeats } = this;
    const run = async (): Promise<PostbackResult> => {
      const { answer, rendered } = await this.run(job, { request, response, target, post });
      return { answer, layoutCode: rendered.reads.layouts.flatMap(({ codeBehind }) => codeBehind ?? []) };
    };
    const audience = [...placeOf(job, target), new VisitorCookies(request).get('form') ?? ''];
    // Without code there is nothing to do twice, and a forged post is worth no receipt.
    const hasCode = code.isEmpty !== true || job.definition.pageClass !== undefined;
    if (!hasCode || seal.open(post.values.get(STATE_FIELD) ?? '', audience) === undefined)
      return (await run()).answer;
    const admitAgain = async (layoutCode: readonly string[]): Promise<void> => {
      const exchange = { request, response, url: this.#ownPath(job, target) + target.query };
      await code.guards?.askOwn(exchange, this.classOf(job.definition));
      for (const name of layoutCode)
        await code.guards?.askOwn(exchange, code.codeBehindClass('layout', name));
    };
    return repeats.once(post, [audience, PARTIAL_HEADER in request.headers], { run, admitAgain });
  }

  /** A promise only if a session must be read or stored, or a hook is async. A post goes to `receive` first. */
  run(job: PageJob, visit: Visit): Outcome | Promise<Outcome> {
    const now = Date.now();
    if (!mayHaveSession(visit.request) || now < (job.plain?.until ?? 0))
      return this.#render(job, visit, now, undefined);
    const secret = new VisitorCookies(visit.request).get('session');
    if (secret === undefined || optionsOf(job.definition, this.code).session === 'none')
      return this.#render(job, visit, now, undefined);
    return this.sessions.load(job.site.id, secret).then((stored) => this.#render(job, visit, now, stored));
  }

  classOf(definition: PageDefinition): ControlClass<Page> {
    return classOf(definition, this.code);
  }

  /** Runs a page's code for nobody in particular, as previews and traces do. Nothing is kept. Guards are asked only with an `exchange`. */
  async rehearse(
    definition: PageDefinition,
    siteId: string,
    environment: RenderEnvironment,
    exchange?: Exchange,
  ): Promise<RenderedPage> {
    const { code } = this;
    const { guards } = code;
    const { session, validateRequest } = optionsOf(definition, code);
    const target = { rawPath: encodeUrl(this.#basePath + definition.data.path), query: '' };
    const visitor: Visitor = {
      request: toPageRequest(
        { target, method: 'GET', headers: exchange?.request.headers ?? {}, post: undefined, cookies: {} },
        validateRequest,
      ),
      session: new VisitorSession(session, undefined),
      submission: undefined,
      formAction: '',
      seal: () => '',
    };
    const records = new RecordReading(this.records, siteId);
    return inTime(
      runPage(definition, {
        records,
        ...environment,
        basePath: this.#basePath,
        code,
        visitor: () => visitor,
        isPostBack: false,
        admit: exchange && guards && ((type) => guards.askOwn(exchange, type)),
        noteCost: () => this.#costly.set(siteId + definition.data.path, true),
      }),
    );
  }

  /** Code that guards by path must not be passed by another spelling of it. */
  #ownPath({ address, definition }: PageJob, { rawPath }: RequestTarget): string {
    return address === 'own' ? encodeUrl(this.#basePath + definition.data.path) : rawPath;
  }

  #render(job: PageJob, visit: Visit, now: number, stored: LoadedSession): Outcome | Promise<Outcome> {
    const { code } = this;
    const { guards } = code;
    const { definition, site } = job;
    let known: KnownVisitor | undefined;
    this.metrics.counts.renders++;
    const records = new RecordReading(this.records, site.id);
    const ownPath = this.#ownPath(job, visit.target);
    const rendering = runPage(definition, {
      site: site.data,
      library: site.library,
      now,
      basePath: this.#basePath,
      requestPath: job.address === 'any' ? undefined : ownPath,
      records,
      query: job.address === 'any' ? queryAnywhere(visit.target) : visit.target.query,
      entry: visit.entry,
      noteCost: () => this.#costly.set(site.id + definition.data.path, true),
      code,
      visitor: () => (known ??= this.#meet(job, visit, ownPath, stored)),
      isPostBack: visit.post !== undefined,
      admit: guards && ((type) => guards.askOwn({ ...visit, url: ownPath + visit.target.query }, type)),
    });
    const finish = (page: RenderedPage): Outcome | Promise<Outcome> =>
      this.#finish(page, records, job, visit, now, known);
    return isPromise(rendering) ? inTime(rendering).then(finish) : finish(rendering);
  }

  #finish(
    rendered: RenderedPage,
    records: RecordReading,
    job: PageJob,
    visit: Visit,
    now: number,
    visitor?: KnownVisitor,
  ): Outcome | Promise<Outcome> {
    const page = records.until < rendered.expiresAt ? { ...rendered, expiresAt: records.until } : rendered;
    const { encoding } = page.options;
    // Markup alone gives the same bytes each time, so their tag and keys need not be worked out again.
    const heading =
      now < (job.plain?.until ?? 0) && visit.post === undefined ? job.plain?.heading : undefined;
    const body =
      heading && encoding === 'utf-8' && encodeUtf8(page.html, Number(heading.headers['content-length']));
    if (heading !== undefined && body instanceof Buffer) {
      const { status, headers, sharedUntil, cdnSeconds } = heading;
      return { answer: { status, headers, sharedUntil, cdnSeconds, body }, rendered: page, records };
    }

    this.#logFindings(page, job, visit);
    const isPartial = visit.request.headers[PARTIAL_HEADER] !== undefined;
    const outcome = (): Outcome => {
      const answer = toAnswer(page, {
        now,
        status: page.isOutOfRange ? 404 : (job.status ?? 200),
        encoding,
        post: visit.post === undefined ? 'none' : isPartial ? 'partial' : 'whole',
        cookies: visitor?.cookies.issued ?? [],
        cdnSeconds: this.options.cdnSeconds ?? 0,
        surrogateKeys: () => surrogateKeysOf(job, topicsRead(page.reads, job.site.data, records.topics)),
      });
      return { answer, rendered: page, records };
    };
    const changes = visitor?.session.changes();
    if (visitor === undefined || changes === undefined) return outcome();
    return this.sessions.save(job.site.id, changes).then((secret) => {
      if (secret !== undefined) visitor.cookies.set('session', secret);
      return outcome();
    });
  }

  #logFindings(
    { refusal, unplaced, options: { theme } }: RenderedPage,
    { site }: PageJob,
    { request, target }: Visit,
  ): void {
    const note = (level: 'info' | 'warn', message: string): void => {
      this.log.write(level, message, { requestId: requestIdOf(request), path: target.rawPath });
    };
    if (refusal !== undefined) note('info', refusal.cause);
    if (unplaced.length > 0)
      note('warn', `The layout lacks ${listNames(unplaced)}, so that content was left out`);
    if (theme !== null && !Object.hasOwn(site.data.themes ?? {}, theme))
      note('warn', `The site has no theme "${theme}", so the page is shown without one`);
  }

  #meet(
    job: PageJob,
    { request, target, post, entry, onward }: Visit,
    path: string,
    stored: LoadedSession,
  ): KnownVisitor {
    const { session, validateRequest } = optionsOf(job.definition, this.code);
    const { headers } = request;
    const method = entry === undefined && onward === undefined ? (request.method ?? 'GET') : 'GET';
    const cookies = new VisitorCookies(request);
    const place = placeOf(job, target);
    const isPartial = headers[PARTIAL_HEADER] !== undefined;
    const submission = post && {
      ...post,
      isPartial,
      state: this.#open(post, [...place, cookies.get('form') ?? '']),
    };
    return {
      cookies,
      request: toPageRequest(
        { target: { ...target, rawPath: path }, method, headers, post: submission, cookies: cookies.all },
        validateRequest,
      ),
      session: new VisitorSession(session, stored, () => cookies.renewFormSecret()),
      submission,
      // Written out, since scripts change the query in the address bar.
      formAction: `./${target.rawPath.slice(target.rawPath.lastIndexOf('/') + 1)}${target.query}`,
      seal: (state) => this.#seal(state, [...place, cookies.formSecret()]),
    };
  }

  #open(post: FormPost, audience: readonly string[]): FormState {
    const state = this.seal.open(post.values.get(STATE_FIELD) ?? '', audience);
    if (state !== undefined) return state;
    const reason =
      'This form was not given to this browser, or has been altered. It needs cookies. Open the page again.';
    throw new RefusedRequest(403, reason);
  }

  #seal(state: FormState, audience: readonly string[]): string {
    const sealed = this.seal.seal(state, audience);
    if (sealed.length <= VISIT_LIMITS.stateCharacters) return sealed;
    const most = VISIT_LIMITS.stateCharacters.toLocaleString('en');
    throw new LifecycleError(
      `A form's state may have ${most} characters. Set large values in onDataBinding, which saves none.`,
    );
  }
}

/** Of the query, a page that is shown at any address gets only what has a form on it say thanks. */
export function queryAnywhere({ query }: RequestTarget): string {
  const sent = query.includes(SENT_PARAMETER) ? new URLSearchParams(query).get(SENT_PARAMETER) : null;
  return sent === null ? '' : `?${new URLSearchParams({ [SENT_PARAMETER]: sent }).toString()}`;
}

/** The keys by which a CDN can purge the answer. Undefined if they are too many, and it must not keep it. */
function surrogateKeysOf(
  { site, definition: { data } }: PageJob,
  topics: readonly string[],
): string[] | undefined {
  if (topics.filter((topic) => !topic.startsWith(TOPICS.setting(''))).length > MOST_SURROGATE_KEYS)
    return undefined;
  const own = data.id === '' ? [] : [TOPICS.item('page', data.id)];
  return surrogateKeys(site.id, [TOPICS.everything, ...own, ...topics]);
}

/** Where a form's state is valid. */
function placeOf({ site, key }: PageJob, { query }: RequestTarget): string[] {
  return [site.id, key, new URLSearchParams(query).toString()];
}

interface KnownVisitor extends Visitor {
  readonly cookies: VisitorCookies;
  readonly session: VisitorSession;
}

function inTime(rendering: RenderedPage | Promise<RenderedPage>): Promise<RenderedPage> {
  const problem = `The page's async hooks did not finish within ${VISIT_LIMITS.hookSeconds} seconds.`;
  return withDeadline(rendering, VISIT_LIMITS.hookSeconds * 1_000, () => new Error(problem));
}
