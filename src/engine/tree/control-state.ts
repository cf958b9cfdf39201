/**
 * What the framework keeps on a control, and the methods by which its own controls take part. They go by
 * symbols, so that no field or method of an application's class can collide with them.
 */
import { LifecycleError } from '../basics/errors.js';
import type { ClientIdMode } from '../basics/page-options.js';
import type { Json, Storable } from '../basics/values.js';
import type { Origin } from '../evaluation/evaluate.js';
import type { RenderContext } from './render-context.js';
import type { SavedValues } from './visitor.js';

export const STATE = Symbol('state');
/** Makes the children that come from markup. */
export const BUILD = Symbol('build');
/** Tells a page or a master which phase it enters. */
export const ENTER = Symbol('enter');
/** The control's own data binding, after the hooks. */
export const BIND = Symbol('bind');
/** Throws if a container may not be given this child now. */
export const ADMIT = Symbol('admit');
/** Gives a fault from below its place in a source. */
export const LOCATE = Symbol('locate');
/** Takes what was posted for the control. */
export const RESTORE = Symbol('restore');

export const HOOKS = {
  init: 'onInit',
  load: 'onLoad',
  preRender: 'onPreRender',
  dataBinding: 'onDataBinding',
  render: 'onRender',
  unload: 'onUnload',
} as const;

export type ControlPhase = keyof typeof HOOKS;

/** A control, as the tree and its walks see it. Each is a `Control`, which adds what applications use. */
export interface TreeNode {
  readonly [STATE]: ControlState;
  readonly visible: boolean;
  [BUILD](): void;
  [ENTER]?(phase: ControlPhase): void;
  [BIND]?(): void;
  [LOCATE](error: unknown): unknown;
  [RESTORE](): void;
}

/** How far a control has come. A child added later is taken through the same steps at once. */
export const Stage = {
  created: 0,
  initialising: 1,
  initialised: 2,
  loaded: 3,
  preRendered: 4,
  renderRaised: 5,
  unloaded: 6,
} as const;

/**
 * How a control bears on the ids below it. `markup` is a wrapper that code never sees; all after it are
 * naming containers.
 */
type Role = 'plain' | 'markup' | 'owner' | 'placeholder' | 'container' | 'row';

export const NO_CHILDREN: ControlState[] = [];

export class ControlState {
  role: Role = 'plain';
  isComponent = false;
  /** True of a master and of a page that has one. Their children are out of reach until preInit has ended. */
  needsMasters = false;
  /** True of the page, and of the placeholders that it fills. */
  holdsPageContent = false;
  /** Of one of the framework's own classes that nobody can extend, and that so has no hooks. */
  hasNoHooks = false;
  parent: ControlState | undefined;
  /** Appended to in place. Any other change replaces the list, which is how a walk under way can tell. */
  children: ControlState[] = NO_CHILDREN;
  /** Whether the markup around it lets it appear. */
  condition: (() => boolean) | undefined;
  context: RenderContext | undefined;
  origin: Origin | undefined;
  stage: number = Stage.created;
  /** How many controls stand above it, once it has been initialised. */
  depth = 0;
  isBuilt = false;
  enableViewState = true;
  /** The last round of data binding that it has been through. */
  bindingRound = 0;
  /** While an async hook holds up the phases that it missed. */
  catchingUp: Promise<void> | undefined;
  handlers: Map<string, ((...args: never[]) => unknown)[]> | undefined;
  delegate: ((original: () => string, control: never) => string) | undefined;
  /** A placeholder's, which is written once. */
  keptOutput: string | undefined;
  bag: StateBag | undefined;
  id: string | undefined;
  clientIdMode: ClientIdMode | undefined;
  prefixesIds = true;
  /** For a control that needs a name even without an id: what to call it, and then the name that it got. */
  namePrefix: string | undefined;
  autoId: string | undefined;
  /** In a naming container: its controls by folded id, and how many got a name from each namePrefix. */
  ids: Map<string, TreeNode> | undefined;
  prefixCounts: Map<string, number> | undefined;
  /** What findControl can reach from it, by folded id, as of one version of the tree. */
  reachable: { readonly asOf: number; readonly controls: ReadonlyMap<string, TreeNode> } | undefined;

  constructor(readonly control: TreeNode) {}
}

/** The context of the page that the control is part of, if it is part of one yet. */
export function maybeContextOf(control: TreeNode): RenderContext | undefined {
  let state: ControlState | undefined = control[STATE];
  while (state !== undefined && state.context === undefined) state = state.parent;
  return state?.context;
}

export function contextOf(control: TreeNode): RenderContext {
  const context = maybeContextOf(control);
  if (context !== undefined) return context;
  throw new LifecycleError(
    'This control is not part of a page yet. Add it to one first, or do this in its init.',
  );
}

/** Its containers, nearest first. */
export function* ancestorsOf(control: TreeNode): Generator<TreeNode> {
  for (let above = control[STATE].parent; above !== undefined; above = above.parent) yield above.control;
}

export function isWithin(control: TreeNode, container: TreeNode): boolean {
  let above: ControlState | undefined = control[STATE];
  while (above !== undefined && above.control !== container) above = above.parent;
  return above !== undefined;
}

/** Whether it is on the page, with nothing above it invisible or in a branch that is not taken. */
export function isShown(control: TreeNode): boolean {
  const { parent, context, condition } = control[STATE];
  if (parent === undefined) return control === context?.page && control.visible;
  return isShown(parent.control) && condition?.() !== false && control.visible;
}

/** Values that come back with the next postback. They travel in the page, so keep them small. */
export interface ViewState {
  get(key: string): Json | undefined;
  set<Value>(key: string, value: Value & Storable<Value>): void;
  delete(key: string): void;
}

/** Keeps an application's keys apart from those of the control's own properties. */
const APPLICATION = '.';

/** What has been set on one control, in two layers: what every request sets anew, and what must be carried over. */
export class StateBag {
  readonly #initial = new Map<string, Json>();
  readonly #changed = new Map<string, Json>();

  constructor(private readonly control: TreeNode) {}

  static of(control: TreeNode): StateBag {
    return (control[STATE].bag ??= new StateBag(control));
  }

  get(key: string): Json | undefined {
    return this.#changed.has(key) ? this.#changed.get(key) : this.#initial.get(key);
  }

  keys(): Set<string> {
    return new Set([...this.#initial.keys(), ...this.#changed.keys()]);
  }

  /** `written` is what the markup gives. Init and data binding run on every request, so what they set is no change. */
  set(key: string, value: Json, written?: Json): void {
    const context = maybeContextOf(this.control);
    const isRecomputed = context?.phase === 'dataBinding' && !key.startsWith(APPLICATION);
    this.#changed.delete(key);
    if (context?.isTracking !== true || this.control[STATE].stage < Stage.initialised || isRecomputed) {
      this.#initial.set(key, value);
    } else if (
      typeof value === 'object' ||
      value !== (this.#initial.has(key) ? this.#initial.get(key) : written)
    ) {
      this.#changed.set(key, value);
      (context.stateful ??= new Set()).add(this.control);
    }
  }

  forget(key: string): void {
    this.#initial.delete(key);
    this.#changed.delete(key);
  }

  save(): SavedValues {
    return [...this.#changed];
  }

  restore(saved: SavedValues): void {
    for (const [key, value] of saved) this.#changed.set(key, value);
    (contextOf(this.control).stateful ??= new Set()).add(this.control);
  }

  forApplication(): ViewState {
    return {
      get: (key) => this.get(APPLICATION + key),
      set: (key, value) => {
        this.set(APPLICATION + key, value as Json);
      },
      delete: (key) => {
        this.forget(APPLICATION + key);
      },
    };
  }
}
