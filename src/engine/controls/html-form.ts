import { Fault } from '../basics/errors.js';
import { escapeHtml } from '../basics/escapers.js';
import { contextOf, isWithin, STATE } from '../tree/control-state.js';
import { postedNameOf } from '../tree/naming.js';
import { postBackOf, UpdateParts } from '../tree/post-back.js';
import { STATE_FIELD } from '../tree/visitor.js';
import { type AttributeValues, controlsOf, formOf, HtmlControl, WRITE } from './html-control.js';
import { SERVICES } from './template-control.js';

/** An attribute such as `changedmessage` replaces each. */
const NOTICES = {
  changed: 'This page changed while it was open, so nothing was done. Check it and try again.',
  markup: 'A field holds what looks like HTML, which this page does not accept. Change it and try again.',
  invalid: 'A field is empty or not filled in as asked, so nothing was done. Check it and try again.',
  stranded: 'You typed this in a field that the page no longer has:',
};
const NOT_WRITTEN = ['action', 'defaultbutton', ...Object.keys(NOTICES).map((name) => `${name}message`)];

/** Leaves out controls that Masterpage has assigned to another form, and `type="button"`, which sends nothing. */
const OWN_CONTROL = /<(?:input|button|select|textarea)\b(?! form="mp-|[^<>]{0,500}\stype=["']?button\b)/i;

/** `<form runat="server">`: posts back to its own page, with the state that the next request needs. */
export class HtmlForm extends HtmlControl {
  /** Set once it has been given state. */
  #action: string | undefined;

  constructor(attributes?: AttributeValues) {
    super('form', attributes);
    this[STATE].namePrefix = 'form';
  }

  protected override renderChildren(): string {
    const context = contextOf(this);
    const html = super.renderChildren();
    // A form that nobody can send needs no state, and so leaves its page fit for a cache.
    if (context.live === undefined || context.phase !== 'output' || !OWN_CONTROL.test(html)) return html;
    const name = postedNameOf(this);
    const visitor = context.useVisitor();
    const { state, defaultButton } = this.page[SERVICES].describeForm(this, html);
    const sealed = visitor.seal(state);
    this.#action = visitor.formAction;
    context.plugin(UpdateParts).states.set(name, sealed);
    const field = `<input type="hidden" name="${STATE_FIELD}" value="${sealed}" data-mp-form="${name}" autocomplete="off">`;
    return field + defaultButton + this.#notice() + html;
  }

  override [WRITE](attributes: Map<string, string>): undefined {
    const context = contextOf(this);
    const { environment, options, changedResponse, requestPath } = context;
    if (formOf(this) !== undefined && environment.isFragment !== true)
      throw new Fault(
        'misplaced-control',
        'A server form cannot stand inside another. Close the first, or use just that one.',
      );
    for (const name of NOT_WRITTEN) attributes.delete(name);
    attributes.set('method', 'post');
    // Without state the page may be cached, so the visitor's query stays out of it.
    const action = this.#action ?? requestPath?.replace(/^.*\//, './');
    if (action !== undefined) attributes.set('action', action);
    if ((changedResponse ?? options).encoding !== 'utf-8') attributes.set('accept-charset', 'utf-8');
    const takesFiles = controlsOf(context, HtmlControl).some(
      (field) =>
        field.tagName === 'input' &&
        field.attributes.get('type')?.toLowerCase() === 'file' &&
        isWithin(field, this),
    );
    if (takesFiles) attributes.set('enctype', 'multipart/form-data');
    return undefined;
  }

  #notice(): string {
    const postBack = postBackOf(this);
    if (postBack === undefined) return '';
    const isInvalid = [...postBack.broken].some((field) => formOf(field) === this);
    const reason = postBack.refusal?.reason ?? (isInvalid ? 'invalid' : undefined);
    if (reason === undefined) return '';
    const say = (name: keyof typeof NOTICES): string =>
      escapeHtml(this.attributes.get(`${name}message`) ?? NOTICES[name]);
    const stranded = postBack.strandedText.map(
      (typed) =>
        `<blockquote class="mp-stranded" style="white-space:pre-wrap">${escapeHtml(typed)}</blockquote>`,
    );
    const heading = stranded.length === 0 ? '' : `<p class="mp-stranded">${say('stranded')}</p>`;
    return `<p class="mp-notice" role="alert">${say(reason)}</p>${heading}${stranded.join('')}`;
  }
}
