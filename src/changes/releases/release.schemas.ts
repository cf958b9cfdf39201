import { z } from 'zod';
import { LONGEST_RELEASE_NAME } from '../../core/publishing/stored-release.js';
import {
  AllowUnplaced,
  BREAK_LINKS,
  Id,
  Move,
  Overtake,
  Reference,
  Timestamp,
} from '../../platform/http/fields.js';
import { listOf, NumberPagedQuery } from '../../platform/http/paging.js';
import { KindName } from '../kinds.js';

const Action = z.enum(['publish', 'unpublish']);

const ItemInput = z.strictObject({
  type: KindName,
  id: Reference.describe('Its id, or its name. A page goes by its id alone.'),
  action: Action.default('publish').describe(
    '`publish` takes the draft as it is now; later edits stay drafts.',
  ),
  version: z.int().optional().describe('Refuse with 412 unless the item is at this version.'),
  move: Move.optional().describe(
    'For a layout or a page: where the content of a placeholder that goes should go.',
  ),
});

const AT_HINT = 'Give a time with its offset, such as "2030-01-31T09:00:00+01:00"';

const At = z
  .string()
  // Seconds are optional.
  .overwrite((time) => time.replace(/^([\d-]{10}T\d\d:\d\d)(?=[Z+-])/, '$1:00'))
  .check(z.iso.datetime({ offset: true, error: AT_HINT, abort: true }))
  .refine((time) => time < '3000', 'Give a time before the year 3000')
  .describe('When it goes live.');

const fields = z.strictObject({
  items: z.array(ItemInput).min(1).max(1_000),
  name: z.string().trim().min(1).max(LONGEST_RELEASE_NAME).optional(),
  allowUnplaced: AllowUnplaced.optional(),
  overtake: Overtake.optional(),
  breakLinks: z.boolean().optional().describe(BREAK_LINKS),
});

export const CreateRelease = fields
  .extend({
    publish: z
      .boolean()
      .optional()
      .describe('Go live now. With neither this nor `at`, the release waits as a draft.'),
    at: At.optional(),
  })
  .meta({ id: 'CreateRelease', example: { items: [{ type: 'layout', id: 'grid' }], publish: true } });

export const UpdateRelease = fields
  .partial()
  .extend({ at: At.nullable().optional().describe('When it goes live. Null takes it off the schedule.') })
  .meta({ id: 'UpdateRelease', example: { at: '2030-01-31T09:00:00+01:00' } });

export const ReleaseChoices = fields.pick({ allowUnplaced: true, overtake: true, breakLinks: true });

export const RollbackChoices = ReleaseChoices.omit({ breakLinks: true }).extend({
  withLater: z
    .boolean()
    .optional()
    .describe('Also undo the later changes that stand in the way, in the same release.'),
});

export const ReleaseStatus = z.enum([
  'draft',
  'scheduled',
  'published',
  'rolled-back',
  'failed',
  'cancelled',
]);

export const ReleaseQuery = NumberPagedQuery.extend({
  status: ReleaseStatus.optional(),
  item: Id.optional().describe('Only releases that hold this item.'),
  type: KindName.optional().describe('Only releases that hold an item of this kind.'),
});

export const ReleaseItem = z
  .object({
    type: KindName,
    id: Id,
    name: z.string().describe("A page's is its path."),
    action: Action,
    revision: z.int().nullable().describe('What goes live.'),
    previousRevision: z.int().nullable().describe('What was live before, once the release has gone live.'),
    overtaken: z
      .boolean()
      .describe('A later edit is live already, so the release will be refused as it stands.'),
  })
  .meta({ id: 'ReleaseItem' });

export const ReleaseSummary = z
  .object({
    id: Id,
    name: z.string(),
    status: ReleaseStatus,
    version: z.int(),
    itemCount: z.int(),
    otherChanges: z
      .array(z.object({ kind: z.string(), count: z.int() }))
      .describe('How many of its items are of each kind that is live on save, such as menus.'),
    at: Timestamp.nullable().describe('When it is, or was, scheduled for.'),
    releasedAt: Timestamp.nullable(),
    createdAt: Timestamp,
    createdBy: z.string(),
    allowUnplaced: z.boolean(),
    rollbackOf: Id.nullable(),
    rolledBackBy: Id.nullable(),
    failure: z
      .record(z.string(), z.unknown())
      .nullable()
      .describe(
        'The problem that kept it from going live on time or, while it is scheduled, that would do so now.',
      ),
  })
  .meta({ id: 'ReleaseSummary' });

export const Release = ReleaseSummary.extend({
  items: z.array(ReleaseItem).describe('The first hundred; /items lists them all.'),
}).meta({ id: 'Release' });

export const ReleaseList = listOf(ReleaseSummary);
export const ReleaseItemList = listOf(ReleaseItem);

export type ItemInput = z.infer<typeof ItemInput>;
export type CreateRelease = z.infer<typeof CreateRelease>;
export type UpdateRelease = z.infer<typeof UpdateRelease>;
export type ReleaseChoices = z.infer<typeof ReleaseChoices>;
export type RollbackChoices = z.infer<typeof RollbackChoices>;
export type ReleaseQuery = z.infer<typeof ReleaseQuery>;
export type ReleaseItem = z.infer<typeof ReleaseItem>;
export type ReleaseSummary = z.infer<typeof ReleaseSummary>;
export type Release = z.infer<typeof Release>;
