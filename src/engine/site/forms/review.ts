/** Holds what a visitor posted against a form's fields. */
import { DateTime } from 'luxon';
import {
  ANSWER_LENGTHS,
  ENTRY_FIELDS,
  type FormDefinition,
  type FormField,
  type FormFieldType,
  type FormMessage,
} from './definition.js';

/** What a ticked checkbox posts. */
export const TICKED = 'yes';

export interface Message {
  readonly name: FormMessage;
  readonly blanks?: Readonly<Record<string, string | number>>;
}

/** It carries its question, so that it means the same whatever becomes of the form. */
export interface FormAnswer {
  readonly key: string;
  readonly label: string;
  readonly type: FormFieldType;
  readonly value: string | string[] | boolean;
}

export interface ReviewedField {
  readonly field: FormField;
  /** None is empty. Only several choices have more than one. */
  readonly typed: readonly string[];
  readonly fault?: Message | undefined;
}

export interface Review {
  readonly fields: readonly ReviewedField[];
  /** The visitor was given other fields than the form has now. */
  readonly hasChanged: boolean;
  /** Undefined unless the post can be stored. */
  readonly answers: FormAnswer[] | undefined;
}

/** A post of a form, which a render shows again. The render fills in `found` if the page has that form. */
export interface FormEntry {
  readonly values: URLSearchParams;
  /** Why a faultless post was not taken. */
  readonly notice?: Message;
  found?: {
    readonly formId: string;
    readonly review: Review;
    /** In the page's HTML only if the form has really been written there. */
    readonly mark: string;
    readonly successUrl: string | undefined;
  };
}

/** No space, comma, quote or bracket, so it is one address wherever it is written. */
const EMAIL = /^[\p{L}\p{M}\p{N}.!#$%&'*+/=?^_`{|}~-]+@[\p{L}\p{M}\p{N}-]+(?:\.[\p{L}\p{M}\p{N}-]+)+$/u;
const PHONE = /^\(?\+?(?:[\p{Zs}\p{Pd}\p{Cf}()./]*\p{Nd}){3,20}[)\p{Cf}]?(?:,? ?(?:x|ext\.?|#) ?\d{1,6})?$/iu;
const NUMBER = /^-?(?:\d+(?:\.\d+)?|\.\d+)(?:e[-+]?\d{1,2})?$/i;

const FORMATS: Partial<Record<FormFieldType, (text: string, field: FormField) => Message | undefined>> = {
  text: (text) => (text.includes('\n') ? { name: 'notOneLine' } : undefined),
  email: (text) => (EMAIL.test(text) ? undefined : { name: 'notEmail' }),
  phone: (text) => (PHONE.test(text.replace(/^\p{Cf}/u, '')) ? undefined : { name: 'notPhone' }),
  date: (text) =>
    /^\d{4}-\d\d-\d\d$/.test(text) && DateTime.fromISO(text, { zone: 'utc' }).isValid
      ? undefined
      : { name: 'notDate' },
  number(text, { min = -Infinity, max = Infinity }): Message | undefined {
    if (!NUMBER.test(text)) return { name: 'notNumber' };
    if (Number(text) < min) return { name: 'tooSmall', blanks: { least: min } };
    return Number(text) > max ? { name: 'tooLarge', blanks: { most: max } } : undefined;
  },
};

/** A field that has been removed still counts, as an optional one, if the post has something in it. */
export function reviewEntry(form: FormDefinition, values: URLSearchParams): Review {
  const retired = form.retiredFields.map((field) => reviewField({ ...field, required: false }, values));
  const fields = [
    ...form.fields.map((field) => reviewField(field, values)),
    ...retired.filter(({ typed }) => typed.length > 0),
  ];
  const hasChanged = Number(values.get(ENTRY_FIELDS.version) ?? form.fieldsVersion) !== form.fieldsVersion;
  const isGood = !hasChanged && fields.every(({ fault }) => fault === undefined);
  return { fields, hasChanged, answers: isGood ? fields.map(toAnswer) : undefined };
}

function reviewField(field: FormField, values: URLSearchParams): ReviewedField {
  const given = values.getAll(field.key).map((text) => text.replace(/\r\n?/g, '\n').trim());
  const distinct = [...new Set(given)].filter((text) => text !== '');
  // Several come for one field if it offered several choices when the page was opened.
  const typed = field.type === 'checkboxes' || distinct.length < 2 ? distinct : [distinct.join(', ')];
  return { field, typed, fault: faultOf(field, typed) };
}

function faultOf(field: FormField, typed: readonly string[]): Message | undefined {
  const { type, required } = field;
  const choices = type === 'checkbox' ? [TICKED] : field.options;
  const [text] = typed;
  if (text === undefined) {
    if (required !== true) return undefined;
    return {
      name: type === 'checkbox' ? 'missingTick' : choices === undefined ? 'missing' : 'missingChoice',
    };
  }
  if (choices !== undefined) {
    const unknown = typed.filter((choice) => !choices.includes(choice));
    const value = unknown.join(', ').slice(0, ANSWER_LENGTHS.text).toWellFormed();
    return unknown.length > 0 ? { name: 'notOffered', blanks: { value } } : undefined;
  }
  const most = field.maxLength ?? ANSWER_LENGTHS[type === 'text' || type === 'long-text' ? type : 'other'];
  const length = text.length > most ? Array.from(text).length : 0;
  return length > most ? { name: 'tooLong', blanks: { most, length } } : FORMATS[type]?.(text, field);
}

function toAnswer({ field: { key, label, type, options = [] }, typed }: ReviewedField): FormAnswer {
  if (type === 'checkbox') return { key, label, type, value: typed.length > 0 };
  const value = type === 'checkboxes' ? options.filter((option) => typed.includes(option)) : (typed[0] ?? '');
  return { key, label, type, value };
}
