import { z } from 'zod';
import { ANSWER_LENGTHS, FORM_FIELD_TYPES } from '../../engine/index.js';
import { DeleteQuery, ItemName, Timestamp } from '../../platform/http/fields.js';
import { NumberPagedQuery } from '../../platform/http/paging.js';
import { SiteChoice } from '../../platform/http/site-choice.js';
import { Submitted } from '../webhooks/webhook.schemas.js';

/** docs/operators/limits.md lists the same figures. */
export const LIMITS = {
  formsPerSite: 200,
  fields: 50,
  options: 300,
  keyLength: 40,
  recipients: 10,
  /** Submissions of one form from one network in 15 minutes, unless the form says otherwise. */
  usualRate: 10,
} as const;

const line = (most: number): z.ZodString =>
  z
    .string()
    .trim()
    .min(1, 'This cannot be empty')
    .max(most, { abort: true })
    .normalize('NFC')
    .refine((text) => !/\p{Cc}/u.test(text), 'Write this on one line');

const Key = z
  .string()
  .max(LIMITS.keyLength)
  .regex(/^[a-z][a-z\d_]*$/, 'Use a to z, digits and "_", starting with a letter');

const FieldShape = z.strictObject({
  key: Key.optional().describe(
    'Names it in posts and answers. If absent: that of the field which has this label now, or a new one.',
  ),
  type: z.enum(FORM_FIELD_TYPES),
  label: line(500),
  help: line(500).optional(),
  required: z.boolean().optional(),
  options: z
    .array(line(200))
    .min(1, 'Give at least one choice')
    .max(LIMITS.options)
    .refine((options) => new Set(options).size === options.length, 'Two choices are the same')
    .optional()
    .describe('For `select`, `radio` and `checkboxes`.'),
  maxLength: z
    .int()
    .min(1)
    .max(ANSWER_LENGTHS['long-text'])
    .optional()
    .describe('For `text` and `long-text`.'),
  min: z.number().optional().describe('For `number`.'),
  max: z.number().optional().describe('For `number`.'),
});

const TYPES_WITH = {
  options: ['select', 'radio', 'checkboxes'],
  maxLength: ['text', 'long-text'],
  min: ['number'],
  max: ['number'],
};

const FieldInput = FieldShape.superRefine((field, context) => {
  const refuse = (name: string, message: string): void => {
    context.addIssue({ code: 'custom', path: [name], message });
  };
  for (const [name, types] of Object.entries(TYPES_WITH)) {
    if (field[name as keyof typeof TYPES_WITH] !== undefined && !types.includes(field.type))
      refuse(name, `A field of the type "${field.type}" has no ${name}`);
  }
  if (TYPES_WITH.options.includes(field.type) && field.options === undefined)
    refuse('options', 'Give at least one choice');
  if ((field.min ?? -Infinity) > (field.max ?? Infinity)) refuse('max', 'This is below the least value');
}).meta({ id: 'FormFieldInput' });

const Fields = z.strictObject({
  name: ItemName,
  fields: z.array(FieldInput).min(1, 'A form needs a field').max(LIMITS.fields),
  submitLabel: line(100).optional(),
  successMessage: z.string().trim().min(1, 'This cannot be empty').max(600).normalize('NFC').optional(),
  successPage: z
    .string()
    .max(2_000)
    .nullable()
    .optional()
    .describe("A page's path or id. While it is live, visitors go there instead of getting the message."),
  recipients: z
    .array(z.email({ pattern: z.regexes.html5Email, error: 'This is no email address' }).max(254))
    .max(LIMITS.recipients)
    .overwrite((recipients) => [...new Set(recipients)])
    .optional()
    .describe('Who is mailed each submission.'),
  retentionDays: z
    .int()
    .min(1)
    .max(36_500)
    .nullable()
    .optional()
    .describe('Older submissions are deleted, those already there too. Null keeps them.'),
  rateLimit: z
    .int()
    .min(1)
    .max(10_000)
    .optional()
    .describe(`The most submissions from one address in 15 minutes. ${LIMITS.usualRate} for a new form.`),
});

export const CreateForm = Fields.meta({
  id: 'CreateForm',
  example: {
    name: 'Enquiry',
    fields: [
      { type: 'email', label: 'Email', required: true },
      { type: 'long-text', label: 'Message' },
    ],
  },
});
export const UpdateForm = Fields.partial().meta({ id: 'UpdateForm', example: { submitLabel: 'Send' } });
/** Who gets submissions and how long they are kept is each server's own. */
export const FormFile = Fields.pick({
  fields: true,
  submitLabel: true,
  successMessage: true,
  successPage: true,
});
export const PreviewForm = Fields.pick({ fields: true, submitLabel: true }).meta({ id: 'PreviewForm' });
export const FormPreview = z.object({ html: z.string() }).meta({ id: 'FormPreview' });

export const FormContent = z.object({
  name: z.string(),
  fields: z.array(z.object({ ...FieldShape.shape, key: Key }).meta({ id: 'FormField' })),
  submitLabel: z.string(),
  successMessage: z.string(),
  successPage: z.string().nullable().describe("Where that page's draft is."),
  recipients: z.array(z.string()),
  retentionDays: z.int().nullable(),
  rateLimit: z.int(),
});

export const FormCounts = z.object({
  submissionCount: z.int(),
  failedMailCount: z.int().describe('The submissions whose mail failed at its last try.'),
});

export const Submission = Submitted.extend({
  mail: z
    .object({
      status: z.enum(['pending', 'sent', 'failed']),
      attempts: z.int(),
      nextTryAt: Timestamp.nullable(),
      error: z.string().nullable().describe('Why the last try failed.'),
    })
    .nullable()
    .describe('Null if the form had no recipients.'),
}).meta({ id: 'FormSubmission' });

export const SubmissionQuery = NumberPagedQuery.extend({
  mail: z.enum(['failed']).optional().describe('Only those whose mail failed at its last try.'),
});

export const DeleteFormQuery = SiteChoice.extend({
  ...DeleteQuery.shape,
  submissions: z.coerce.number().int().min(0).default(0).describe('How many submissions may go with it.'),
});

export const ExportQuery = SiteChoice.extend({
  separator: z
    .enum(['comma', 'semicolon'])
    .default('comma')
    .describe('Excel expects semicolons where the comma is the decimal sign.'),
});

export type FieldInput = z.infer<typeof FieldInput>;
export type UpdateForm = z.infer<typeof UpdateForm>;
export type PreviewForm = z.infer<typeof PreviewForm>;
export type FormPreview = z.infer<typeof FormPreview>;
export type FormFile = z.infer<typeof FormFile>;
export type FormContent = z.infer<typeof FormContent>;
export type Submission = z.infer<typeof Submission>;
export type SubmissionQuery = z.infer<typeof SubmissionQuery>;
export type DeleteFormQuery = z.infer<typeof DeleteFormQuery>;
export type ExportQuery = z.infer<typeof ExportQuery>;
