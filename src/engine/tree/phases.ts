/**
 * The walks that take a subtree through each phase. lifecycle.ts has their order. They go over the controls'
 * states, which are all of one shape and so quick to read, and touch a control only where it takes part.
 */
import { LifecycleError } from '../basics/errors.js';
import { STEPS } from '../basics/limits.js';
import { inOrder, type Pending } from '../basics/pending.js';
import {
  BIND,
  BUILD,
  type ControlPhase,
  type ControlState,
  ENTER,
  HOOKS,
  LOCATE,
  maybeContextOf,
  NO_CHILDREN,
  RESTORE,
  Stage,
  STATE,
  type TreeNode,
} from './control-state.js';
import { register } from './naming.js';
import type { RenderContext } from './render-context.js';

export type Step = (state: ControlState, context: RenderContext) => Pending;

export function ensureChildControls(state: ControlState): void {
  if (state.needsMasters) state.context?.requireControls();
  if (state.isBuilt) return;
  state.isBuilt = true;
  state.control[BUILD]();
}

/** Builds the subtree on the way down, and raises init on the way up. */
export function initialise(state: ControlState, context: RenderContext): Pending {
  if (state.context !== undefined && state.context !== context)
    throw new LifecycleError('A control belongs to another request. Make a new one for each.');
  if (state.stage !== Stage.created) return undefined;
  state.stage = Stage.initialising;
  state.context = context;
  let pending;
  try {
    state.depth = 1 + (state.parent?.depth ?? 0);
    context.budget.step(STEPS.control);
    context.budget.checkDepth(state.depth);
    register(state);
    ensureChildControls(state);
    pending = eachChild(state, context, initialise);
  } catch (error) {
    throw state.control[LOCATE](error);
  }
  return after(pending && located(pending, state.control), finishInit, state, context);
}

const finishInit: Step = (state, context) => {
  state.stage = Stage.initialised;
  if (state.namePrefix !== undefined) {
    context.named.push(state.control);
    context.hasRepeaters ||= BIND in state.control;
  }
  return raise(state, context, 'init');
};

/** Gives the subtree its view state and posted values, all before any load. */
export function restore(state: ControlState, context: RenderContext): Pending {
  state.control[RESTORE]();
  return eachChild(state, context, restore);
}

export function load(state: ControlState, context: RenderContext): Pending {
  if (state.stage !== Stage.initialised || !(context.hasListeners || state.role === 'owner'))
    return undefined;
  return after(raise(state, context, 'load'), loadChildren, state, context);
}

const loadChildren: Step = (state, context) =>
  after(eachChild(state, context, load), advance, state, context);

export function preRender(state: ControlState, context: RenderContext): Pending {
  if (state.stage !== Stage.loaded || !appears(state, context)) return undefined;
  return after(raise(state, context, 'preRender'), preRenderChildren, state, context);
}

const preRenderChildren: Step = (state, context) =>
  after(eachChild(state, context, preRender), advance, state, context);

const advance: Step = (state) => {
  state.stage++;
  return undefined;
};

/** Once in each round. What an earlier handler made visible gets its preRender on the way. */
export function bindData(state: ControlState, context: RenderContext): Pending {
  if (state.bindingRound === context.bindingRound || !appears(state, context)) return undefined;
  return after(context.hasPreRendered ? preRender(state, context) : undefined, bindSelf, state, context);
}

const bindSelf: Step = (state, context) =>
  after(raise(state, context, 'dataBinding'), bindChildren, state, context);

const bindChildren: Step = (state, context) => {
  if (state.role === 'container') state.control[BIND]?.();
  return after(eachChild(state, context, bindData), finishBinding, state, context);
};

const finishBinding: Step = (state, context) => void (state.bindingRound = context.bindingRound);

/** The last hooks before the output is written, which is done in one go. */
export function raiseRender(state: ControlState, context: RenderContext): Pending {
  if (state.stage >= Stage.renderRaised || !appears(state, context)) return undefined;
  return after(bindData(state, context), raiseRenderSelf, state, context);
}

const raiseRenderSelf: Step = (state, context) => {
  state.stage = Stage.renderRaised;
  return after(raise(state, context, 'render'), raiseRenderChildren, state, context);
};

const raiseRenderChildren: Step = (state, context) => eachChild(state, context, raiseRender);

/** Children first. One handler's error is noted, and does not keep the others from running. */
export function unload(state: ControlState, context: RenderContext): Pending {
  if (state.stage === Stage.unloaded || (state.context ?? context) !== context) return undefined;
  if (!context.hasListeners && state.role !== 'owner') return undefined;
  return after(eachChild(state, context, unload, false), unloadSelf, state, context);
}

const unloadSelf: Step = (state, context) => {
  state.stage = Stage.unloaded;
  try {
    return raise(state, context, 'unload')?.catch(context.noteError);
  } catch (error) {
    context.noteError(error);
    return undefined;
  }
};

/** Makes a control the last or the first child, unchecked, and takes it through the phases that it missed. */
export function addChild(above: ControlState, state: ControlState, place?: 'first'): void {
  if (state.parent !== undefined) removeChildren(state.parent, (other) => other === state);
  if (above.children === NO_CHILDREN) above.children = [state];
  else if (place === 'first') above.children = [state, ...above.children];
  else above.children.push(state);
  state.parent = above;
  noteChange(above);
  if (above.stage >= Stage.initialised) catchUp(state, above);
}

/** Removes the children that `leaves` is true of. */
export function removeChildren(container: ControlState, leaves: (child: ControlState) => boolean): void {
  const leaving = container.children.filter(leaves);
  if (leaving.length === 0) return;
  for (const child of leaving) {
    child.parent = child.condition = undefined;
    if (child.stage !== Stage.created) child.context?.removed.push(child);
  }
  container.children = container.children.filter(({ parent }) => parent === container);
  noteChange(container);
}

function noteChange(container: ControlState): void {
  const context = container.context ?? maybeContextOf(container.control);
  if (context !== undefined) context.treeVersion++;
}

/** Takes a child that has just been added through every phase that its container has finished. */
function catchUp(child: ControlState, container: ControlState): void {
  const { context } = container;
  if (context === undefined) return;
  const isNew = child.stage === Stage.created;
  const steps: (() => Step | false)[] = [
    () => initialise,
    () => isNew && context.isRestored && restore,
    () => container.stage >= Stage.loaded && load,
    () => container.stage >= Stage.preRendered && preRender,
    () => container.bindingRound === context.bindingRound && bindData,
  ];
  const pending = inOrder(steps.values(), (due) => (due() || undefined)?.(child, context));
  if (pending === undefined) return;
  child.catchingUp = pending.finally(() => (child.catchingUp = undefined));
  context.defer(child.catchingUp);
}

/** Calls the control's handlers for an event, one after another. */
export function raiseEvent(control: TreeNode, context: RenderContext, event: string): Pending {
  const handlers = control[STATE].handlers?.get(event.toLowerCase());
  if (handlers === undefined) return undefined;
  return inOrder(handlers.values(), (handler) => context.runCode(() => handler(control as never)));
}

function raise(state: ControlState, context: RenderContext, phase: ControlPhase): Pending {
  if (state.role === 'owner') state.control[ENTER]?.(phase);
  return context.hasCode && !state.hasNoHooks
    ? callHooks(state.control, context, phase)
    : state.handlers && raiseEvent(state.control, context, phase);
}

function callHooks(control: TreeNode, context: RenderContext, phase: ControlPhase): Pending {
  const hook = (control as unknown as Partial<Record<string, () => unknown>>)[HOOKS[phase]];
  const own = hook && context.runCode(() => hook.call(control));
  return own?.then(() => raiseEvent(control, context, phase)) ?? raiseEvent(control, context, phase);
}

/** A handler that removes or prepends a child replaces the list. The walk then starts over, and each step skips what it has done. */
function eachChild(state: ControlState, context: RenderContext, step: Step, waits = true, from = 0): Pending {
  let list = state.children;
  for (let index = from; index < list.length; index++) {
    const child = list[index] as ControlState;
    const pending = after(waits ? child.catchingUp : undefined, step, child, context);
    if (pending !== undefined) return resume(pending, state, context, step, waits, list, index + 1);
    if (state.children !== list) [list, index] = [state.children, -1];
  }
  return undefined;
}

function resume(
  pending: Promise<void>,
  state: ControlState,
  context: RenderContext,
  step: Step,
  waits: boolean,
  list: readonly ControlState[],
  next: number,
): Pending {
  return pending.then(() => eachChild(state, context, step, waits, state.children === list ? next : 0));
}

function after(pending: Pending, next: Step, state: ControlState, context: RenderContext): Pending {
  return pending === undefined ? next(state, context) : later(pending, next, state, context);
}

/** Apart from `after`, so that the usual way through makes no closure. */
function later(pending: Promise<void>, next: Step, state: ControlState, context: RenderContext): Pending {
  return pending.then(() => next(state, context));
}

function located(pending: Promise<void>, control: TreeNode): Promise<void> {
  return pending.catch((error: unknown) => {
    throw control[LOCATE](error);
  });
}

function appears(state: ControlState, context: RenderContext): boolean {
  // Where nothing listens, a phase has work only for the page and its masters.
  if (!context.hasListeners) return state.role === 'owner';
  return (
    state.condition?.() !== false &&
    (state.hasNoHooks && state.bag === undefined ? true : state.control.visible)
  );
}
