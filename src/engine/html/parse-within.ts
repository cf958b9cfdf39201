import {
  type DefaultTreeAdapterTypes,
  parseFragment,
  type ParserOptions,
  type DefaultTreeAdapterMap,
} from 'parse5';
import { STEPS } from '../basics/budget.js';
import type { Control } from '../controls/control.js';
import { maybeContextOf } from '../tree/control-state.js';

/** Parses HTML that a control has rendered, and charges the render for that. */
export function parseWithin(
  control: Control,
  html: string,
  options?: ParserOptions<DefaultTreeAdapterMap>,
): DefaultTreeAdapterTypes.DocumentFragment {
  maybeContextOf(control)?.budget.step(STEPS.parser + html.length * STEPS.parsing);
  return parseFragment(html, options);
}
