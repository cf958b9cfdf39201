import type { IncomingMessage } from 'node:http';
import {
  type CodeRuntime,
  type FormState,
  isPromise,
  LifecycleError,
  optionsOf,
  type PageDefinition,
  RefusedRequest,
  type RenderedPage,
  type RenderEnvironment,
  runPage,
  STATE_FIELD,
  type Visitor,
} from '../engine/index.js';
import type { Log } from '../logging/log.js';
import { type Answer, toAnswer } from './answer.js';
import type { FormPost } from './form-post.js';
import type { FormSeal } from './form-seal.js';
import { toPageRequest } from './page-request.js';
import type { PublishedSite } from './published-sites.js';
import type { RequestTarget } from './request-target.js';
import { type SessionStore, type StoredSession, VisitorSession } from './sessions.js';
import { VISIT_LIMITS } from './visit-limits.js';
import { VisitorCookies } from './visitor-cookies.js';

const PARTIAL_HEADER = 'x-masterpage-partial';

/** A request that a page is to answer. */
export interface Visit {
  readonly request: IncomingMessage;
  readonly target: RequestTarget;
  readonly post?: FormPost | undefined;
}

export interface PageJob {
  readonly definition: PageDefinition;
  readonly site: PublishedSite;
  /** Tells the page from all others of its site. Its forms post back only to the same. */
  readonly key: string;
  readonly status?: number | undefined;
  /** The same output is shown at any address, so its URLs start at the root. */
  readonly isAnywhere?: boolean;
  /** Until when the page is known to run no code, and so to need no session. */
  readonly plainUntil?: number;
}

export interface RunnerParts {
  readonly code: CodeRuntime;
  readonly sessions: SessionStore;
  readonly seal: FormSeal;
  readonly log: Log;
  readonly basePath: string;
}

/** Takes a page through its lifecycle for a visitor: session and form state in, an answer out. */
export class PageRunner {
  constructor(private readonly parts: RunnerParts) {}

  /** A promise only if a session must be read or stored, or a hook is async. Throws a RefusedRequest for a bad post. */
  answer(job: PageJob, visit: Visit): Answer | Promise<Answer> {
    const now = Date.now();
    const hasSessionCookie = visit.request.headers.cookie?.includes('masterpage-session') === true;
    if (!hasSessionCookie || now < (job.plainUntil ?? 0)) return this.#run(job, visit, now, undefined);
    const secret = new VisitorCookies(visit.request).get('session');
    if (secret === undefined || optionsOf(job.definition, this.parts.code).session === 'none')
      return this.#run(job, visit, now, undefined);
    return this.parts.sessions.load(job.site.id, secret).then((stored) => this.#run(job, visit, now, stored));
  }

  /** Runs a page's code for nobody in particular, as previews and traces do. Nothing is kept. */
  async rehearse(definition: PageDefinition, environment: RenderEnvironment): Promise<RenderedPage> {
    const { code, basePath } = this.parts;
    const { session, validateRequest } = optionsOf(definition, code);
    const target = { rawPath: basePath + definition.data.path, query: '' };
    const visitor: Visitor = {
      request: toPageRequest(
        { target, method: 'GET', headers: {}, post: undefined, cookies: {} },
        validateRequest,
      ),
      session: new VisitorSession(session, undefined),
      submission: undefined,
      formAction: '',
      seal: () => '',
    };
    return inTime(
      runPage(definition, { ...environment, basePath, code, visitor: () => visitor, isPostBack: false }),
    );
  }

  #run(job: PageJob, visit: Visit, now: number, stored: StoredSession | undefined): Answer | Promise<Answer> {
    const { code, basePath } = this.parts;
    const { definition, site } = job;
    let known: KnownVisitor | undefined;
    const rendering = runPage(definition, {
      site: site.data,
      library: site.library,
      now,
      basePath,
      requestPath: job.isAnywhere === true ? undefined : visit.target.rawPath,
      code,
      visitor: () => (known ??= this.#meet(job, visit, stored)),
      isPostBack: visit.post !== undefined,
    });
    const finish = (page: RenderedPage): Answer | Promise<Answer> =>
      this.#finish(page, job, visit, now, known);
    return isPromise(rendering) ? inTime(rendering).then(finish) : finish(rendering);
  }

  #finish(
    page: RenderedPage,
    job: PageJob,
    visit: Visit,
    now: number,
    visitor?: KnownVisitor,
  ): Answer | Promise<Answer> {
    const { log, code, sessions } = this.parts;
    const path = visit.target.rawPath;
    if (page.refusal !== undefined) log.write('info', page.refusal.cause, { path });
    if (page.unplaced.length > 0)
      log.write('warn', 'Content from code has no placeholder, and was left out', {
        path,
        placeholders: page.unplaced,
      });

    const { theme, encoding } = optionsOf(job.definition, code);
    if (theme !== null && !Object.hasOwn(job.site.data.themes ?? {}, theme))
      log.write('warn', `The site has no theme "${theme}", so the page is shown without one`, { path });

    const isPartial = visit.request.headers[PARTIAL_HEADER] !== undefined;
    const answer = (): Answer =>
      toAnswer(page, {
        now,
        status: job.status ?? 200,
        encoding,
        post: visit.post === undefined ? 'none' : isPartial ? 'partial' : 'whole',
        cookies: visitor?.cookies.issued ?? [],
      });
    const changes = visitor?.session.changes();
    if (visitor === undefined || changes === undefined) return answer();
    return sessions.save(job.site.id, changes).then((secret) => {
      if (secret !== undefined) visitor.cookies.set('session', secret);
      return answer();
    });
  }

  #meet(job: PageJob, { request, target, post }: Visit, stored: StoredSession | undefined): KnownVisitor {
    const { session, validateRequest } = optionsOf(job.definition, this.parts.code);
    const { method = 'GET', headers } = request;
    const cookies = new VisitorCookies(request);
    const place = [job.site.id, job.key, new URLSearchParams(target.query).toString()];
    const isPartial = headers[PARTIAL_HEADER] !== undefined;
    const submission = post && {
      ...post,
      isPartial,
      state: this.#open(post, [...place, cookies.get('form') ?? '']),
    };
    return {
      cookies,
      request: toPageRequest(
        { target, method, headers, post: submission, cookies: cookies.all },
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
    const state = this.parts.seal.open(post.values.get(STATE_FIELD) ?? '', audience);
    if (state !== undefined) return state;
    const reason =
      'This form was not given to this browser, or has been altered. It needs cookies. Open the page again.';
    throw new RefusedRequest(403, reason);
  }

  #seal(state: FormState, audience: readonly string[]): string {
    const sealed = this.parts.seal.seal(state, audience);
    if (sealed.length <= VISIT_LIMITS.stateCharacters) return sealed;
    const most = VISIT_LIMITS.stateCharacters.toLocaleString('en');
    throw new LifecycleError(
      `A form's state may have ${most} characters. Set large values in onDataBinding, which saves none.`,
    );
  }
}

interface KnownVisitor extends Visitor {
  readonly cookies: VisitorCookies;
  readonly session: VisitorSession;
}

async function inTime<Result>(work: Result | Promise<Result>): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    const problem = `The page's async hooks did not finish within ${VISIT_LIMITS.hookSeconds} seconds.`;
    timer = setTimeout(() => {
      reject(new Error(problem));
    }, VISIT_LIMITS.hookSeconds * 1_000);
  });
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}
