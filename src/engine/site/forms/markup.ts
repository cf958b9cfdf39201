import { escapeHtml } from '../../basics/escapers.js';
import { fillBlanks } from '../languages.js';
import { startTag, type TagAttributes } from '../plain-tags.js';
import {
  ENTRY_FIELDS,
  FORM_MESSAGES,
  type FormDefinition,
  type FormField,
  type FormFieldType,
} from './definition.js';
import { type FormEntry, type Message, type ReviewedField, TICKED } from './review.js';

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
export function formMarkup(form: FormDefinition, setting: FormSetting, entry?: FormEntry): string {
  const [notice, review] = [entry?.notice, entry?.found?.review];
  const namesOrigin = notice?.name === 'unconfirmed' || entry?.values.has(ENTRY_FIELDS.confirmed) === true;
  const writer = new FormWriter(form, setting);
  const fields = review?.fields ?? form.fields.map((field) => ({ field, typed: [] }));
  const hidden = (name: string, value: string | number): string =>
    writer.control('input', { type: 'hidden', name, value, autocomplete: 'off' });
  // Browsers fill in nothing that is not displayed, and this name is none that they know.
  const honeypot = { name: ENTRY_FIELDS.honeypot, tabindex: -1, autocomplete: 'off' };
  const inside = [
    STYLE,
    summaryOf(fields, review?.hasChanged === true ? { name: 'changed' } : notice, writer),
    hidden(ENTRY_FIELDS.form, form.id),
    hidden(ENTRY_FIELDS.version, form.fieldsVersion),
    ...(namesOrigin ? [NAME_ORIGIN, hidden(ENTRY_FIELDS.confirmed, 1)] : []),
    ...fields.map((field) => fieldMarkup(field, writer)),
    `<div hidden aria-hidden="true" style="display:none">${writer.control('input', honeypot)}</div>`,
    `${writer.control('button', { type: 'submit', class: 'mp-submit' })}${writer.text(form.submitLabel)}</button>`,
  ].join('\n');
  return setting.isDetached
    ? detachedMarkup(writer.id, inside)
    : `${formTag(writer.id, { class: 'mp-form' })}${inside}</form>`;
}

export function thanksMarkup(form: FormDefinition, setting: FormSetting): string {
  const message = new FormWriter(form, setting).text(form.successMessage);
  return `<div class="mp-form">${STYLE}<div class="mp-form-sent" role="status" tabindex="-1" autofocus><p>${message}</p></div></div>`;
}

/** What only the form's own markup holds. */
export function markOf({ id }: FormDefinition): string {
  return ` name="${ENTRY_FIELDS.form}" value="${id}"`;
}

/** It takes the focus, which brings the form into view and has it read out. */
function summaryOf(
  fields: readonly ReviewedField[],
  notice: Message | undefined,
  writer: FormWriter,
): string {
  const items = fields.flatMap(({ field, fault }) =>
    fault === undefined
      ? []
      : `<li><a href="#${writer.idOf(field)}">${writer.text(field.label)}</a>: ${writer.say(fault)}</li>`,
  );
  if (items.length === 0 && notice === undefined) return '';
  const list = items.length === 0 ? '' : `<ul>${items.join('')}</ul>`;
  return `<div class="mp-form-errors" role="alert" tabindex="-1" autofocus><p>${writer.say(notice ?? { name: 'invalid' })}</p>${list}</div>`;
}

/** What the parts of one form's markup share. `text` and `say` give escaped, translated text. */
class FormWriter {
  /** The form's, which every other id begins with. */
  readonly id: string;

  constructor(
    form: FormDefinition,
    private readonly setting: FormSetting,
  ) {
    this.id = `mp-form-${form.id.slice(0, 8)}${setting.copy === 1 ? '' : `-${setting.copy}`}`;
  }

  /** Of a field's control, or of the first in its group. */
  idOf({ key }: FormField): string {
    return `${this.id}-${key}`;
  }

  /** A detached form's control names it first, where a server form around it looks for that. */
  control(name: string, attributes: TagAttributes): string {
    return startTag(name, { form: this.setting.isDetached ? this.id : undefined, ...attributes });
  }

  text(source: string): string {
    return escapeHtml(this.setting.translate(source));
  }

  say({ name, blanks = {} }: Message): string {
    return escapeHtml(fillBlanks(this.setting.translate(FORM_MESSAGES[name]), blanks, String));
  }
}

const INPUTS: Partial<Record<FormFieldType, TagAttributes>> = {
  email: { type: 'email', autocomplete: 'email' },
  phone: { type: 'tel', autocomplete: 'tel' },
  number: { type: 'number', step: 'any' },
  date: { type: 'date' },
};

function fieldMarkup(reviewed: ReviewedField, writer: FormWriter): string {
  const { field, typed, fault } = reviewed;
  const { type, key: name, required = false, options = [] } = field;
  const id = writer.idOf(field);
  const notes = Object.entries({ help: helpOf(field, writer), error: fault ? writer.say(fault) : '' }).filter(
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
  const mark = required ? ` <span class="mp-required">${writer.say({ name: 'requiredMark' })}</span>` : '';
  const label = writer.text(field.label) + mark;
  const classes = `mp-field mp-field-${type}${fault === undefined ? '' : ' mp-invalid'}`;
  const choice = (value: string, html: string, index: number): string => {
    const own = { type: type === 'radio' ? type : 'checkbox', id: index === 0 ? id : undefined, value };
    const input = writer.control('input', { ...own, ...shared, checked: typed.includes(value) });
    return `<div class="mp-choice"><label>${input} ${html}</label></div>`;
  };

  if (type === 'checkbox') return `<div class="${classes}">${choice(TICKED, label, 0)}${noted}</div>`;
  if (type === 'radio' || type === 'checkboxes') {
    const choices = options.map((option, index) => choice(option, writer.text(option), index)).join('');
    return `<fieldset class="${classes}"><legend class="mp-label">${label}</legend>${noted}${choices}</fieldset>`;
  }
  const control = controlOf(reviewed, { id, ...shared }, writer);
  return `<div class="${classes}"><label class="mp-label" for="${id}">${label}</label>${noted}<div>${control}</div></div>`;
}

/** There is no `maxlength`, with which a browser cuts pasted text short without a word. */
function controlOf(
  { field, typed: [value], fault }: ReviewedField,
  shared: TagAttributes,
  writer: FormWriter,
): string {
  const { type, options = [], min, max } = field;
  if (type === 'select') {
    const items = options.map(
      (option) =>
        `${startTag('option', { value: option, selected: option === value })}${writer.text(option)}</option>`,
    );
    const blank = `<option value="">${writer.say({ name: 'choose' })}</option>`;
    return `${writer.control('select', shared)}${blank}${items.join('')}</select>`;
  }
  // An input would drop line ends, and one for numbers or dates all that it cannot read.
  if (type === 'long-text' || value?.includes('\n') === true)
    return `${writer.control('textarea', { ...shared, rows: 6 })}${escapeHtml(value ?? '')}</textarea>`;
  const isUnreadable = fault !== undefined && ['notNumber', 'notDate', 'tooLong'].includes(fault.name);
  const kind = isUnreadable ? {} : { ...INPUTS[type], min, max };
  return writer.control('input', { type: 'text', ...kind, ...shared, value });
}

function helpOf(field: FormField, writer: FormWriter): string {
  const limit = limitOf(field);
  return [writer.text(field.help ?? ''), limit === undefined ? '' : writer.say(limit)].join(' ').trim();
}

function limitOf({ maxLength, min: least, max: most }: FormField): Message | undefined {
  if (maxLength !== undefined) return { name: 'mostCharacters', blanks: { most: maxLength } };
  if (least === undefined) return most === undefined ? undefined : { name: 'atMost', blanks: { most } };
  return most === undefined
    ? { name: 'atLeast', blanks: { least } }
    : { name: 'between', blanks: { least, most } };
}

const OWN_START = /^<form class="mp-form" id="(mp-form-[\da-f-]+)"/;
/** The tags of forms and of detached forms, and all that could hold the text of one. */
const FORM_TAGS =
  /<!--.*?(?:-->|$)|<(script|style|textarea|title|template)[\s>].*?(?:<\/\1|$)|<\/?form(?=[\s/>])[^>]*>?|<div class="mp-form" data-form="(mp-form-[\da-f-]+)">/gis;

/** Without an action it posts to the address that the visitor is at, whatever the cache or a `<base>` says. */
function formTag(id: string, attributes: Record<string, string | boolean>): string {
  return startTag('form', { ...attributes, id, method: 'post', 'accept-charset': 'utf-8' });
}

/** HTML cannot nest forms. One that would stand in another is a `div`, whose controls name an empty form after that other. */
function detachedMarkup(id: string, inside: string): string {
  return `<div class="mp-form" data-form="${id}">${inside}</div>`;
}

/**
 * Detaches the forms that stand in a plain `<form>`, which is only text to the engine, so that it takes the whole page
 * to tell. Each detached form gets its empty `<form>`, as do those that were written detached for a server form.
 */
export function withoutNestedForms(html: string): string {
  let [result, copied, isInForm] = ['', 0, false];
  let inner: { id: string; from: number } | undefined;
  const waiting: string[] = [];
  for (const { 0: tag, 2: detached, index } of html.matchAll(FORM_TAGS)) {
    const end = index + tag.length;
    if (detached !== undefined) waiting.push(detached);
    else if (/^<form/i.test(tag)) {
      const id = isInForm ? OWN_START.exec(tag)?.[1] : undefined;
      if (id !== undefined) [result, inner] = [result + html.slice(copied, index), { id, from: end }];
      isInForm = true;
    } else if (!tag.startsWith('</')) continue;
    else if (inner === undefined) {
      result += html.slice(copied, end) + emptyForms(waiting.splice(0));
      [copied, isInForm] = [end, false];
    } else {
      const owned = html
        .slice(inner.from, index)
        .replace(/<(?:input|select|textarea|button)\b/g, `$& form="${inner.id}"`);
      result += detachedMarkup(inner.id, owned);
      waiting.push(inner.id);
      [copied, inner] = [end, undefined];
    }
  }
  return result + html.slice(copied) + (waiting.length === 0 ? '' : `</form>${emptyForms(waiting)}`);
}

function emptyForms(ids: readonly string[]): string {
  return ids.map((id) => `${formTag(id, { hidden: true })}</form>`).join('');
}
