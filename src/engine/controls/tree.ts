/** Changes to the control tree, without the checks that an application's calls get. */
import { LifecycleError } from '../errors.js';
import type { RenderContext } from '../render-context.js';
import type { Control } from './control.js';
import { maybeContextOf, Stage, STATE } from './internals.js';
import { catchUp } from './phases.js';

export function contextOf(control: Control): RenderContext {
  const context = maybeContextOf(control);
  if (context !== undefined) return context;
  throw new LifecycleError(
    'This control is not part of a page yet. Add it to one first, or do this in its init.',
  );
}

/** Makes `child` the last or the first child, and takes it through the phases that it missed. */
export function attach(container: Control, child: Control, place: 'last' | 'first' = 'last'): void {
  detach(child);
  const state = container[STATE];
  const children = (state.children ??= new Set());
  const later = place === 'first' ? [...children] : undefined;
  if (later !== undefined) children.clear();
  children.add(child);
  if (later !== undefined) for (const sibling of later) children.add(sibling);
  child[STATE].parent = container;
  if (state.stage >= Stage.initialised) catchUp(child, container);
}

export function detach(child: Control): void {
  const state = child[STATE];
  if (state.parent === undefined) return;
  state.parent[STATE].children?.delete(child);
  state.parent = undefined;
  if (state.stage !== Stage.created) state.context?.removed.push(child);
}

export function renderChildren(container: Control, except?: { has(child: Control): boolean }): string {
  const { children } = container[STATE];
  if (children === undefined) return '';
  const { budget } = contextOf(container);
  let html = '';
  for (const child of children) {
    if (except?.has(child) === true) continue;
    html += child.renderControl();
    budget.checkOutput(html.length);
  }
  return html;
}
