import { KindName } from '../kinds.js';
import { z } from 'zod';
import { Id, ComposedType, Reference, Timestamp } from '../../platform/http/fields.js';
import { NumberPagedQuery } from '../../platform/http/paging.js';
import { SiteChoice } from '../../platform/http/site-choice.js';

const ProblemDocument = z.record(z.string(), z.unknown());
const PageState = z.enum(['published', 'draft']);

export const ImpactQuery = NumberPagedQuery.extend({
  wait: z.coerce
    .number()
    .min(0)
    .max(600)
    .default(300)
    .describe('The most seconds to wait before answering with progress.'),
  run: Id.optional().describe(
    'Go on with this run, even if the site has changed since. Send it with `cursor`.',
  ),
  only: z.enum(['broken']).optional().describe('Which pages `items` lists. All affected ones if absent.'),
});

export const PageFinding = z
  .object({
    id: Id,
    path: z.string(),
    title: z.string(),
    layout: z.string(),
    broken: z.boolean().describe('It would fail to render, or would have content stranded or left out.'),
    errors: z.array(
      z.object({
        state: PageState.describe('Whether the live page or its draft fails.'),
        existing: z.boolean().describe('It fails already.'),
        problem: ProblemDocument,
      }),
    ),
    unplaced: z.array(
      z.object({ placeholder: z.string().nullable(), placeholderId: Id, blockCount: z.int() }),
    ),
  })
  .meta({ id: 'PageFinding' });

const Template = z.object({ type: ComposedType.exclude(['page']), id: Id, name: z.string() });

const RouteFinding = z
  .object({
    name: z.string().describe('Such as "ShopController.show".'),
    path: z.string(),
    layout: z.string(),
    broken: z.boolean().describe('One of the three lists below has something in it.'),
    unplaced: z.array(z.string()).describe('The placeholders that it fills, and that would go.'),
    gone: z.array(Template).describe('Its layout and components, if they would be unpublished.'),
    failing: z
      .array(Template)
      .describe('Its layout and components, if they would fail. `templates` has their errors.'),
  })
  .meta({ id: 'RouteFinding' });

export const TemplateFindings = z.object({
  templates: z
    .array(Template.extend({ error: ProblemDocument.nullable() }))
    .describe(
      'The drafts, and every layout, component and asset that builds on them. An error here refuses the publish.',
    ),
  requires: z.array(Template).describe('What is not live yet, and would have to be published too.'),
  suggestedRenames: z.array(z.object({ layout: z.string(), from: z.string(), to: z.string() })),
  routes: z.array(RouteFinding).describe("The application's routes that the change reaches."),
});

export const Impact = z
  .object({
    run: Id,
    status: z.enum(['running', 'done']),
    progress: z.object({ done: z.int(), total: z.int() }).describe('Of stored pages only.'),
    affectedPages: z.int().describe('Stored pages and routes.'),
    brokenPages: z.int().nullable().describe('Stored pages and routes. Null until the run is done.'),
    ...TemplateFindings.shape,
    unplaced: z
      .array(z.object({ placeholder: z.string(), placeholderId: Id, layout: z.string(), pageCount: z.int() }))
      .describe('The content that would be stranded, by placeholder. Empty until the run is done.'),
    items: z.array(PageFinding).describe('The pages tried so far, by path.'),
    next: z.string().nullable(),
  })
  .meta({ id: 'Impact' });

export const PageImpactQuery = SiteChoice.extend({
  state: PageState.optional().describe('Which version of the page to render. The live one if there is one.'),
});

export const Rendering = z.object({ html: z.string().nullable(), error: ProblemDocument.nullable() });

export const PageImpact = z
  .object({
    before: Rendering.nullable().describe('Null for a page that a release publishes for the first time.'),
    after: Rendering.nullable().describe('Null for a page that a release unpublishes.'),
  })
  .meta({ id: 'PageImpact' });

export const CreatePreview = z
  .strictObject({
    page: Id,
    drafts: z
      .union([z.literal('all'), z.array(z.strictObject({ type: KindName, id: Reference })).max(100)])
      .optional()
      .describe(
        "Whose drafts to show; the rest is as it is live. Only the page's own if this and `release` are absent.",
      ),
    release: Id.optional().describe('Show what this release would make live, under any `drafts`.'),
    inspect: z
      .boolean()
      .optional()
      .describe(
        'Add the script with which the admin outlines placeholders in a frame. With a sign-in, the link is then not listed, and ends with the sign-in or after an hour.',
      ),
    expiresIn: z
      .int()
      .min(1)
      .max(30 * 86_400)
      .default(86_400)
      .describe('Seconds.'),
  })
  .meta({ id: 'CreatePreview' });

export const Preview = z.object({ id: Id, url: z.string(), expiresAt: Timestamp }).meta({ id: 'Preview' });

export type ProblemDocument = z.infer<typeof ProblemDocument>;
export type ImpactQuery = z.infer<typeof ImpactQuery>;
export type PageFinding = z.infer<typeof PageFinding>;
export type RouteFinding = z.infer<typeof RouteFinding>;
export type TemplateFindings = z.infer<typeof TemplateFindings>;
export type Impact = z.infer<typeof Impact>;
export type PageImpactQuery = z.infer<typeof PageImpactQuery>;
export type Rendering = z.infer<typeof Rendering>;
export type PageImpact = z.infer<typeof PageImpact>;
export type CreatePreview = z.infer<typeof CreatePreview>;
export type Preview = z.infer<typeof Preview>;
