import type { Control } from '../controls/control.js';
import { ancestorsOf } from '../tree/control-state.js';
import { HtmlControl } from '../controls/html-control.js';

/** The server form that a control stands in. */
export function formOf(control: Control): Control | undefined {
  for (const above of ancestorsOf(control))
    if (above instanceof HtmlControl && above.tagName === 'form') return above;
  return undefined;
}

/** By its own attribute, or by that of a server fieldset around it. */
export function isDisabled(control: HtmlControl): boolean {
  const disables = (above: Control): boolean =>
    above instanceof HtmlControl && above.tagName === 'fieldset' && above.attributes.has('disabled');
  return control.attributes.has('disabled') || [...ancestorsOf(control)].some(disables);
}
