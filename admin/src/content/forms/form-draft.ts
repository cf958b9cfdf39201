/** A form as its inputs hold it, and the way from there to a request. */
import type { ProblemDocument, Schemas } from '../../app/api/client';
import type { Form } from './form-api';

type FieldInput = Schemas['FormFieldInput'];
export type FieldType = FieldInput['type'];

export const TYPE_NAMES: Record<FieldType, string> = {
  text: 'Text',
  'long-text': 'Long text',
  email: 'Email',
  phone: 'Phone',
  number: 'Number',
  date: 'Date',
  select: 'One choice, from a list',
  radio: 'One choice, as buttons',
  checkboxes: 'Several choices',
  checkbox: 'Checkbox',
};

export const hasOptions = (type: FieldType): boolean => ['select', 'radio', 'checkboxes'].includes(type);
export const hasLength = (type: FieldType): boolean => type === 'text' || type === 'long-text';

/** It keeps what its type has no use for, so that trying another type loses nothing. */
export interface FieldDraft extends Record<
  'label' | 'help' | 'options' | 'maxLength' | 'min' | 'max',
  string
> {
  /** Follows it through moves and saves. */
  readonly id: number;
  /** The server gives it one at its first save. */
  readonly key: string | undefined;
  readonly type: FieldType;
  readonly required: boolean;
}

export type Setting =
  'name' | 'submitLabel' | 'successMessage' | 'successPage' | 'recipients' | 'retentionDays' | 'rateLimit';

export interface FormDraft extends Record<Setting, string> {
  readonly fields: readonly FieldDraft[];
}

let lastId = 0;

const textOf = (number: number | null | undefined): string => number?.toString() ?? '';
const numberOf = (text: string): number | undefined => (text === '' ? undefined : Number(text));
const listOf = (text: string, separator: RegExp): string[] =>
  text.split(separator).flatMap((item) => item.trim() || []);

export function fieldDraftOf(field: FieldInput): FieldDraft {
  const { key, type, label, help = '', required = false, options = [] } = field;
  const limits = { maxLength: textOf(field.maxLength), min: textOf(field.min), max: textOf(field.max) };
  return { id: ++lastId, key, type, label, help, required, options: options.join('\n'), ...limits };
}

export function draftOf(form: Form): FormDraft {
  const { name, submitLabel, successMessage } = form;
  return {
    name,
    fields: form.fields.map(fieldDraftOf),
    submitLabel,
    successMessage,
    successPage: form.successPage ?? '',
    recipients: form.recipients.join(', '),
    retentionDays: textOf(form.retentionDays),
    rateLimit: textOf(form.rateLimit),
  };
}

function fieldInputOf(field: FieldDraft): FieldInput {
  const { key, type, label, required } = field;
  return {
    key,
    type,
    label,
    help: field.help.trim() || undefined,
    required: required || undefined,
    ...(hasOptions(type) && { options: listOf(field.options, /\n/) }),
    ...(hasLength(type) && { maxLength: numberOf(field.maxLength) }),
    ...(type === 'number' && { min: numberOf(field.min), max: numberOf(field.max) }),
  };
}

export function requestOf(draft: FormDraft): Schemas['UpdateForm'] {
  return {
    name: draft.name.trim(),
    fields: draft.fields.map(fieldInputOf),
    submitLabel: draft.submitLabel,
    successMessage: draft.successMessage,
    successPage: draft.successPage.trim() || null,
    recipients: listOf(draft.recipients, /[\s,;]/),
    retentionDays: numberOf(draft.retentionDays) ?? null,
    rateLimit: Number(draft.rateLimit),
  };
}

/** With stand-ins for what is not filled in yet. */
export function previewOf({ fields, submitLabel }: FormDraft): Schemas['PreviewForm'] {
  return {
    submitLabel: submitLabel.trim() || undefined,
    fields: fields.map((field) =>
      fieldInputOf({
        ...field,
        label: field.label.trim() || 'New field',
        options: field.options.trim() || 'A choice',
      }),
    ),
  };
}

/** What a refusal says of one value of the request, or of anything below it. */
export function errorAt(problem: ProblemDocument | undefined, path: string): string | undefined {
  const errors = problem?.errors ?? [{ field: problem?.field, message: problem?.detail }];
  return errors.find(({ field = '' }) => field === path || field.startsWith(`${path}.`))?.message;
}

/** A line for each field, with its help and choices below it, for showing two versions of a form. */
export function fieldLines(fields: readonly FieldInput[]): string {
  return fields
    .flatMap(({ label, type, required, help, options = [], maxLength, min, max }) => {
      const rules = [
        TYPE_NAMES[type],
        required === true && 'required',
        maxLength !== undefined && `up to ${maxLength} characters`,
        min !== undefined && `at least ${min}`,
        max !== undefined && `at most ${max}`,
      ];
      const below = [help ?? [], options.map((option) => `• ${option}`)].flat();
      return [`${label} (${rules.filter(Boolean).join(', ')})`, ...below.map((line) => `    ${line}`)];
    })
    .join('\n');
}
