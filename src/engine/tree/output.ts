/** Writing a control's HTML. Every control's output passes through here, which is why all honour a render delegate. */
import { Fault, LifecycleError, TemplateError } from '../basics/errors.js';
import { LIMITS } from '../basics/limits.js';
import { type Pending, refuseAsync } from '../basics/pending.js';
import type { RenderPlugin } from '../evaluation/template-context.js';
import { contextOf, type ControlState, LOCATE, STATE } from './control-state.js';
import { bindData } from './phases.js';
import type { RenderContext } from './render-context.js';

interface Renders {
  render(): string;
}

export function renderControl(state: ControlState): string {
  if (state.keptOutput !== undefined) return state.keptOutput;
  const { control, delegate } = state;
  const context = state.context ?? contextOf(control);
  const { budget } = context;
  try {
    const isVisible = (state.hasNoHooks && state.bag === undefined) || control.visible;
    budget.enter();
    // It may have been hidden, or not there, when the others were bound.
    const isUnbound = context.phase === 'output' && state.bindingRound !== context.bindingRound;
    if (isVisible && isUnbound && context.hasListeners) context.defer(bindData(state, context));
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

/** The whole page, after each of the render's plugins has had its say. */
export function writePage(context: RenderContext): string {
  context.environment.regions?.splice(0);
  let html = renderControl(context.page[STATE]);
  for (const plugin of context.plugins?.values() ?? []) {
    if (plugin.needsRewrite?.() === true) {
      forgetOutput(context, plugin);
      return writePage(context);
    }
    html = plugin.finish?.(html) ?? html;
  }
  return html;
}

/** Takes a step of the lifecycle, and again for as long as it met records that had yet to be loaded. */
export function withRecords(context: RenderContext, step: () => Pending, round = 1): Pending {
  const { budget, environment } = context;
  const { spent } = budget;
  const repeatIfMissing = (): Pending => {
    const loading = environment.records?.loadMissing();
    if (loading === undefined) return undefined;
    budget.pause();
    return loading.finally(budget.resume.bind(budget)).then(() => {
      if (round > LIMITS.recordRounds) {
        const problem = `The render looks things up ${LIMITS.recordRounds} times over, each time by what it found before.`;
        throw new Fault('render-limit', problem);
      }
      budget.rewind(spent);
      context.noteRecordsLoaded();
      forgetOutput(context);
      return withRecords(context, step, round + 1);
    });
  };
  let pending;
  try {
    pending = step();
  } catch (error) {
    // A record's fallback value may have caused it.
    const repeating = error instanceof TemplateError ? repeatIfMissing() : undefined;
    if (repeating === undefined) throw error;
    return repeating;
  }
  return pending?.then(repeatIfMissing) ?? repeatIfMissing();
}

/** So that the page can be written once more. */
function forgetOutput({ page, plugins }: RenderContext, except?: RenderPlugin): void {
  const forget = (state: ControlState): void => {
    state.keptOutput = undefined;
    state.children.forEach(forget);
  };
  forget(page[STATE]);
  for (const plugin of plugins?.values() ?? []) if (plugin !== except) plugin.reset?.();
}
