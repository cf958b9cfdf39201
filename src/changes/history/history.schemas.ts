import { z } from 'zod';
import { Id, Publish, PublishChoices, Reference, Timestamp } from '../../platform/http/fields.js';
import { listOf } from '../../platform/http/paging.js';
import { SiteChoice } from '../../platform/http/site-choice.js';
import { KindName } from '../kinds.js';

export const RevisionNumber = z.coerce.number().int().min(1).max(999_999_999);

export const RevisionSummary = z
  .object({
    number: z.int(),
    note: z.string().describe('Why it exists, when that is not a plain edit.'),
    createdAt: Timestamp,
    createdBy: z.string(),
    draft: z.boolean().describe('It is the draft now.'),
    published: z.boolean().describe('It is live now.'),
    publishedAt: Timestamp.nullable().describe('When it last went live, if it ever did.'),
  })
  .meta({ id: 'RevisionSummary' });

export const RevisionList = listOf(RevisionSummary);

export const CompareQuery = SiteChoice.extend({
  from: RevisionNumber.optional().describe('The published revision if absent, or else the one before `to`.'),
  to: RevisionNumber.optional().describe('The draft if absent.'),
});

export const Comparison = z
  .object({
    from: z.int(),
    to: z.int(),
    changes: z.array(
      z.object({
        field: z.string().describe('Such as `source`, `title` or `contents.main`.'),
        before: z.unknown().describe('Null if it was not there.'),
        after: z.unknown(),
        diff: z.string().nullable().describe('A unified diff. Null if the two differ too much for one.'),
      }),
    ),
  })
  .meta({ id: 'Comparison' });

const OtherPath = z.string().min(1).optional().describe('For a page whose old path is taken.');

const RestoreRevision = PublishChoices.omit({ liveOnly: true }).extend({
  publish: Publish.optional(),
  path: OtherPath,
});

export function restoreBodyOf(type: string): z.ZodType<RestoreRevision> {
  if (type === 'layout') return RestoreRevision.omit({ path: true });
  return RestoreRevision.omit(type === 'page' ? { move: true } : { move: true, path: true });
}

export const RestoreFromTrash = z.strictObject({
  name: Reference.normalize('NFC')
    .optional()
    .describe('For a layout, component or asset whose old name is taken.'),
  path: OtherPath,
});

export const TrashItem = z
  .object({
    type: KindName,
    id: Id,
    name: z.string().describe("A page's is its path."),
    deletedAt: Timestamp,
  })
  .meta({ id: 'TrashItem' });

export const TrashList = listOf(TrashItem);
export const Restored = TrashItem.omit({ deletedAt: true });

export type RevisionSummary = z.infer<typeof RevisionSummary>;
export type CompareQuery = z.infer<typeof CompareQuery>;
export type Comparison = z.infer<typeof Comparison>;
export type RestoreRevision = z.infer<typeof RestoreRevision>;
export type RestoreFromTrash = z.infer<typeof RestoreFromTrash>;
export type TrashItem = z.infer<typeof TrashItem>;
export type Restored = z.infer<typeof Restored>;
