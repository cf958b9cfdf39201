/** Writing a control's HTML. Every control's output passes through here, which is why all honour a render delegate. */
import { LifecycleError } from '../basics/errors.js';
import { refuseAsync } from '../basics/pending.js';
import { type ControlState, LOCATE } from './control-state.js';
import { bindData } from './phases.js';
import { contextOf } from '../controls/tree.js';

interface Renders {
  render(): string;
}

export function renderControl(state: ControlState): string {
  if (state.keptOutput !== undefined) return state.keptOutput;
  const { control, delegate } = state;
  const context = state.context ?? contextOf(control);
  const { budget } = context;
  try {
    const isVisible = (state.isSealed && state.bag === undefined) || control.visible;
    budget.enter();
    // It may have been hidden, or not there, when the others were bound.
    if (
      isVisible &&
      context.phase === 'output' &&
      state.bindingRound !== context.bindingRound &&
      context.hasListeners
    )
      context.defer(bindData(state, context));
    let html: unknown = '';
    if (isVisible)
      html = delegate === undefined ? (control as unknown as Renders).render() : delegated(state, delegate);
    if (typeof html !== 'string') refuseOutput(html);
    budget.checkOutput(html.length);
    budget.leave();
    // `filled` may ask for a placeholder before the markup does.
    if (state.role === 'placeholder' && context.phase === 'output') state.keptOutput = html;
    return html;
  } catch (error) {
    throw control[LOCATE](error);
  }
}

export function renderChildren({ children, context }: ControlState): string {
  let html = '';
  for (const child of children) {
    html += renderControl(child);
    context?.budget.checkOutput(html.length);
  }
  return html;
}

function delegated({ control }: ControlState, delegate: NonNullable<ControlState['delegate']>): string {
  return delegate(() => (control as unknown as Renders).render(), control as never);
}

function refuseOutput(output: unknown): never {
  refuseAsync(output, 'A render method or delegate');
  throw new LifecycleError(
    `A render method or delegate must return its HTML, and one returned ${typeof output}.`,
  );
}
