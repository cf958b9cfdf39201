import { LifecycleError, RefusedRequest, resolveUrl } from '../basics/errors.js';
import { isSafeUrl } from '../basics/escapers.js';
import type { PageOptions } from '../basics/page-options.js';
import { isPromise, type Pending } from '../basics/pending.js';
import type { CodeKind } from '../basics/registered-code.js';
import { type RenderEnvironment, TemplateContext } from '../evaluation/template-context.js';
import type { ControlState, TreeNode } from './control-state.js';
import type { PageResponse, Submission, Visitor } from './visitor.js';

export type RenderPhase =
  'preInit' | 'init' | 'load' | 'dataBinding' | 'events' | 'preRender' | 'render' | 'output' | 'unload';

export type ControlClass<Made> = (new (...dependencies: never[]) => Made) & { readonly cacheSeconds: number };

/** The application's classes. The two lookups throw a Fault for a name that is not registered. */
export interface CodeRuntime {
  /** No stored page, layout or component can have code. */
  readonly isEmpty?: boolean;
  codeBehindClass(kind: CodeKind, name: string): ControlClass<TreeNode>;
  controlClass(name: string): ControlClass<TreeNode>;
  /** A new instance, with its dependencies. */
  create<Made>(type: ControlClass<Made>): Made;
}

/** A render without these is of markup alone: it runs no code, and has no side effects. */
export interface LiveEnvironment extends RenderEnvironment {
  readonly code: CodeRuntime;
  /** Called only if the render turns out to depend on the visitor. */
  readonly visitor: () => Visitor;
  readonly isPostBack: boolean;
  /** Asked before a page or a master of that class is made. A promise means that it depends on the visitor, and rejects to refuse them. */
  readonly admit?: ((type: ControlClass<TreeNode>) => Promise<void> | undefined) | undefined;
}

/** What every control of one render shares. */
export class RenderContext extends TemplateContext {
  /** Present on a postback. */
  readonly submission: Submission | undefined;
  /** The controls that go by a name even without an id, such as fields and buttons, in the order of their init. */
  readonly named: TreeNode[] = [];
  /** Controls that have left the tree, and still get their unload. */
  readonly removed: ControlState[] = [];
  /** The first is the one that the render fails with. */
  readonly errors: unknown[] = [];
  readonly noteError = (error: unknown): undefined => void this.errors.push(error);
  /** Set by the page's constructor. */
  page!: TreeNode;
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
  theme: string | null;
  redirectUrl: string | undefined;
  /** The controls that may have view state to save. */
  stateful: Set<TreeNode> | undefined;
  /** Undefined if nothing has touched the response. */
  changedResponse: PageResponse | undefined;
  #deferred: Promise<void>[] = [];
  #dataVersion = 0;
  #recordsVersion = 0;
  #hooksUnderWay = 0;

  constructor(
    environment: RenderEnvironment,
    readonly live: LiveEnvironment | undefined,
    readonly options: PageOptions,
    readonly revisionId: string | undefined,
  ) {
    super(environment);
    this.theme = options.theme;
    this.submission = live?.isPostBack === true ? this.useVisitor().submission : undefined;
  }

  /** Whether any control below the masters has work in the phases after init. */
  get hasListeners(): boolean {
    return this.hasCode || this.hasRepeaters || this.submission !== undefined;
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

  noteDataChange(): void {
    this.#dataVersion++;
  }

  noteRecordsLoaded(): void {
    this.#recordsVersion++;
    this.#dataVersion++;
  }

  get response(): PageResponse {
    return (this.changedResponse ??= {
      status: 200,
      headers: new Headers(),
      encoding: this.options.encoding,
      redirect: (url) => {
        if (!isSafeUrl(url)) throw new RefusedRequest(400, 'This page cannot send you on to that address.');
        this.redirectUrl = resolveUrl(url, this);
      },
    });
  }

  useVisitor(): Visitor {
    if (this.live === undefined) throw new LifecycleError('This render has no visitor.');
    this.dependsOnVisitor = true;
    return this.live.visitor();
  }

  requireControls(): void {
    if (this.phase !== 'preInit') return;
    throw new LifecycleError(
      'Masters and their controls do not exist until preInit has ended. Use them in init or later.',
    );
  }

  /** Undefined if there is no name, or this render runs no code. */
  codeBehindClass(kind: CodeKind, name: string | null | undefined): ControlClass<TreeNode> | undefined {
    if (typeof name !== 'string') return undefined;
    this.namesCode = true;
    return this.live?.code.codeBehindClass(kind, name);
  }

  create<Made>(type: ControlClass<Made>): Made {
    const code = this.live?.code;
    if (code === undefined) throw new LifecycleError('This render runs no code.');
    this.hasCode = true;
    this.expiresAt = Math.min(this.expiresAt, this.now + 1_000 * type.cacheSeconds);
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
