import { z } from 'zod';
import { LIMITS } from '../../engine/index.js';
import {
  CodeBehind,
  Description,
  Id,
  ItemName,
  ItemState,
  NamedQuery,
  Publish,
  PublishChoices,
  Reference,
  Schedule,
  type ScheduledChange,
  Status,
  TemplateSource,
} from '../../platform/http/fields.js';
import { listOf } from '../../platform/http/paging.js';
import { NewProperty, Property, PropertyRenames } from '../../platform/http/properties.js';

const fields = z.strictObject({
  name: ItemName,
  parent: Reference.nullable().optional().describe("The parent layout's name or id. Null for a root layout."),
  source: TemplateSource.nullable()
    .optional()
    .describe(
      'Handlebars. If it is absent, null or blank, the server writes one that holds the numbered placeholders.',
    ),
  placeholderCount: z
    .int()
    .min(0)
    .max(LIMITS.placeholders)
    .optional()
    .describe('Makes ContentPlaceHolder1 to N.'),
  fields: z
    .array(NewProperty)
    .max(100)
    .optional()
    .describe("What editors fill in on its pages and its descendants', and templates read as `page.fields`."),
  description: Description.optional(),
  codeBehind: CodeBehind.optional(),
  publish: Publish.optional(),
});

export const CreateLayout = fields.meta({
  id: 'CreateLayout',
  example: { name: 'grid', placeholderCount: 5, publish: true },
});
export const UpdateLayout = fields
  .partial()
  .extend(PublishChoices.shape)
  .meta({ id: 'UpdateLayout', example: { placeholderCount: 6 } });

export const LayoutQuery = NamedQuery.extend({
  parent: Reference.optional().describe('Only the direct children of this layout.'),
});

export const RenamePlaceholder = z.strictObject({ to: Reference.normalize('NFC').describe('The new name.') });

export const RenameSuggestion = z.object({ from: z.string(), to: z.string() });

export const LayoutContent = z.object({
  parent: z.string().nullable(),
  description: z.string(),
  codeBehind: z.string().nullable(),
  source: z.string(),
  sourceGenerated: z.boolean().describe('The server wrote the source, and rewrites it for a new parent.'),
  placeholderCount: z.int(),
  fields: z.array(Property),
  placeholders: z
    .array(z.object({ id: Id, name: z.string() }))
    .describe('Named and numbered, in source order.'),
});

export const Layout = ItemState.extend({
  name: z.string(),
  ...LayoutContent.shape,
  suggestedRenames: z
    .array(RenameSuggestion)
    .describe('Live names that the draft drops, with names that it adds.'),
  suggestedPropertyRenames: PropertyRenames,
}).meta({ id: 'Layout' });

export const LayoutList = listOf(Layout.omit({ source: true }).meta({ id: 'LayoutSummary' }));

export interface LayoutNode {
  id: string;
  name: string;
  status: z.infer<typeof Status>;
  scheduled: ScheduledChange[];
  placeholders: string[];
  pageCount: number;
  totalPageCount: number;
  children: LayoutNode[];
}

const LayoutNodeSchema: z.ZodType<LayoutNode> = z
  .object({
    id: Id,
    name: z.string(),
    status: Status,
    scheduled: Schedule,
    placeholders: z.array(z.string()),
    pageCount: z.int().describe('Pages whose draft uses this layout directly.'),
    totalPageCount: z.int().describe("With its descendants' pages."),
    get children() {
      return z.array(LayoutNodeSchema);
    },
  })
  .meta({ id: 'LayoutNode' });

export const LayoutTree = listOf(LayoutNodeSchema);

export type UpdateLayout = z.infer<typeof UpdateLayout>;
