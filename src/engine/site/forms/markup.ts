import { escapeHtml } from '../../basics/escapers.js';
import { TEXT_BLANK } from '../languages.js';
import { ENTRY_FIELDS, FORM_MESSAGES, type FormDefinition } from './definition.js';
import { controlTag, fieldId, fieldMarkup, type Pen } from '../../site-forms/field-markup.js';
import { detachedMarkup, formTag } from './nested-forms.js';
import type { FormEntry, Message, Review, ReviewedField } from './review.js';

/** Inside `:where()`, so that any rule of the site's own comes first. */
const STYLE = `<style>${Object.entries({
  '.mp-form': 'max-width:36em',
  '.mp-field': 'margin:0 0 1.1em;padding:0;border:0;min-width:0',
  '.mp-label': 'padding:0;font-weight:600',
  '.mp-required,.mp-help': 'font-size:.9em;font-weight:400',
  '.mp-error': 'color:color-mix(in srgb,#e00 70%,currentColor);font-weight:600',
  '.mp-choice': 'padding:.2em 0',
  '.mp-field>div>:is(input,select,textarea)':
    'box-sizing:border-box;width:100%;margin-top:.25em;padding:.45em;font:inherit',
  '.mp-submit': 'padding:.5em 1.4em;font:inherit',
  '.mp-form-errors,.mp-form-sent': 'margin:0 0 1.1em;padding:0 1em;border:2px solid;overflow-wrap:anywhere',
  '.mp-form-errors': 'border-color:#d22',
  '.mp-form-sent': 'border-color:#294;white-space:pre-line',
})
  .map(([selector, rules]) => `:where(${selector}){${rules}}`)
  .join('')}</style>`;

/** Over plain HTTP, only its origin tells a page's own post from another site's, and "no-referrer" hides that. */
const NAME_ORIGIN = '<meta name="referrer" content="same-origin">';

export interface FormSetting {
  readonly translate: (text: string) => string;
  /** Counts from 1, for a page that shows the form more than once. */
  readonly copy: number;
  /** It stands in a server form. HTML cannot nest forms, so its own `<form>` has to follow that one. */
  readonly isDetached: boolean;
}

/** The form, blank or with what was posted. */
export function formMarkup(
  form: FormDefinition,
  setting: FormSetting,
  review?: Review,
  entry?: FormEntry,
): string {
  const notice = entry?.notice;
  const namesOrigin = notice?.name === 'unconfirmed' || entry?.values.has(ENTRY_FIELDS.confirmed) === true;
  const pen = penFor(form, setting);
  const fields = review?.fields ?? form.fields.map((field) => ({ field, typed: [] }));
  const hidden = (name: string, value: string | number): string =>
    controlTag('input', { type: 'hidden', name, value, autocomplete: 'off' }, pen);
  // Browsers fill in nothing that is not displayed, and this name is none that they know.
  const honeypot = controlTag(
    'input',
    { name: ENTRY_FIELDS.honeypot, tabindex: -1, autocomplete: 'off' },
    pen,
  );
  const inside = [
    STYLE,
    summaryOf(fields, review?.hasChanged === true ? { name: 'changed' } : notice, pen),
    hidden(ENTRY_FIELDS.form, form.id),
    hidden(ENTRY_FIELDS.version, form.fieldsVersion),
    ...(namesOrigin ? [NAME_ORIGIN, hidden(ENTRY_FIELDS.confirmed, 1)] : []),
    ...fields.map((field) => fieldMarkup(field, pen)),
    `<div hidden aria-hidden="true" style="display:none">${honeypot}</div>`,
    `${controlTag('button', { type: 'submit', class: 'mp-submit' }, pen)}${pen.text(form.submitLabel)}</button>`,
  ].join('\n');
  return setting.isDetached
    ? detachedMarkup(pen.id, inside)
    : `${formTag(pen.id, { class: 'mp-form' })}${inside}</form>`;
}

export function thanksMarkup(form: FormDefinition, setting: FormSetting): string {
  const message = penFor(form, setting).text(form.successMessage);
  return `<div class="mp-form">${STYLE}<div class="mp-form-sent" role="status" tabindex="-1" autofocus><p>${message}</p></div></div>`;
}

/** What only the form's own markup holds. */
export function markOf({ id }: FormDefinition): string {
  return ` name="${ENTRY_FIELDS.form}" value="${id}"`;
}

/** It takes the focus, which brings the form into view and has it read out. */
function summaryOf(fields: readonly ReviewedField[], notice: Message | undefined, pen: Pen): string {
  const items = fields.flatMap(({ field, fault }) =>
    fault === undefined
      ? []
      : `<li><a href="#${fieldId(field, pen)}">${pen.text(field.label)}</a>: ${pen.say(fault)}</li>`,
  );
  if (items.length === 0 && notice === undefined) return '';
  const list = items.length === 0 ? '' : `<ul>${items.join('')}</ul>`;
  return `<div class="mp-form-errors" role="alert" tabindex="-1" autofocus><p>${pen.say(notice ?? { name: 'invalid' })}</p>${list}</div>`;
}

function penFor(form: FormDefinition, { translate, copy, isDetached }: FormSetting): Pen {
  const id = `mp-form-${form.id.slice(0, 8)}${copy === 1 ? '' : `-${copy}`}`;
  return {
    id,
    owner: isDetached ? id : undefined,
    text: (source) => escapeHtml(translate(source)),
    say: ({ name, blanks = {} }) =>
      escapeHtml(
        translate(FORM_MESSAGES[name]).replace(TEXT_BLANK, (blank, key: string) =>
          Object.hasOwn(blanks, key) ? String(blanks[key]) : blank,
        ),
      ),
  };
}
