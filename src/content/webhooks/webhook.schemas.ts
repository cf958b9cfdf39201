import { z } from 'zod';
import { FORM_FIELD_TYPES } from '../../engine/index.js';
import { Description, Id, Timestamp } from '../../platform/http/fields.js';

const HOUR = 3_600;

export const LIMITS = {
  webhooksPerSite: 10,
  urlLength: 2_000,
  /** Beyond this, one purge of the site is cheaper for a receiver than many calls to its CDN. */
  listedKeys: 100,
  listedPaths: 30,
  answerBytes: 1_000,
  /** These two count the calls of one process. */
  calls: 64,
  callsPerWebhook: 4,
} as const;

export const SECONDS = {
  /** By then a node has either caught up with the release, or stopped giving CDNs an s-maxage. */
  beforeFirstTry: 1,
  timeout: 15,
  previousSecret: 24 * HOUR,
  kept: 7 * 24 * HOUR,
} as const;

export const SITE_CHANGED = 'site.changed';
export const FORM_SUBMITTED = 'form.submitted';
/** Sent on request only, so it is not among the events that a webhook chooses from. */
export const TEST_EVENT = 'webhook.test';

const EventType = z.enum([SITE_CHANGED, FORM_SUBMITTED]);

const Url = z
  .string()
  .trim()
  .overwrite((text) => URL.parse(text)?.href ?? text)
  .max(LIMITS.urlLength, { abort: true })
  .refine((text) => /^https?:\/\//.test(text) && URL.canParse(text), {
    error: 'Give a whole URL that starts with https:// or http://',
    abort: true,
  })
  .refine((text) => {
    const { username, password } = new URL(text);
    return username + password === '';
  }, 'Leave out the user name and password: the signature shows who is calling')
  .describe('A public address, unless MASTERPAGE_WEBHOOK_NETWORKS allows others.');

const Fields = z.strictObject({
  url: Url,
  description: Description.optional(),
  enabled: z.boolean().optional().describe('Turning it off also gives up the deliveries that are waiting.'),
  events: z
    .array(EventType)
    .min(1)
    .overwrite((events) => [...new Set(events)])
    .optional()
    .describe(`A new webhook has \`${SITE_CHANGED}\` if absent.`),
});

export const CreateWebhook = Fields.meta({
  id: 'CreateWebhook',
  example: { url: 'https://hooks.example.invalid/purge', description: 'Purges the CDN', enabled: false },
});
export const UpdateWebhook = Fields.partial().meta({ id: 'UpdateWebhook' });

const SiteNames = z.object({ key: z.string(), hosts: z.array(z.string()) });

const ChangePayload = z
  .object({
    type: z.enum([SITE_CHANGED, TEST_EVENT]),
    timestamp: Timestamp.describe('When it happened.'),
    data: z.object({
      site: SiteNames,
      change: z.int().describe('Its number in the change feed, which all sites share.'),
      release: z.object({ id: Id, name: z.string() }).nullable(),
      keys: z.array(z.string()).describe('The surrogate keys to purge.'),
      paths: z
        .array(z.string())
        .nullable()
        .describe(
          `Where pages came, changed or went. Null for more than ${LIMITS.listedPaths}, or the whole site.`,
        ),
    }),
  })
  .meta({ id: 'WebhookChangePayload' });

/** What a visitor sent, as both the event and the API give it. */
export const Submitted = z.object({
  id: Id,
  createdAt: Timestamp,
  path: z.string().describe('Of the page that showed the form.'),
  locale: z.string(),
  answers: z
    .array(
      z.object({
        key: z.string(),
        label: z.string(),
        type: z.enum(FORM_FIELD_TYPES),
        value: z
          .union([z.string(), z.array(z.string()), z.boolean()])
          .describe(
            'A list for `checkboxes`, true or false for a `checkbox`, and otherwise the text as typed.',
          ),
      }),
    )
    .describe('One for each field, with the label and type that it had then.'),
});

const SubmissionPayload = z
  .object({
    type: z.enum([FORM_SUBMITTED]),
    timestamp: Timestamp.describe('When it happened.'),
    data: z.object({ site: SiteNames, form: z.object({ id: Id, name: z.string() }), submission: Submitted }),
  })
  .meta({ id: 'WebhookSubmissionPayload' });

export const Payload = z.union([ChangePayload, SubmissionPayload]).meta({ id: 'WebhookPayload' });

export const DeliveryResource = z
  .object({
    id: Id.describe('Sent as `webhook-id`.'),
    status: z.enum(['pending', 'delivered', 'failed']),
    attempts: z.int(),
    createdAt: Timestamp,
    lastTriedAt: Timestamp.nullable(),
    nextTryAt: Timestamp.nullable(),
    answer: z
      .object({ status: z.int(), body: z.string().describe(`Its first ${LIMITS.answerBytes} bytes.`) })
      .nullable()
      .describe('What the last try got.'),
    error: z.string().nullable().describe('Why the last try got no answer, or why there was no further one.'),
    payload: Payload,
  })
  .meta({ id: 'WebhookDelivery' });

export const WebhookResource = z
  .object({
    id: Id,
    url: z.string(),
    description: z.string(),
    enabled: z.boolean(),
    events: z.array(EventType),
    previousSecretUntil: Timestamp.nullable().describe(
      'Until then the secret before the last rotation signs too.',
    ),
    lastDelivery: DeliveryResource.pick({ status: true, createdAt: true, lastTriedAt: true }).nullable(),
    version: z.int().describe('Goes up with every change.'),
    createdAt: Timestamp,
  })
  .meta({ id: 'Webhook' });

export const WebhookWithSecret = WebhookResource.extend({
  secret: z.string().describe('Verifies the signatures. It is shown only now.'),
}).meta({ id: 'WebhookWithSecret' });

export type CreateWebhook = z.infer<typeof CreateWebhook>;
export type UpdateWebhook = z.infer<typeof UpdateWebhook>;
export type ChangePayload = z.infer<typeof ChangePayload>;
export type Submitted = z.infer<typeof Submitted>;
export type Payload = z.infer<typeof Payload>;
export type DeliveryResource = z.infer<typeof DeliveryResource>;
export type WebhookResource = z.infer<typeof WebhookResource>;
export type WebhookWithSecret = z.infer<typeof WebhookWithSecret>;
