import type { Control } from '../controls/control.js';
import { ancestorsOf, isShown, isWithin, STATE } from '../controls/internals.js';
import { postedNameOf } from '../controls/naming.js';
import { contextOf } from '../controls/tree.js';
import { Fault } from '../errors.js';
import { escapeHtml } from '../escaping/escapers.js';
import type { AttributeValues } from '../html/attributes.js';
import { HtmlControl, WRITE } from '../html/html-control.js';
import { CAN_SUBMIT } from './buttons.js';
import { formOf } from './form-member.js';
import { type FormState, STATE_FIELD } from './form-state.js';
import { SAVE } from './html-field.js';
import { HtmlInput } from './html-input.js';
import { hasName, type Refusal } from './post-back.js';

/** The attribute that replaces each notice, and the notice. */
const NOTICES: Record<Refusal['reason'], readonly [attribute: string, text: string]> = {
  changed: [
    'changedmessage',
    'This page changed while it was open, so nothing was done. Check it and try again.',
  ],
  markup: [
    'markupmessage',
    'A field holds what looks like HTML, which this page does not accept. Change it and try again.',
  ],
};

/** `<form runat="server">`: posts back to its own page, with the state that the next request needs. */
export class HtmlForm extends HtmlControl {
  constructor(attributes?: AttributeValues) {
    super('form', attributes);
    this[STATE].stem = 'form';
  }

  protected override renderChildren(): string {
    const context = contextOf(this);
    const html = super.renderChildren();
    // A form that nobody can send needs no state, and so leaves its page fit for a cache.
    if (!context.isLive || context.phase !== 'output' || !/<(?:input|button|select|textarea)\b/i.test(html))
      return html;
    const name = postedNameOf(this);
    const sealed = context.useVisitor().seal(this.#state(html));
    context.forms.states.set(name, sealed);
    const field = `<input type="hidden" name="${STATE_FIELD}" value="${sealed}" data-mp-form="${name}" autocomplete="off">`;
    return field + this.#notice() + html;
  }

  override [WRITE](attributes: Map<string, string>): undefined {
    const { forms, environment, options, changedResponse } = contextOf(this);
    if (formOf(this) !== undefined && environment.isFragment !== true)
      throw new Fault(
        'misplaced-control',
        'A server form cannot stand inside another. Close the first, or use just that one.',
      );
    for (const name of ['action', ...Object.values(NOTICES).map(([attribute]) => attribute)])
      attributes.delete(name);
    attributes.set('method', 'post');
    if ((changedResponse ?? options).encoding !== 'utf-8') attributes.set('accept-charset', 'utf-8');
    const takesFiles = forms.fields.some(
      (field) => field instanceof HtmlInput && field.type === 'file' && isWithin(field, this),
    );
    if (takesFiles) attributes.set('enctype', 'multipart/form-data');
    return undefined;
  }

  #notice(): string {
    const { postBack } = contextOf(this);
    if (postBack?.refusal === undefined) return '';
    const [attribute, text] = NOTICES[postBack.refusal.reason];
    return `<p class="mp-notice" role="alert">${escapeHtml(this.attributes.get(attribute) ?? text)}</p>`;
  }

  /** A control counts as given to the visitor only if its name is really in the output. */
  #state(html: string): FormState {
    const { forms, page, stateful } = contextOf(this);
    const written = new Set(Array.from(html.matchAll(/\sname="([^"]*)"/g), ([, name]) => name));
    const isGiven = (control: Control & { postedName: string }): boolean =>
      isWithin(control, this) && isShown(control) && written.has(control.postedName);
    const fields = forms.fields.flatMap((field) => {
      const record = isWithin(field, page) ? field[SAVE](isGiven(field)) : undefined;
      return record === undefined ? [] : [[postedNameOf(field), record] as const];
    });
    const buttons = forms.buttons.filter((button) => isGiven(button) && button[CAN_SUBMIT]());
    const changes = [...stateful].flatMap((control) => {
      const isKept = [control, ...ancestorsOf(control)].every(({ enableViewState }) => enableViewState);
      const values =
        isKept && hasName(control) && isWithin(control, page) ? control[STATE].bag?.save() : undefined;
      return values === undefined || values.length === 0 ? [] : [[postedNameOf(control), values] as const];
    });
    return { fields, buttons: buttons.map(({ postedName }) => postedName), changes };
  }
}
