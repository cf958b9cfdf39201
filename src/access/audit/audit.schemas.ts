import { z } from 'zod';
import { Id, Timestamp } from '../../platform/http/fields.js';
import { listOf, NumberPagedQuery } from '../../platform/http/paging.js';
import { Moment } from '../access.fields.js';

const Text = z.string().min(1).max(300);

export const AuditQuery = NumberPagedQuery.extend({
  site: Text.optional().describe("A site's key. All of yours, and what belongs to none, if absent."),
  actor: Text.optional().describe("A user's or a token's id, or the exact text of `actor`."),
  action: Text.optional().describe('Such as `layout.create`, or `layout` for all of its actions.'),
  subject: Id.optional().describe('The id of what was acted on.'),
  since: Moment.optional().describe('Entries at or after this time.'),
  before: Moment.optional().describe('Entries before this time.'),
});

export const AuditEntry = z
  .object({
    id: z.string(),
    createdAt: Timestamp,
    site: z.string().nullable().describe("The site's key. Null for users, links, sign-ins and tokens."),
    actor: z.string().describe('Their name at the time.'),
    actorId: Id.nullable().describe("The user's id, or else the API token's. Null if there was neither."),
    tokenId: Id.nullable().describe('The API token that was used.'),
    action: z.string().describe('A noun and a verb, such as `layout.create`.'),
    subjectId: Id.nullable().describe('What was acted on. For a link or a sign-in, its user.'),
    details: z.looseObject({ name: z.string().optional().describe("The subject's name at the time.") }),
  })
  .meta({ id: 'AuditEntry' });

export const AuditList = listOf(AuditEntry);

export type AuditQuery = z.infer<typeof AuditQuery>;
export type AuditEntry = z.infer<typeof AuditEntry>;
