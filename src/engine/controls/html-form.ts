import { isWithin, STATE } from '../tree/control-state.js';
import { postedNameOf } from '../tree/naming.js';
import { contextOf } from './tree.js';
import { Fault } from '../basics/errors.js';
import { escapeHtml } from '../basics/escapers.js';
import { type AttributeValues, isOff } from './attributes.js';
import { HtmlControl, WRITE } from './html-control.js';
import { withDetachedForms } from '../site/forms/nested-forms.js';
import { IS_FOR_ENTER, type Submitter } from '../forms/buttons.js';
import { formOf } from '../forms/form-member.js';
import { STATE_FIELD } from '../forms/form-state.js';
import { HtmlInput } from '../forms/html-input.js';
import { offerOf } from '../forms/round-trip.js';
import type { Refusal } from '../tree/post-back.js';

/** The attribute that replaces each notice, and the notice. */
const NOTICES: Record<Refusal['reason'] | 'invalid', readonly [attribute: string, text: string]> = {
  changed: [
    'changedmessage',
    'This page changed while it was open, so nothing was done. Check it and try again.',
  ],
  markup: [
    'markupmessage',
    'A field holds what looks like HTML, which this page does not accept. Change it and try again.',
  ],
  invalid: [
    'invalidmessage',
    'A field is empty or not filled in as asked, so nothing was done. Check it and try again.',
  ],
};

const STRANDED = 'You typed this in a field that the page no longer has:';

/** The controls of a form block name a form of their own, and a button such as a menu's sends nothing. */
const OWN_CONTROL =
  /<(?:input|button|select|textarea)\b(?! form="mp-form-|[^<>]{0,500}\stype=["']?button\b)/i;

/** `<form runat="server">`: posts back to its own page, with the state that the next request needs. */
export class HtmlForm extends HtmlControl {
  /** Set once it has been given state. */
  #action: string | undefined;

  constructor(attributes?: AttributeValues) {
    super('form', attributes);
    this[STATE].stem = 'form';
  }

  protected override render(): string {
    return withDetachedForms(super.render());
  }

  protected override renderChildren(): string {
    const context = contextOf(this);
    const html = super.renderChildren();
    // A form that nobody can send needs no state, and so leaves its page fit for a cache.
    if (!context.isLive || context.phase !== 'output' || !OWN_CONTROL.test(html)) return html;
    const name = postedNameOf(this);
    const visitor = context.useVisitor();
    const { state, buttons } = offerOf(this, html);
    const sealed = visitor.seal(state);
    this.#action = visitor.formAction;
    context.forms.states.set(name, sealed);
    const field = `<input type="hidden" name="${STATE_FIELD}" value="${sealed}" data-mp-form="${name}" autocomplete="off">`;
    return field + this.#defaultButton(buttons) + this.#notice() + html;
  }

  override [WRITE](attributes: Map<string, string>): undefined {
    const { forms, environment, options, changedResponse, requestPath } = contextOf(this);
    if (formOf(this) !== undefined && environment.isFragment !== true)
      throw new Fault(
        'misplaced-control',
        'A server form cannot stand inside another. Close the first, or use just that one.',
      );
    for (const name of [
      'action',
      'defaultbutton',
      'strandedmessage',
      ...Object.values(NOTICES).map(([attribute]) => attribute),
    ])
      attributes.delete(name);
    attributes.set('method', 'post');
    // Without state the page may be cached, so the visitor's query stays out of it.
    const action = this.#action ?? requestPath?.replace(/^.*\//, './');
    if (action !== undefined) attributes.set('action', action);
    if ((changedResponse ?? options).encoding !== 'utf-8') attributes.set('accept-charset', 'utf-8');
    const takesFiles = forms.fields.some(
      (field) => field instanceof HtmlInput && field.type === 'file' && isWithin(field, this),
    );
    if (takesFiles) attributes.set('enctype', 'multipart/form-data');
    return undefined;
  }

  #notice(): string {
    const { postBack } = contextOf(this);
    if (postBack === undefined) return '';
    const isInvalid = [...postBack.broken].some((field) => formOf(field) === this);
    const reason = postBack.refusal?.reason ?? (isInvalid ? 'invalid' : undefined);
    if (reason === undefined) return '';
    const [attribute, text] = NOTICES[reason];
    const stranded = postBack.strandedText.map(
      (typed) =>
        `<blockquote class="mp-stranded" style="white-space:pre-wrap">${escapeHtml(typed)}</blockquote>`,
    );
    const notice = escapeHtml(this.attributes.get(attribute) ?? text);
    const heading =
      stranded.length === 0
        ? ''
        : `<p class="mp-stranded">${escapeHtml(this.attributes.get('strandedmessage') ?? STRANDED)}</p>`;
    return `<p class="mp-notice" role="alert">${notice}</p>${heading}${stranded.join('')}`;
  }

  /** Enter in a field presses a form's first button. Where that is the wrong one, a hidden one goes before it. */
  #defaultButton(buttons: readonly Submitter[]): string {
    const id = this.attributes.get('defaultbutton');
    const named = id === undefined ? undefined : this.findControl(id);
    const chosen = buttons.find((button) => (id === undefined ? button[IS_FOR_ENTER]() : button === named));
    if (chosen === buttons[0]) return '';
    const name = chosen === undefined ? '' : ` name="${chosen.postedName}"`;
    const validates = chosen !== undefined && !isOff(chosen.attributes, 'causesvalidation');
    return `<button${name} data-mp-default hidden style="display:none"${validates ? '' : ' formnovalidate'}></button>`;
  }
}
