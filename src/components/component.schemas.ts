import { z } from 'zod';
import {
  CodeBehind,
  Description,
  ItemName,
  ItemState,
  Publish,
  Status,
  TemplateSource,
} from '../api/fields.js';
import { listOf, TextPagedQuery } from '../api/paging.js';
import { FIELD_TYPES } from '../engine/index.js';

const PropertyName = z
  .string()
  .max(100)
  .refine(
    (name) => /^\p{L}[\p{L}\p{M}\p{N}_-]*$/u.test(name),
    'Use letters, digits, "_" and "-", starting with a letter',
  )
  .refine(
    (name) =>
      !['constructor', 'prototype', 'this', 'else', 'true', 'false', 'null', 'undefined'].includes(name),
    'Templates cannot use this name',
  );

const Field = z.strictObject({
  name: PropertyName,
  type: z.enum(FIELD_TYPES).default('text'),
  label: z.string().max(200).optional(),
  required: z.boolean().optional(),
  default: z.unknown().optional(),
  options: z
    .array(z.string().max(200))
    .min(1)
    .max(500)
    .optional()
    .describe('For `choice`: the values allowed.'),
});

const Property = Field.extend({
  type: z.enum([...FIELD_TYPES, 'list']).default('text'),
  fields: z
    .array(Field)
    .min(1)
    .max(50)
    .optional()
    .describe('For `list`: what each item holds. Plain values if absent.'),
}).meta({ id: 'ComponentProperty' });

export const CreateComponent = z
  .strictObject({
    name: ItemName,
    source: TemplateSource,
    properties: z.array(Property).max(100).optional().describe('What the source reads as `props`.'),
    description: Description.optional(),
    codeBehind: CodeBehind.optional(),
    publish: Publish.optional(),
  })
  .meta({
    id: 'CreateComponent',
    example: {
      name: 'notice',
      source: '<p class="notice">{{props.text}}</p>',
      properties: [{ name: 'text' }],
    },
  });

export const UpdateComponent = CreateComponent.partial().meta({
  id: 'UpdateComponent',
  example: { description: 'A notice.' },
});

export const ComponentQuery = TextPagedQuery.extend({
  q: z.string().max(200).optional().describe('Part of the name or description.'),
  status: Status.optional(),
});

export const ComponentContent = z.object({
  description: z.string(),
  codeBehind: z.string().nullable(),
  source: z.string(),
  properties: z.array(Property),
});

export const Component = ItemState.extend({ name: z.string(), ...ComponentContent.shape }).meta({
  id: 'Component',
});
export const ComponentList = listOf(Component.omit({ source: true }).meta({ id: 'ComponentSummary' }));

export type CreateComponent = z.infer<typeof CreateComponent>;
export type UpdateComponent = z.infer<typeof UpdateComponent>;
export type ComponentQuery = z.infer<typeof ComponentQuery>;
export type ComponentContent = z.infer<typeof ComponentContent>;
export type Component = z.infer<typeof Component>;
