/** The forms that editors build. They share nothing with server forms but the page that they stand on. */
import type { RecordKind } from '../../evaluation/template-context.js';

export const FORM_FIELD_TYPES = [
  'text',
  'long-text',
  'email',
  'phone',
  'number',
  'date',
  'select',
  'radio',
  'checkboxes',
  'checkbox',
] as const;

export type FormFieldType = (typeof FORM_FIELD_TYPES)[number];

export interface FormField {
  /** What it is posted as. It outlives any change of the label. */
  readonly key: string;
  readonly type: FormFieldType;
  readonly label: string;
  readonly help?: string;
  readonly required?: boolean;
  readonly options?: string[];
  readonly maxLength?: number;
  readonly min?: number;
  readonly max?: number;
}

/** All of a form that a visitor may learn. */
export interface FormDefinition {
  readonly id: string;
  readonly fields: readonly FormField[];
  /** Goes up when the fields change, and comes back with each post. */
  readonly fieldsVersion: number;
  /** Those removed lately, which a visitor may have filled in before that. */
  readonly retiredFields: readonly FormField[];
  readonly submitLabel: string;
  readonly successMessage: string;
  readonly successPageId: string | null;
}

/** By id, or by case-folded name. */
export const FORM: RecordKind<FormDefinition | null> = { name: 'form', fallback: null };

/** What a form posts beside its fields. No field's key has a hyphen. */
export const ENTRY_FIELDS = {
  form: 'mp-form',
  version: 'mp-version',
  honeypot: 'mp-remark',
  /** The page had to be told to name its origin, and so has any that shows the form again. */
  confirmed: 'mp-confirmed',
} as const;

/** Holds a form's id, and has the page show its thanks. */
export const SENT_PARAMETER = 'form-sent';

/** In characters. An editor may set another for the first two. */
export const ANSWER_LENGTHS = { text: 500, 'long-text': 10_000, other: 254 } as const;

/** Each is also its key among the site's strings, so rewording one loses its translations. */
export const FORM_MESSAGES = {
  requiredMark: '(required)',
  choose: 'Choose…',
  mostCharacters: 'Up to {most} characters.',
  between: 'From {least} to {most}.',
  atLeast: 'At least {least}.',
  atMost: 'At most {most}.',
  missing: 'Fill in this field.',
  missingChoice: 'Make a choice.',
  missingTick: 'Tick this box to go on.',
  tooLong: 'Use at most {most} characters. This has {length}.',
  notOneLine: 'Write this on one line.',
  notEmail: 'Enter an email address, such as name@example.com.',
  notPhone: 'Enter a phone number, in digits.',
  notNumber: 'Enter a number, such as 12 or 3.5.',
  tooSmall: 'Enter {least} or more.',
  tooLarge: 'Enter {most} or less.',
  notDate: 'Enter a date as year, month and day, such as 2030-01-31.',
  notOffered: '“{value}” is not among the choices.',
  invalid: 'The form has not been sent. Check these fields:',
  changed: 'This form changed while you had it open, and has not been sent. Check it and send it again.',
  unconfirmed: 'This form has not been sent yet. Check it and send it again to confirm.',
  limited: 'Too many forms have been sent from your network. Send this one again in {minutes} min.',
  unavailable: 'The form could not be sent just now. Send it again in a moment.',
} as const;

export type FormMessage = keyof typeof FORM_MESSAGES;

/** All that a visitor may read in a form, for translators. */
export function textsOfForm({ fields, submitLabel, successMessage }: FormDefinition): string[] {
  const own = fields.flatMap(({ label, help = '', options = [] }) => [label, help, ...options]);
  return [...own, submitLabel, successMessage, ...Object.values(FORM_MESSAGES)]
    .filter((text) => text !== '')
    .map((text) => text.normalize('NFC'));
}
