import { LifecycleError, resolveClientUrl, resolveUrl } from '../basics/errors.js';
import { escapeHtml } from '../basics/escapers.js';
import { checkControlId } from '../basics/names.js';
import type { ClientIdMode } from '../basics/page-options.js';
import { refuseAsync } from '../basics/pending.js';
import {
  ADMIT,
  BIND,
  BUILD,
  contextOf,
  type ControlPhase,
  ControlState,
  ENTER,
  isWithin,
  LOCATE,
  RESTORE,
  Stage,
  STATE,
  StateBag,
  type ViewState,
} from '../tree/control-state.js';
import { findControl } from '../tree/find-control.js';
import { clientIdOf, namingContainerOf } from '../tree/naming.js';
import { renderChildren, renderControl } from '../tree/output.js';
import { addChild, ensureChildControls, raiseEvent, removeChildren } from '../tree/phases.js';
import { postBackOf } from '../tree/post-back.js';
import type { RenderContext } from '../tree/render-context.js';
import type { Page } from './page.js';

/** What a hook returns. The lifecycle waits for a promise before it goes on. */
export type Hook = void | Promise<void>;

/** A node of the tree that one request builds. Controls are never shared between requests. */
export class Control<Event extends string = never> {
  /**
   * For a registered class: how long visitors may share what it renders. A page is cached only if every
   * class on it allows that, and none reads anything of the visitor.
   */
  static readonly cacheSeconds: number = 0;

  declare readonly [STATE]: ControlState;

  constructor() {
    // Not a field, which V8 defines slowly on objects of so many classes.
    this[STATE] = new ControlState(this);
  }

  get id(): string | undefined {
    return this[STATE].id;
  }

  set id(id: string | undefined) {
    if (this[STATE].stage !== Stage.created)
      throw new LifecycleError('An id cannot change after init. Set it before adding the control.');
    if (id !== undefined) checkControlId(id);
    this[STATE].id = id;
  }

  /** Undefined inherits the mode of the naming container. */
  get clientIdMode(): ClientIdMode | undefined {
    return this[STATE].clientIdMode;
  }

  set clientIdMode(mode: ClientIdMode | undefined) {
    this[STATE].clientIdMode = mode;
  }

  /** The id that the browser sees. */
  get clientId(): string {
    contextOf(this);
    return clientIdOf(this);
  }

  /** An invisible control, and all below it, skips preRender, data binding and render, and takes no events. */
  get visible(): boolean {
    return this[STATE].bag?.get('visible') !== false;
  }

  set visible(visible: boolean) {
    StateBag.of(this).set('visible', visible, true);
  }

  get viewState(): ViewState {
    return StateBag.of(this).forApplication();
  }

  /** False keeps it, and all below it, from saving view state. */
  get enableViewState(): boolean {
    return this[STATE].enableViewState;
  }

  set enableViewState(enabled: boolean) {
    this[STATE].enableViewState = enabled;
  }

  get page(): Page {
    return contextOf(this).page as Page;
  }

  get parent(): Control | undefined {
    const { parent } = this[STATE];
    const control = parent?.control as Control | undefined;
    return parent?.role === 'markup' ? control?.parent : control;
  }

  get namingContainer(): Control | undefined {
    return namingContainerOf(this) as Control | undefined;
  }

  /** In a repeater's row: the item that the row shows. */
  get dataItem(): unknown {
    return this.parent?.dataItem;
  }

  /** Its child controls. The markup between them is not among them. */
  get controls(): readonly Control[] {
    ensureChildControls(this[STATE]);
    return this[STATE].children.flatMap(({ role, control }) =>
      role === 'markup' ? (control as Control).controls : (control as Control),
    );
  }

  /** Appends controls, after any markup. A string is text. Each catches up on the phases that it missed. */
  add(...children: (Control | string)[]): this {
    for (const child of children) addChild(this[STATE], admit(this, child)[STATE]);
    return this;
  }

  /** As `add`, but before everything that it holds. */
  prepend(child: Control | string): this {
    addChild(this[STATE], admit(this, child)[STATE], 'first');
    return this;
  }

  remove(child: Control): void {
    const { parent } = child[STATE];
    if (parent !== undefined && child.parent === this)
      removeChildren(parent, ({ control }) => control === child);
  }

  /** Removes its controls and its markup. */
  clear(): void {
    ensureChildControls(this[STATE]);
    removeChildren(this[STATE], () => true);
  }

  /** By id, in any letter case. It looks through masters and placeholders; "card$name" looks into a component. */
  findControl(id: string): Control | undefined {
    return findControl(this, id) as Control | undefined;
  }

  /** As findControl, but typed, and an error if there is no such control. */
  control(id: string): Control;
  control<Found extends Control>(id: string, type: abstract new (...args: never[]) => Found): Found;
  control(id: string, type?: abstract new (...args: never[]) => Control): Control {
    const found = this.findControl(id);
    if (found === undefined)
      throw new LifecycleError(`There is no control "${id}" here. Has it runat="server"?`);
    const { name } = found.constructor;
    if (type === undefined || found instanceof type) return found;
    throw new LifecycleError(`The control "${id}" is a ${name}, not a ${type.name}.`);
  }

  /** Adds a handler, which may be async. */
  on(event: ControlPhase | Event, handler: (control: this) => unknown): this {
    const state = this[STATE];
    const key = event.toLowerCase();
    state.handlers ??= new Map();
    state.handlers.set(key, [...(state.handlers.get(key) ?? []), handler]);
    return this;
  }

  /** Replaces all of the control's output with the HTML returned. `original` renders it as it would have been. */
  setRenderMethodDelegate(delegate: (original: () => string, control: this) => string): this {
    const state = this[STATE];
    const inner = state.delegate;
    state.delegate = (original) => delegate(inner ? () => inner(original, this as never) : original, this);
    return this;
  }

  /** Turns a leading "~/" into the site's root. */
  resolveUrl(url: string): string {
    return resolveUrl(url, contextOf(this));
  }

  /** As resolveUrl, but relative to the page that is being shown. */
  resolveClientUrl(url: string): string {
    return resolveClientUrl(url, contextOf(this));
  }

  /** Its HTML, through its render delegate if it has one. */
  renderControl(): string {
    return renderControl(this[STATE]);
  }

  /** Called once: at init, or as soon as anything touches the children. */
  protected createChildControls?(): unknown;

  /** Children first. Every control exists, but view state and posted values are not back yet. */
  protected onInit?(): Hook;
  /** Parents first, as are the next three. */
  protected onLoad?(): Hook;
  protected onPreRender?(): Hook;
  /** Runs before render, and on a postback also before the events: the place to read data. */
  protected onDataBinding?(): Hook;
  /** The last hook before the output is written. */
  protected onRender?(): Hook;
  /** Children first, also after an error or a redirect. */
  protected onUnload?(): Hook;

  /** Raises an event of a custom control's own, which markup handles as `onserverNAME`. */
  protected raise(event: Event): Promise<void> {
    const context = contextOf(this);
    const pending = raiseEvent(this, context, event);
    context.defer(pending);
    return pending ?? Promise.resolve();
  }

  /** Returns HTML, so text in it must be escaped. */
  protected render(): string {
    return this.renderChildren();
  }

  protected renderChildren(): string {
    ensureChildControls(this[STATE]);
    return renderChildren(this[STATE]);
  }

  [BUILD](): void {
    refuseAsync(this.createChildControls?.(), 'createChildControls');
  }

  [ENTER]?(phase: ControlPhase): void;
  [BIND]?(): void;
  [ADMIT]?(): void;

  [LOCATE](error: unknown): unknown {
    return this[STATE].origin?.locate(error) ?? error;
  }

  [RESTORE](): void {
    const saved = postBackOf(this)?.savedValuesOf(this);
    if (saved !== undefined) StateBag.of(this).restore(saved);
  }
}

function admit(container: Control, child: Control | string): Control {
  container[ADMIT]?.();
  ensureChildControls(container[STATE]);
  if (typeof child === 'string') return new LiteralControl(escapeHtml(child));
  if (!(child instanceof Control))
    throw new TypeError(`Only controls and text can be added, not ${typeof child}.`);
  if (isWithin(container, child))
    throw new LifecycleError('A control cannot be added to itself, or below itself.');
  return child;
}

/** Fixed HTML. It is written as it is, and never compiled. */
export class LiteralControl extends Control {
  constructor(public html: string) {
    super();
    const state = this[STATE];
    state.hasNoHooks = state.isBuilt = new.target === LiteralControl;
  }

  protected override render(): string {
    return this.html + renderChildren(this[STATE]);
  }
}

/** A block whose HTML is made when the output is written, since it may read records. */
export class ComputedControl extends Control {
  constructor(private readonly compute: (context: RenderContext) => string) {
    super();
    this[STATE].hasNoHooks = this[STATE].isBuilt = true;
  }

  protected override render(): string {
    const context = contextOf(this);
    const html = this.compute(context);
    context.budget.handleText(html.length);
    return html;
  }
}
