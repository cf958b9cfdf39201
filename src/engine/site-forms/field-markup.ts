import { escapeHtml } from '../basics/escapers.js';
import { startTag, type TagAttributes } from '../site/plain-tags.js';
import type { FormField, FormFieldType } from '../site/forms/definition.js';
import { type Message, type ReviewedField, TICKED } from '../site/forms/review.js';

/** What the parts of one form's markup share. Both functions give escaped, translated text. */
export interface Pen {
  /** The form's, which every other id begins with. */
  readonly id: string;
  /** Set if the controls stand outside their `<form>`, and so must name it. */
  readonly owner: string | undefined;
  readonly text: (source: string) => string;
  readonly say: (message: Message) => string;
}

const INPUTS: Partial<Record<FormFieldType, TagAttributes>> = {
  email: { type: 'email', autocomplete: 'email' },
  phone: { type: 'tel', autocomplete: 'tel' },
  number: { type: 'number', step: 'any' },
  date: { type: 'date' },
};

/** `form` comes first, where a server form around it looks for it. */
export function controlTag(name: string, attributes: TagAttributes, { owner }: Pen): string {
  return startTag(name, { form: owner, ...attributes });
}

/** Of its control, or of the first in a group. */
export function fieldId({ key }: FormField, pen: Pen): string {
  return `${pen.id}-${key}`;
}

export function fieldMarkup(reviewed: ReviewedField, pen: Pen): string {
  const { field, typed, fault } = reviewed;
  const { type, key: name, required = false, options = [] } = field;
  const id = fieldId(field, pen);
  const notes = Object.entries({ help: helpOf(field, pen), error: fault ? pen.say(fault) : '' }).filter(
    ([, html]) => html !== '',
  );
  const noted = notes
    .map(([kind, html]) => `<div class="mp-${kind}" id="${id}-${kind}">${html}</div>`)
    .join('');
  const shared = {
    name,
    required: required && type !== 'checkboxes',
    'aria-describedby': notes.map(([kind]) => `${id}-${kind}`).join(' ') || undefined,
    'aria-invalid': fault && 'true',
  };
  const mark = required ? ` <span class="mp-required">${pen.say({ name: 'requiredMark' })}</span>` : '';
  const label = pen.text(field.label) + mark;
  const classes = `mp-field mp-field-${type}${fault === undefined ? '' : ' mp-invalid'}`;
  const choice = (value: string, html: string, index: number): string => {
    const own = { type: type === 'radio' ? type : 'checkbox', id: index === 0 ? id : undefined, value };
    const input = controlTag('input', { ...own, ...shared, checked: typed.includes(value) }, pen);
    return `<div class="mp-choice"><label>${input} ${html}</label></div>`;
  };

  if (type === 'checkbox') return `<div class="${classes}">${choice(TICKED, label, 0)}${noted}</div>`;
  if (type === 'radio' || type === 'checkboxes') {
    const choices = options.map((option, index) => choice(option, pen.text(option), index)).join('');
    return `<fieldset class="${classes}"><legend class="mp-label">${label}</legend>${noted}${choices}</fieldset>`;
  }
  const control = controlOf(reviewed, { id, ...shared }, pen);
  return `<div class="${classes}"><label class="mp-label" for="${id}">${label}</label>${noted}<div>${control}</div></div>`;
}

/** There is no `maxlength`, with which a browser cuts pasted text short without a word. */
function controlOf({ field, typed: [value], fault }: ReviewedField, shared: TagAttributes, pen: Pen): string {
  const { type, options = [], min, max } = field;
  if (type === 'select') {
    const items = options.map(
      (option) =>
        `${startTag('option', { value: option, selected: option === value })}${pen.text(option)}</option>`,
    );
    const blank = `<option value="">${pen.say({ name: 'choose' })}</option>`;
    return `${controlTag('select', shared, pen)}${blank}${items.join('')}</select>`;
  }
  // An input would drop line ends, and one for numbers or dates all that it cannot read.
  if (type === 'long-text' || value?.includes('\n') === true)
    return `${controlTag('textarea', { ...shared, rows: 6 }, pen)}${escapeHtml(value ?? '')}</textarea>`;
  const isUnreadable = fault !== undefined && ['notNumber', 'notDate', 'tooLong'].includes(fault.name);
  const kind = isUnreadable ? {} : { ...INPUTS[type], min, max };
  return controlTag('input', { type: 'text', ...kind, ...shared, value }, pen);
}

function helpOf(field: FormField, pen: Pen): string {
  const limit = limitOf(field);
  return [pen.text(field.help ?? ''), limit === undefined ? '' : pen.say(limit)].join(' ').trim();
}

function limitOf({ maxLength, min: least, max: most }: FormField): Message | undefined {
  if (maxLength !== undefined) return { name: 'mostCharacters', blanks: { most: maxLength } };
  if (least === undefined) return most === undefined ? undefined : { name: 'atMost', blanks: { most } };
  return most === undefined
    ? { name: 'atLeast', blanks: { least } }
    : { name: 'between', blanks: { least, most } };
}
