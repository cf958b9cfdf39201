import { z } from 'zod';
import { Id, Move, Reference } from '../../platform/http/fields.js';
import { listOf, TextPagedQuery } from '../../platform/http/paging.js';

const Usage = z
  .object({
    type: z
      .string()
      .describe('A kind of item, such as `page`, `layout` or `menu`, or else `route` or `release`.'),
    id: z.string().describe("A route's is its name in the code."),
    name: z.string().describe("A page's, a redirect's or a route's is its path."),
    via: z
      .array(z.string())
      .describe('The layouts, components and assets between it and the subject, nearest to it first.'),
    live: z.boolean().describe('It is so on the live site.'),
    draft: z.boolean().describe('It is so among the drafts.'),
    scheduled: z.literal(true).optional().describe('It is so in a revision that is scheduled.'),
  })
  .meta({ id: 'Usage' });

export const UsageList = listOf(Usage);
/** No route is among these users. */
export const DirectUsageList = listOf(Usage.extend({ id: Id }).meta({ id: 'DirectUsage' }));

export const UnplacedQuery = TextPagedQuery.extend({
  layout: Reference.optional().describe('Only pages that use this layout.'),
});

export const UnplacedEntry = z
  .object({
    page: z.object({ id: Id, path: z.string(), title: z.string(), layout: z.string() }),
    placeholder: z.string(),
    placeholderId: Id,
    layout: z.string().describe('The layout that had the placeholder.'),
    blockCount: z.int(),
    live: z.boolean().describe('The live page has it, and visitors do not see it.'),
    draft: z.boolean().describe("The page's draft has it with no place, in the live layout or its draft."),
  })
  .meta({ id: 'UnplacedEntry' });

export const UnplacedList = listOf(UnplacedEntry);

export const Reassign = z
  .strictObject({
    layout: Reference.describe('The layout that the pages use now.'),
    move: Move.describe(
      'From the name or `placeholderId` of unplaced content to a placeholder of that layout.',
    ),
    pages: z.array(Id).min(1).max(10_000).optional().describe('All its pages if absent.'),
    publish: z
      .boolean()
      .optional()
      .describe('Move it on the live pages too, as one release. Other edits stay drafts.'),
  })
  .meta({
    id: 'Reassign',
    example: { layout: 'grid', move: { ContentPlaceHolder5: 'ContentPlaceHolder1' }, publish: true },
  });

export const Reassigned = z.object({
  pageCount: z.int(),
  release: Id.nullable().describe('Null if no live page changed.'),
});

export type UnplacedQuery = z.infer<typeof UnplacedQuery>;
export type UnplacedEntry = z.infer<typeof UnplacedEntry>;
export type Reassign = z.infer<typeof Reassign>;
export type Reassigned = z.infer<typeof Reassigned>;
