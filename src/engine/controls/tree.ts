/** Changes to the control tree, without the checks that an application's calls get. */
import { LifecycleError } from '../basics/errors.js';
import type { RenderContext } from '../tree/render-context.js';
import type { Control } from './control.js';
import { type ControlState, maybeContextOf, NO_CHILDREN, Stage, STATE } from '../tree/control-state.js';
import { catchUp } from '../tree/phases.js';

export function contextOf(control: Control): RenderContext {
  const context = maybeContextOf(control);
  if (context !== undefined) return context;
  throw new LifecycleError(
    'This control is not part of a page yet. Add it to one first, or do this in its init.',
  );
}

/** Makes `child` the last or the first child, and takes it through the phases that it missed. */
export function attach(container: Control, child: Control, place: 'last' | 'first' = 'last'): void {
  attachState(container[STATE], child[STATE], place);
}

/** For callers that know the classes involved, and so get at the states faster. */
export function attachState(
  above: ControlState,
  state: ControlState,
  place: 'last' | 'first' = 'last',
): void {
  if (state.parent !== undefined) detach(state.parent, (other) => other === state);
  if (above.children === NO_CHILDREN) above.children = [state];
  else if (place === 'first') above.children = [state, ...above.children];
  else above.children.push(state);
  state.parent = above;
  noteChange(above);
  if (above.stage >= Stage.initialised) catchUp(state, above);
}

/** Removes the children that `leaves` is true of. */
export function detach(container: ControlState, leaves: (child: ControlState) => boolean): void {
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
