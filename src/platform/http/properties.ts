import { z } from 'zod';
import { FIELD_TYPES } from '../../engine/index.js';

export const PropertyName = z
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

/** One of a component's properties, or of the fields that a layout gives its pages. */
export const NewProperty = Field.extend({
  type: z.enum([...FIELD_TYPES, 'list']).default('text'),
  fields: z
    .array(Field)
    .min(1)
    .max(50)
    .optional()
    .describe('For `list`: what each item holds. Plain values if absent.'),
}).meta({ id: 'NewProperty' });

/** An answer always has the `type` that a request may leave out, so the two cannot share a name. */
export const Property = NewProperty.extend({}).meta({ id: 'Property' });

export const RenameProperty = z.strictObject({
  to: z.string().min(1).max(200).describe('The new name.'),
  option: z
    .string()
    .max(200)
    .optional()
    .describe('Rename this option of the choice, and not the choice itself.'),
});

export const PropertyRenames = z
  .array(
    z.object({
      from: z.string().describe('A name, or "list.field" for a field of a list\'s items.'),
      option: z.string().optional().describe('Given if what seems renamed is this option of it.'),
      to: z.string(),
    }),
  )
  .describe('Live properties or fields that the draft drops, with those that it adds.');

export type RenameProperty = z.infer<typeof RenameProperty>;
