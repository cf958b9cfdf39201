/** The walks that take a subtree through each phase. lifecycle.ts has their order. */
import { andThen, inOrder, type Pending } from '../pending.js';
import type { RenderContext } from '../render-context.js';
import type { ControlEvent } from '../trace.js';
import type { Control } from './control.js';
import { BIND, BUILD, ENTER, LOCATE, RESTORE, SHOWS, Stage, STATE } from './internals.js';
import { register } from './naming.js';

const HOOKS = {
  init: 'onInit',
  load: 'onLoad',
  preRender: 'onPreRender',
  dataBinding: 'onDataBinding',
  render: 'onRender',
  unload: 'onUnload',
} as const;

export type ControlPhase = keyof typeof HOOKS;
type Step = (control: Control, context: RenderContext) => Pending;

export function ensureChildControls(control: Control): void {
  const state = control[STATE];
  if (state.isBuilt) return;
  state.isBuilt = true;
  control[BUILD]();
}

/** Builds the subtree on the way down, and raises init on the way up. */
export function initialise(control: Control, context: RenderContext): Pending {
  const state = control[STATE];
  if (state.stage !== Stage.created) return undefined;
  state.stage = Stage.initialising;
  state.context = context;
  let pending;
  try {
    state.depth = 1 + (state.parent?.[STATE].depth ?? 0);
    context.budget.step();
    context.budget.checkDepth(state.depth);
    register(control);
    ensureChildControls(control);
    pending = eachChild(control, context, initialise);
  } catch (error) {
    throw control[LOCATE](error);
  }
  if (pending === undefined) return finishInit(control, context);
  return pending.then(
    () => finishInit(control, context),
    (error: unknown) => {
      throw control[LOCATE](error);
    },
  );
}

function finishInit(control: Control, context: RenderContext): Pending {
  control[STATE].stage = Stage.initialised;
  return raise(control, context, 'init');
}

/** Gives the subtree its view state and posted values, all before any load. */
export function restore(control: Control, context: RenderContext): Pending {
  control[RESTORE]();
  return eachChild(control, context, restore);
}

export function load(control: Control, context: RenderContext): Pending {
  return descend(control, context, 'load', Stage.loaded, load);
}

export function preRender(control: Control, context: RenderContext): Pending {
  return appears(control) ? descend(control, context, 'preRender', Stage.preRendered, preRender) : undefined;
}

function descend(
  control: Control,
  context: RenderContext,
  phase: ControlPhase,
  stage: number,
  step: Step,
): Pending {
  const state = control[STATE];
  if (state.stage !== stage - 1) return undefined;
  const children = andThen(raise(control, context, phase), () => eachChild(control, context, step));
  return andThen(children, () => void (state.stage = stage));
}

/** Once in each round. What an earlier handler made visible gets its preRender on the way. */
export function bindData(control: Control, context: RenderContext): Pending {
  const state = control[STATE];
  if (state.bindingRound === context.bindingRound || !appears(control)) return undefined;
  const ready = context.hasPreRendered ? preRender(control, context) : undefined;
  const raised = andThen(ready, () => raise(control, context, 'dataBinding'));
  const children = andThen(raised, () => {
    control[BIND]?.();
    return eachChild(control, context, bindData);
  });
  return andThen(children, () => void (state.bindingRound = context.bindingRound));
}

/** The last hooks before the output is written, which is done in one go. */
export function announceRender(control: Control, context: RenderContext): Pending {
  if (!appears(control)) return undefined;
  const raised = andThen(bindData(control, context), () => raise(control, context, 'render'));
  return andThen(raised, () => eachChild(control, context, announceRender));
}

/** Children first. One handler's error is added to `errors`, and does not keep the others from running. */
export function unload(control: Control, context: RenderContext, errors: unknown[]): Pending {
  const state = control[STATE];
  if (state.stage === Stage.unloaded) return undefined;
  const keep = (error: unknown): undefined => void errors.push(error);
  const children =
    state.children && inOrder(state.children.values(), (child) => unload(child, context, errors));
  return andThen(children, () => {
    state.stage = Stage.unloaded;
    try {
      return raise(control, context, 'unload')?.catch(keep);
    } catch (error) {
      keep(error);
      return undefined;
    }
  });
}

/** Takes a child that has just been added through every phase that its container has finished. */
export function catchUp(child: Control, container: Control): void {
  const { context } = container[STATE];
  if (context === undefined) return;
  const isNew = child[STATE].stage === Stage.created;
  const steps: Step[] = [
    initialise,
    (control) => (isNew && context.isRestored ? restore(control, context) : undefined),
    (control) => (container[STATE].stage >= Stage.loaded ? load(control, context) : undefined),
    (control) => (container[STATE].stage >= Stage.preRendered ? preRender(control, context) : undefined),
    (control) =>
      container[STATE].bindingRound === context.bindingRound ? bindData(control, context) : undefined,
  ];
  const pending = inOrder(steps.values(), (step) => step(child, context));
  if (pending === undefined) return;
  const state = child[STATE];
  state.catchingUp = pending.finally(() => (state.catchingUp = undefined));
  context.defer(state.catchingUp);
}

/** Calls the control's handlers for an event, one after another. */
export function raiseEvent(control: Control, context: RenderContext, event: ControlEvent): Pending {
  const handlers = control[STATE].handlers?.get(event);
  if (handlers === undefined) return undefined;
  return inOrder(handlers.values(), (handler) => context.runCode(() => handler(control as never)));
}

function raise(control: Control, context: RenderContext, phase: ControlPhase): Pending {
  control[ENTER]?.(phase);
  if (!context.hasCode) return undefined;
  const hooks = control as unknown as Partial<Record<string, () => unknown>>;
  const hook = hooks[HOOKS[phase]];
  const own = hook && context.runCode(() => hook.call(control));
  return andThen(own, () => raiseEvent(control, context, phase));
}

function eachChild(control: Control, context: RenderContext, step: Step): Pending {
  const { children } = control[STATE];
  if (children === undefined) return undefined;
  return inOrder(children.values(), (child) => {
    const { catchingUp } = child[STATE];
    return catchingUp === undefined ? step(child, context) : catchingUp.then(() => step(child, context));
  });
}

function appears(control: Control): boolean {
  const { parent } = control[STATE];
  return (parent === undefined || parent[SHOWS]?.(control) !== false) && control.visible;
}
