import { Fault, LifecycleError } from '../basics/errors.js';
import { foldCase, foldName } from '../basics/names.js';
import { refuseAsync } from '../basics/pending.js';
import type { RenderContext } from '../tree/render-context.js';
import type { Phase, TraceEvent } from '../basics/trace.js';
import type { Control, Hook } from './control.js';
import { ENTER, STATE } from '../tree/control-state.js';
import type { ControlPhase } from '../tree/phases.js';
import { TemplateControl } from './template-control.js';
import type { Scope, Template } from './template.js';

export const CONTENTS = Symbol('contents');

/** Fills a placeholder when its master instantiates it, at init. */
export type ContentTemplate = (placeholder: Control) => unknown;

/** The content that a page or a nested master has attached for the master above it. */
export class Contents {
  /** By placeholder key. */
  readonly attached = new Map<
    string,
    { readonly key: string; readonly placeholder: string; readonly template: Template }
  >();
  #phase: Phase = 'constructor';
  #isSealed = false;

  constructor(
    readonly ownerType: TraceEvent['ownerType'],
    /** `page`, or the layout's name. */
    readonly ownerName: string,
    /** What the owner's markup can see. */
    readonly scope: Scope,
    private readonly context: RenderContext,
  ) {
    this.enter('constructor');
  }

  get isSealed(): boolean {
    return this.#isSealed;
  }

  attach(placeholder: string, template: Template): void {
    if (this.#isSealed) this.checkUnsealed(`Content for "${placeholder}" cannot be attached`);
    const key = foldName(placeholder);
    if (this.attached.has(key)) throw new Fault('duplicate-content', `"${placeholder}" is filled twice.`);
    this.context.budget.step();
    this.attached.set(key, { key, placeholder, template });
    this.record(this.#phase, { action: 'attach', placeholder });
  }

  /** Ends the time in which content can be attached. */
  seal(): void {
    this.#isSealed = true;
  }

  checkUnsealed(attempt: string): void {
    if (!this.#isSealed) return;
    const phases =
      this.ownerType === 'page' ? 'frameworkInitialize or preInit' : 'constructor or frameworkInitialize';
    const owner = this.ownerType === 'page' ? 'page' : 'master';
    throw new LifecycleError(`${attempt} this late. Do it in the ${owner}'s ${phases}.`);
  }

  enter(phase: Phase): void {
    this.#phase = phase;
    this.record(phase);
  }

  record(phase = this.#phase, detail?: Pick<TraceEvent, 'action' | 'placeholder' | 'filledBy'>): void {
    this.context.trace?.record({ phase, owner: this.ownerName, ownerType: this.ownerType, ...detail });
  }
}

/** What a page and a master have in common: they attach content for the master above them. */
export abstract class ContentOwner extends TemplateControl {
  abstract readonly [CONTENTS]: Contents;

  constructor() {
    super();
    this[STATE].role = 'owner';
  }

  /** Offers content for one placeholder of the direct master. It follows any stored content for the same one. */
  addContentTemplate(placeholder: string, template: ContentTemplate): void {
    const contents = this[CONTENTS];
    const earlier = contents.isSealed ? undefined : contents.attached.get(foldCase(placeholder));
    if (earlier !== undefined) contents.attached.delete(foldCase(placeholder));
    contents.attach(placeholder, {
      instantiateIn(container, scope) {
        earlier?.template.instantiateIn(container, scope);
        refuseAsync(template(container), 'A content template');
      },
    });
  }

  /** The first hook, and the place to attach content. What is stored has been attached already. */
  protected frameworkInitialize?(): Hook;

  override [ENTER](phase: ControlPhase): void {
    if (phase !== 'dataBinding') this[CONTENTS].enter(phase);
  }
}
