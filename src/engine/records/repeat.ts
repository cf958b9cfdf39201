import { type ControlState, STATE } from '../tree/control-state.js';
import { Fault, TemplateError } from '../basics/errors.js';
import { LIMITS } from '../basics/limits.js';
import type { Pending } from '../basics/pending.js';
import type { RenderContext } from '../tree/render-context.js';

/** Takes a step of the lifecycle, and again for as long as it met records that had yet to be loaded. */
export function withRecords(context: RenderContext, step: () => Pending, round = 1): Pending {
  const spent = context.budget.spent;
  let pending;
  try {
    pending = step();
  } catch (error) {
    // A stand-in may have caused it.
    const loading = error instanceof TemplateError ? context.environment.records?.loadMissing() : undefined;
    if (loading === undefined) throw error;
    return repeat(loading, context, step, round, spent);
  }
  if (pending !== undefined) return pending.then(() => repeatIfMissing(context, step, round, spent));
  return repeatIfMissing(context, step, round, spent);
}

function repeatIfMissing(context: RenderContext, step: () => Pending, round: number, spent: number): Pending {
  const loading = context.environment.records?.loadMissing();
  return loading && repeat(loading, context, step, round, spent);
}

async function repeat(
  loading: Promise<void>,
  context: RenderContext,
  step: () => Pending,
  round: number,
  spent: number,
): Promise<void> {
  context.budget.pause();
  try {
    await loading;
  } finally {
    context.budget.resume();
  }
  if (round > LIMITS.recordRounds) {
    const problem = `The render looks things up ${LIMITS.recordRounds} times over, each time by what it found before.`;
    throw new Fault('render-limit', problem);
  }
  context.budget.rewind(spent);
  context.noteRecordsLoaded();
  context.hasAskedPage = undefined;
  forgetOutput(context);
  await withRecords(context, step, round + 1);
}

/** So that the page can be written once more. */
export function forgetOutput({ page, forms }: RenderContext): void {
  const forget = (state: ControlState): void => {
    state.keptOutput = undefined;
    state.children.forEach(forget);
  };
  forget(page[STATE]);
  forms.hasScript = false;
  forms.panels.clear();
  forms.states.clear();
}
