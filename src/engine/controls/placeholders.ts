/**
 * The three steps by which content reaches a placeholder. The owner of the placeholders registers their names, whoever
 * it frames attaches a template for each, and at init each placeholder instantiates the one attached for it.
 */
import { Fault, LifecycleError } from '../basics/errors.js';
import { foldCase, foldName, type Name } from '../basics/names.js';
import { type Phase, type Region, type Trace, type TraceEvent, withoutMarks } from '../basics/trace.js';
import type { DataScope } from '../evaluation/host.js';
import type { CompiledContent } from '../templates/fragment.js';
import { unknownPlaceholder } from '../templates/library.js';
import { BUILD, contextOf, STATE } from '../tree/control-state.js';
import { descendantsOf } from '../tree/find-control.js';
import { renderChildren } from '../tree/output.js';
import type { RenderContext } from '../tree/render-context.js';
import { Control } from './control.js';
import type { Page } from './page.js';
import type { ContentOwner, TemplateControl } from './template-control.js';

export const CONTENTS = Symbol('contents');

/** Whose markup a template is, and so what it can see. */
export interface Scope extends DataScope {
  readonly page: Page;
  /** Whose methods the markup names as handlers. */
  readonly owner: TemplateControl;
  /** Those that the markup declares, if it may declare any. */
  readonly placeholders?: Placeholders | undefined;
}

/** A recipe for controls. It holds no state of its own, so one can serve many renders. */
export interface Template {
  instantiateIn(container: Control, scope: Scope): void;
}

interface Content extends Name {
  readonly template: Template;
  /** The `{{#content}}` block that it comes from, for errors. */
  readonly written: CompiledContent | undefined;
}

/** The content that a page or a nested master has attached for the master above it. */
export class Contents {
  /** By placeholder key. */
  readonly attached = new Map<string, Content>();
  /** Set when the time for registering and attaching has ended. */
  isClosed = false;
  #phase: Phase = 'constructor';
  readonly #trace: Trace | undefined;

  constructor(
    readonly ownerType: TraceEvent['ownerType'],
    /** `page`, or the layout's name. */
    readonly ownerName: string,
    /** What the owner's markup can see. */
    readonly scope: Scope,
    private readonly context: RenderContext,
  ) {
    this.#trace = context.environment.trace;
    this.record();
  }

  attach(name: string, template: Template, written?: CompiledContent): void {
    if (this.isClosed) this.checkOpen(`Content for "${name}" cannot be attached`);
    const key = foldName(name);
    if (this.attached.has(key)) throw new Fault('duplicate-content', `"${name}" is filled twice.`);
    this.context.budget.step();
    this.attached.set(key, { key, name, template, written });
    this.record('attach', name);
  }

  /** As `attach`, but after anything that is attached for that placeholder already. */
  append(name: string, fill: (container: Control) => void): void {
    const earlier = this.attached.get(foldName(name));
    if (earlier !== undefined && !this.isClosed) this.attached.delete(earlier.key);
    const instantiateIn = (container: Control, scope: Scope): void => {
      earlier?.template.instantiateIn(container, scope);
      fill(container);
    };
    this.attach(name, { instantiateIn }, earlier?.written);
  }

  checkOpen(attempt: string): void {
    if (!this.isClosed) return;
    const phases =
      this.ownerType === 'page'
        ? "page's frameworkInitialize or preInit"
        : "master's constructor or frameworkInitialize";
    throw new LifecycleError(`${attempt} this late. Do it in the ${phases}.`);
  }

  enter(phase: Phase): void {
    this.#phase = phase;
    this.record();
  }

  /** Adds a step to the trace, if there is one. */
  record(action?: TraceEvent['action'], placeholder?: string, filledBy?: string | null): void {
    this.#trace?.record({
      phase: action === 'instantiate' ? 'init' : this.#phase,
      owner: this.ownerName,
      ownerType: this.ownerType,
      ...(action && { action, placeholder }),
      ...(filledBy !== undefined && { filledBy }),
    });
  }
}

/** The placeholders of one owner in one render. */
export class Placeholders {
  /** By key: a name once it is registered, and a control once that is instantiated. */
  readonly #byKey = new Map<string, Name | ContentPlaceHolder>();

  constructor(
    private readonly owner: ContentOwner,
    /** What the owner's markup reads as `layout`. */
    readonly details: { readonly name: string; placeholderCount: number },
    /** What fills them. */
    private readonly below: Contents,
  ) {}

  register(name: Name): void {
    this.#byKey.set(name.key, name);
    this.owner[CONTENTS].record('register', name.name);
  }

  /** As `register`, for a name that may be there already. */
  ensure(name: Name): void {
    if (!this.#byKey.has(name.key)) this.register(name);
  }

  /** All that was attached must have a registered name, unless it is `optional`. Returns the optional names that lack one. */
  checkAttached(optional: readonly string[] = []): string[] {
    const unplaced = [];
    for (const { key, name, written } of this.below.attached.values()) {
      if (this.#byKey.has(key)) continue;
      if (!optional.some((other) => foldCase(other) === key)) {
        const fault = this.#unknown(name);
        throw written === undefined ? fault : written.markup.source.locate(fault, written.at);
      }
      unplaced.push(name);
    }
    return unplaced;
  }

  /** Builds what was attached for the placeholder, and says whose it was. Undefined if nothing was. */
  instantiate(placeholder: ContentPlaceHolder): Contents['ownerType'] | undefined {
    const { key, name } = placeholder.name;
    const known = this.#byKey.get(key);
    if (known === undefined) throw this.#unknown(name);
    if (known instanceof ContentPlaceHolder)
      throw new LifecycleError(`The placeholder "${name}" already has its place.`);
    this.#byKey.set(key, placeholder);
    const { attached, ownerName, ownerType, scope } = this.below;
    const content = attached.get(key);
    this.owner[CONTENTS].record('instantiate', name, content === undefined ? null : ownerName);
    content?.template.instantiateIn(placeholder, scope);
    return content && ownerType;
  }

  /** Undefined for a placeholder that stands in a default which was not built. */
  find(name: string): ContentPlaceHolder | undefined {
    const [context, key] = [contextOf(this.owner), foldCase(name)];
    context.requireControls();
    // Before init has ended, the walk builds what has not been built yet.
    if (context.phase === 'init' && !(this.#byKey.get(key) instanceof ContentPlaceHolder))
      descendantsOf(this.owner);
    const found = this.#byKey.get(key);
    return found instanceof ContentPlaceHolder ? found : undefined;
  }

  #unknown(name: string): Fault {
    const placeholders = Array.from(this.#byKey.values(), (one) =>
      one instanceof ContentPlaceHolder ? one.name : one,
    );
    return unknownPlaceholder({ name: this.details.name, placeholders }, name);
  }
}

export function placeholdersOf({ placeholders }: Scope): Placeholders {
  if (placeholders !== undefined) return placeholders;
  throw new LifecycleError('A placeholder can only be instantiated by a master.');
}

/** A place in a master that the page or master directly below it may fill. */
export class ContentPlaceHolder extends Control {
  filledBy: Region['filledBy'] = 'default';

  constructor(
    readonly name: Name,
    private readonly defaultContent: Template | undefined,
    private readonly scope: Scope,
    prefixesIds = true,
  ) {
    super();
    const state = this[STATE];
    state.role = 'placeholder';
    state.hasNoHooks = true;
    state.id = name.name;
    state.prefixesIds = prefixesIds;
  }

  /** Whether content was attached and shows something. */
  isFilled(): boolean {
    if (this.filledBy === 'default') return false;
    const html = this.renderControl();
    const { budget, environment } = contextOf(this);
    budget.step();
    return /\S/.test(environment.regions === undefined ? html : withoutMarks(html));
  }

  protected override render(): string {
    return renderChildren(this[STATE]);
  }

  override [BUILD](): void {
    this.filledBy = placeholdersOf(this.scope).instantiate(this) ?? 'default';
    this[STATE].holdsPageContent = this.filledBy === 'page';
    if (this.filledBy === 'default') this.defaultContent?.instantiateIn(this, this.scope);
  }
}
