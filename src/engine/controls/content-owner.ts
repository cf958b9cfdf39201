import { Fault, LifecycleError } from '../errors.js';
import { foldCase } from '../names.js';
import type { RenderContext } from '../render-context.js';
import type { Phase, TraceEvent } from '../trace.js';
import { Control, type ControlPhase } from './control.js';
import type { Scope, Template } from './template.js';

export interface AttachedContent {
  readonly placeholder: string;
  readonly template: Template;
}

/** What a page and a nested master have in common: they attach content for the master above them. */
export abstract class ContentOwner extends Control {
  /** What this owner's markup can see. */
  abstract readonly scope: Scope;
  /** The phases in which content may be attached, for the error that comes after them. */
  protected abstract readonly attachingPhases: string;
  readonly #attached = new Map<string, AttachedContent>();
  #phase: Phase = 'constructor';
  #sealed = false;

  constructor(
    readonly ownerType: TraceEvent['ownerType'],
    /** `page`, or the layout's name. */
    readonly ownerName: string,
    private readonly renderContext: RenderContext,
  ) {
    super();
    this.enterPhase('constructor');
  }

  override get context(): RenderContext {
    return this.renderContext;
  }

  /** By placeholder key. */
  get attachedContent(): ReadonlyMap<string, AttachedContent> {
    return this.#attached;
  }

  /** Offers a template for one placeholder of the direct master, which instantiates it at init. */
  addContentTemplate(placeholder: string, template: Template): void {
    this.checkUnsealed(`Content for "${placeholder}" cannot be attached`);
    const key = foldCase(placeholder);
    if (this.#attached.has(key)) throw new Fault('duplicate-content', `"${placeholder}" is filled twice.`);
    this.context.budget.step();
    this.#attached.set(key, { placeholder, template });
    this.record(this.#phase, { action: 'attach', placeholder });
  }

  /** Gives a fault in the content for placeholder `key` its place. */
  abstract locateContent(fault: Fault, key: string): unknown;

  /** Ends the time in which content can be attached. */
  seal(): void {
    this.#sealed = true;
  }

  protected checkUnsealed(attempt: string): void {
    if (this.#sealed) throw new LifecycleError(`${attempt} this late. Do it in ${this.attachingPhases}.`);
  }

  protected enterPhase(phase: Phase): void {
    this.#phase = phase;
    this.record(phase);
  }

  protected record(phase: Phase, detail?: Pick<TraceEvent, 'action' | 'placeholder' | 'filledBy'>): void {
    this.context.trace?.record({ phase, owner: this.ownerName, ownerType: this.ownerType, ...detail });
  }

  protected override raise(phase: ControlPhase): void {
    this.enterPhase(phase);
    super.raise(phase);
  }

  protected override render(): string {
    this.enterPhase('render');
    return super.render();
  }
}
