import { RenderBudget } from '../basics/budget.js';
import type { Control } from '../controls/control.js';
import type { ControlState } from './control-state.js';
import type { Page } from '../controls/page.js';
import type { UserControl } from '../controls/user-control.js';
import type {
  AssetDefinition,
  ComponentDefinition,
  LayoutDefinition,
  PageDefinition,
  SiteData,
  TemplateLibrary,
} from '../templates/library.js';
import type { CodeBehindClasses, ControlClass, LiveEnvironment, RenderEnvironment } from '../environment.js';
import { Fault, LifecycleError, RefusedRequest } from '../basics/errors.js';
import { isSafeUrl } from '../basics/escapers.js';
import { fingerprintOf } from '../forms/form-state.js';
import { Forms } from '../forms/forms.js';
import { PostBack } from './post-back.js';
import type { HtmlControl } from '../controls/html-control.js';
import { LIMITS } from '../basics/limits.js';
import { type Location, PAGE_PARAMETER, resolveUrl } from '../basics/locations.js';
import type { PageOptions } from '../basics/page-options.js';
import { isPromise, type Pending } from '../basics/pending.js';
import type { PropertyValues } from '../basics/properties.js';
import type { RecordKind } from '../records/records.js';
import type { Region } from '../regions.js';
import type { Trace } from '../basics/trace.js';
import type { PageResponse, Visitor } from './visitor.js';

const MINUTE = 60_000;

/** What a render has used, apart from its page and the clock. Its output holds for as long as these stay the same. */
export interface Reads {
  readonly layouts: LayoutDefinition[];
  readonly components: Set<ComponentDefinition>;
  assets?: Set<AssetDefinition>;
  /** Paths into the site's data, such as "name" or "settings.phone". The empty one is all of it. */
  readonly site: Set<string>;
  /** Each is a kind's name, a space and a key. */
  records?: Set<string>;
  /** The query's parameters, with their values. An absent one is empty. */
  query?: Map<string, string>;
}

export type RenderPhase =
  'preInit' | 'init' | 'load' | 'dataBinding' | 'events' | 'preRender' | 'render' | 'output' | 'unload';

/** What every control of one render shares. */
export class RenderContext implements Location {
  readonly site: SiteData;
  readonly library: TemplateLibrary;
  readonly trace: Trace | undefined;
  readonly regions: Region[] | undefined;
  readonly basePath: string;
  readonly requestPath: string | undefined;
  readonly budget = new RenderBudget();
  readonly postBack: PostBack | undefined;
  /** Controls that have left the tree, and still get their unload. */
  readonly removed: ControlState[] = [];
  readonly reads: Reads = {
    layouts: [],
    components: new Set(),
    assets: undefined,
    site: new Set(),
    records: undefined,
    query: undefined,
  };
  /** The first is the one that the render fails with. */
  readonly errors: unknown[] = [];
  readonly noteError = (error: unknown): undefined => void this.errors.push(error);
  /** Set by the page's constructor. */
  page!: Page;
  phase: RenderPhase = 'preInit';
  bindingRound = 0;
  /** Moves whenever a control is added or removed. */
  treeVersion = 0;
  hasPreRendered = false;
  /** Whether view state and posted values have been handed out, so that a late control must ask for its own. */
  isRestored = false;
  hasRepeaters = false;
  hasServerHead = false;
  titlesWritten = 0;
  /** Whether any of the application's code takes part. */
  hasCode = false;
  /** Whether the markup names code, even if none is run. */
  namesCode = false;
  dependsOnVisitor = false;
  /** When the output stops being true, by the clock or by the word of a class. */
  expiresAt = Infinity;
  /** Whether some listing has the page that the query asks for. Undefined while none has been read. */
  hasAskedPage: boolean | undefined;
  /** Whether something was written before that was known, and so must be written again. */
  hasGuessedPage = false;
  theme: string | null;
  redirectUrl: string | undefined;
  readonly #live: LiveEnvironment | undefined;
  readonly #now: number;
  #forms: Forms | undefined;
  #stateful: Set<Control> | undefined;
  #formCopies: Map<string, number> | undefined;
  #response: PageResponse | undefined;
  #deferred: Promise<void>[] = [];
  #dataVersion = 0;
  #recordsVersion = 0;
  #version: string | undefined;
  #hooksUnderWay = 0;

  constructor(
    readonly environment: RenderEnvironment,
    live: LiveEnvironment | undefined,
    private readonly definition: PageDefinition,
    readonly options: PageOptions,
    readonly createComponent: (name: string, values: () => PropertyValues) => UserControl,
  ) {
    this.site = environment.site;
    this.library = environment.library;
    this.trace = environment.trace;
    this.regions = environment.regions;
    this.basePath = environment.basePath ?? '';
    this.requestPath = environment.requestPath;
    this.theme = options.theme;
    this.#now = environment.now ?? Date.now();
    this.#live = live;
    const submission = this.#live?.isPostBack === true ? this.useVisitor().submission : undefined;
    this.postBack = submission && new PostBack(submission, this);
  }

  get isLive(): boolean {
    return this.#live !== undefined;
  }

  /** Whether any control below the masters has work in the phases after init. */
  get hasListeners(): boolean {
    return this.hasCode || this.hasRepeaters || this.postBack !== undefined;
  }

  get forms(): Forms {
    return (this.#forms ??= new Forms());
  }

  /** The controls that may have view state to save. */
  get stateful(): Set<Control> {
    return (this.#stateful ??= new Set());
  }

  /** Changes are kept as view state from the end of init. */
  get isTracking(): boolean {
    return this.phase !== 'preInit' && this.phase !== 'init';
  }

  /** What was computed from data still holds while this stays the same. It never does while code may change the data. */
  get dataVersion(): number {
    if (!this.hasCode) return this.#recordsVersion;
    return this.#hooksUnderWay > 0 || !this.isTracking ? NaN : this.#dataVersion;
  }

  /** The revisions of the page and its layouts, which decide where its controls stand. */
  get version(): string {
    const revisions = [this.definition, ...this.reads.layouts].map(({ revisionId = '' }) => revisionId);
    return (this.#version ??= fingerprintOf(revisions));
  }

  noteDataChange(): void {
    this.#dataVersion++;
  }

  noteRecordsLoaded(): void {
    this.#recordsVersion++;
    this.#dataVersion++;
    this.#formCopies = undefined;
  }

  /** How often the output has shown one of the editors' forms, this time included. */
  countCopyOf(formId: string): number {
    const count = (this.#formCopies?.get(formId) ?? 0) + 1;
    (this.#formCopies ??= new Map()).set(formId, count);
    return count;
  }

  /** Whether one of the editors' forms has been written. */
  get showsForm(): boolean {
    return this.#formCopies !== undefined;
  }

  /** Its stand-in, if it has yet to be loaded. The lifecycle then loads it, and repeats the step. */
  record<Value>(kind: RecordKind<Value>, key: string): Value {
    this.budget.step();
    if ((this.reads.records ??= new Set()).add(`${kind.name} ${key}`).size > LIMITS.records)
      throw new Fault(
        'render-limit',
        `The render went past its limit of ${LIMITS.records.toLocaleString('en')} lookups.`,
      );
    const value = this.environment.records?.read(kind, key);
    return value === undefined ? kind.standIn : value;
  }

  readQuery(name: string): string {
    const value = this.#parameter(name);
    (this.reads.query ??= new Map()).set(name, value);
    return value;
  }

  /** The number that the query asks for, if a listing on the page has such a page, and otherwise 1. */
  askedPageOfListing(): number {
    const asked = this.#parameter(PAGE_PARAMETER);
    if (asked !== '' && this.hasAskedPage !== true) this.hasGuessedPage = true;
    return asked !== '' && this.hasAskedPage === true ? Number(asked) : 1;
  }

  #parameter(name: string): string {
    const { query = '' } = this.environment;
    return query === '' ? '' : (new URLSearchParams(query).get(name) ?? '');
  }

  get response(): PageResponse {
    return (this.#response ??= {
      status: 200,
      headers: new Headers(),
      encoding: this.options.encoding,
      redirect: (url) => {
        if (!isSafeUrl(url)) throw new RefusedRequest(400, 'This page cannot send you on to that address.');
        this.redirectUrl = resolveUrl(url, this);
      },
    });
  }

  /** Undefined if nothing has touched the response. */
  get changedResponse(): PageResponse | undefined {
    return this.#response;
  }

  /** The time to the minute, so that a page which shows the year can still be cached. */
  readClock(): string {
    const minute = this.#now - (this.#now % MINUTE);
    this.expiresAt = Math.min(this.expiresAt, minute + MINUTE);
    return new Date(minute).toISOString();
  }

  useVisitor(): Visitor {
    if (this.#live === undefined) throw new LifecycleError('This render has no visitor.');
    this.dependsOnVisitor = true;
    return this.#live.visitor();
  }

  requireControls(): void {
    if (this.phase !== 'preInit') return;
    throw new LifecycleError(
      'Masters and their controls do not exist until preInit has ended. Use them in init or later.',
    );
  }

  /** Undefined if there is no name, or this render runs no code. */
  createCodeBehind<Kind extends keyof CodeBehindClasses>(
    kind: Kind,
    name: string | null | undefined,
  ): CodeBehindClasses[Kind] | undefined {
    if (typeof name !== 'string') return undefined;
    this.namesCode = true;
    return this.#live && this.create(this.#live.code.codeBehindClass(kind, name));
  }

  createCustomControl(name: string): HtmlControl | undefined {
    this.namesCode = true;
    return this.#live && this.create(this.#live.code.controlClass(name));
  }

  create<Made>(type: ControlClass<Made>): Made {
    const code = this.#live?.code;
    if (code === undefined) throw new LifecycleError('This render runs no code.');
    this.hasCode = true;
    this.expiresAt = Math.min(this.expiresAt, this.#now + 1_000 * type.cacheSeconds);
    return this.budget.untimed(() => code.create(type));
  }

  /** Calls a hook or a handler, unless a redirect has ended the request. */
  runCode(call: () => unknown): Pending {
    if (this.redirectUrl !== undefined && this.phase !== 'unload') return undefined;
    const finish = (): void => {
      this.#hooksUnderWay--;
      this.noteDataChange();
      this.budget.resume();
    };
    this.#hooksUnderWay++;
    this.budget.pause();
    let result;
    try {
      result = call();
    } finally {
      if (!isPromise(result)) finish();
    }
    return isPromise(result)
      ? Promise.resolve(result)
          .finally(finish)
          .then(() => undefined)
      : undefined;
  }

  /** Notes the async hooks of a control that was added in passing. The phase does not end before they have. */
  defer(pending: Pending): void {
    if (pending === undefined) return;
    // It is awaited later, and its failure must not count as unhandled until then.
    pending.catch(() => undefined);
    if (this.phase !== 'output') this.#deferred.push(pending);
    else {
      throw new LifecycleError(
        'A control with an async hook appeared while the output was being written. Add or show it in dataBinding or earlier.',
      );
    }
  }

  settle(): Pending {
    return this.#deferred.shift()?.then(() => this.settle());
  }
}
