/**
 * What the framework keeps on a control, and the methods by which its own controls take part. They go by
 * symbols, so that no field or method of an application's class can collide with them.
 */
import type { ClientIdMode } from '../basics/page-options.js';
import type { RenderContext } from './render-context.js';
import type { Control } from '../controls/control.js';
import type { Origin } from '../controls/origin.js';
import type { StateBag } from '../controls/view-state.js';

export const STATE = Symbol('state');
/** Makes the children that come from markup. */
export const BUILD = Symbol('build');
/** At init, for a control that has a stem: makes it known to the render. */
export const JOIN = Symbol('join');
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

/** How far a control has come. A child added later is taken through the same steps at once. */
export const Stage = {
  created: 0,
  initialising: 1,
  initialised: 2,
  loaded: 3,
  preRendered: 4,
  announced: 5,
  unloaded: 6,
} as const;

/**
 * How a control bears on the ids below it. `markup` is a wrapper that code never sees; all after it are
 * naming containers.
 */
export type Role = 'plain' | 'markup' | 'owner' | 'placeholder' | 'container' | 'row';

export const NO_CHILDREN: ControlState[] = [];

export class ControlState {
  role: Role = 'plain';
  isComponent = false;
  /** True of the page, and of the placeholders that it fills. */
  holdsPageContent = false;
  /** Of one of the framework's own classes that nobody can extend, and that so has no hooks. */
  isSealed = false;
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
  stem: string | undefined;
  autoId: string | undefined;
  /** In a naming container: its controls by folded id, and how many got a name from each stem. */
  ids: Map<string, Control> | undefined;
  stemCounts: Map<string, number> | undefined;
  /** What findControl can reach from it, by folded id, as of one version of the tree. */
  reachable: { readonly asOf: number; readonly controls: ReadonlyMap<string, Control> } | undefined;

  constructor(readonly control: Control) {}
}

/** The context of the page that the control is part of, if it is part of one yet. */
export function maybeContextOf(control: Control): RenderContext | undefined {
  let state: ControlState | undefined = control[STATE];
  while (state !== undefined && state.context === undefined) state = state.parent;
  return state?.context;
}

/** Its containers, nearest first. */
export function* ancestorsOf(control: Control): Generator<Control> {
  for (let above = control[STATE].parent; above !== undefined; above = above.parent) yield above.control;
}

export function isWithin(control: Control, container: Control): boolean {
  let above: ControlState | undefined = control[STATE];
  while (above !== undefined && above.control !== container) above = above.parent;
  return above !== undefined;
}

/** Whether it is on the page, with nothing above it invisible or in a branch that is not taken. */
export function isShown(control: Control): boolean {
  const { parent, context, condition } = control[STATE];
  if (parent === undefined) return control === context?.page && control.visible;
  return isShown(parent.control) && condition?.() !== false && control.visible;
}
