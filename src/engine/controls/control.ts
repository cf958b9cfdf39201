import { LifecycleError } from '../errors.js';
import type { RenderContext } from '../render-context.js';

export type ControlPhase = 'init' | 'load' | 'preRender' | 'unload';

/** How far a control has come. A child added later is taken through the same steps at once. */
const Stage = { created: 0, initialising: 1, initialised: 2, loaded: 3, preRendered: 4 } as const;

/** A node of the tree that one render builds. Controls are never shared between renders. */
export class Control {
  /** An invisible control and all below it skip preRender and render. */
  visible = true;
  #parent: Control | undefined;
  /** A set, because handlers add and remove controls while it is being walked. */
  #children: Set<Control> | undefined;
  #handlers: { phase: ControlPhase; handler: () => void }[] | undefined;
  #context: RenderContext | undefined;
  #stage: number = Stage.created;

  get parent(): Control | undefined {
    return this.#parent;
  }

  get controls(): readonly Control[] {
    return [...(this.#children ?? [])];
  }

  get context(): RenderContext {
    if (this.#context === undefined)
      throw new LifecycleError('A control joins its page at init, and not before.');
    return this.#context;
  }

  on(phase: ControlPhase, handler: () => void): void {
    (this.#handlers ??= []).push({ phase, handler });
  }

  /** Appends a child, which catches up on the phases it missed. */
  add(child: Control): void {
    child.#parent?.remove(child);
    child.#parent = this;
    (this.#children ??= new Set()).add(child);
    if (this.#stage >= Stage.initialised) child.runInit(this.context);
    if (this.#stage >= Stage.loaded) child.runLoad();
    if (this.#stage >= Stage.preRendered) child.runPreRender();
  }

  remove(child: Control): void {
    if (this.#children?.delete(child) === true) child.#parent = undefined;
  }

  /** Builds the subtree on the way down, and raises init on the way up. */
  runInit(context: RenderContext): void {
    if (this.#stage !== Stage.created) return;
    this.#stage = Stage.initialising;
    this.#context = context;
    try {
      context.budget.enter();
      this.createChildControls();
      if (this.#children !== undefined) for (const child of this.#children) child.runInit(context);
      context.budget.leave();
    } catch (error) {
      throw this.locate(error);
    }
    this.#stage = Stage.initialised;
    this.raise('init');
  }

  runLoad(): void {
    if (this.#stage !== Stage.initialised) return;
    this.raise('load');
    if (this.#children !== undefined) for (const child of this.#children) child.runLoad();
    this.#stage = Stage.loaded;
  }

  runPreRender(): void {
    if (this.#stage !== Stage.loaded || !this.visible) return;
    this.raise('preRender');
    if (this.#children !== undefined) for (const child of this.#children) child.runPreRender();
    this.#stage = Stage.preRendered;
  }

  renderControl(): string {
    if (!this.visible) return '';
    const { budget } = this.context;
    try {
      budget.enter();
      const html = this.render();
      budget.checkOutput(html.length);
      budget.leave();
      return html;
    } catch (error) {
      throw this.locate(error);
    }
  }

  /** Children first. One handler's error is added to `errors`, and does not keep the others from running. */
  runUnload(errors: unknown[]): void {
    if (this.#children !== undefined) for (const child of this.#children) child.runUnload(errors);
    try {
      this.raise('unload');
    } catch (error) {
      errors.push(error);
    }
  }

  /** Called once, at init, before the children's own init. */
  protected createChildControls(): void {
    // A plain control has only the children that are added to it.
  }

  protected render(): string {
    return this.renderChildren();
  }

  protected renderChildren(except?: ReadonlySet<Control>): string {
    let html = '';
    for (const child of this.#children ?? []) {
      if (except?.has(child) === true) continue;
      html += child.renderControl();
      this.context.budget.checkOutput(html.length);
    }
    return html;
  }

  protected raise(phase: ControlPhase): void {
    if (this.#handlers === undefined) return;
    for (const entry of this.#handlers) if (entry.phase === phase) entry.handler();
  }

  /** Lets a control that knows its place in a source add it to a fault from below. */
  protected locate(error: unknown): unknown {
    return error;
  }
}

/** Fixed HTML. It is written as it is, and never compiled. */
export class LiteralControl extends Control {
  constructor(public html: string) {
    super();
  }

  protected override render(): string {
    return this.html;
  }
}
