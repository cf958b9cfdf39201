import { z } from 'zod';
import { Id, Timestamp } from '../../platform/http/fields.js';
import { listOf, pagedQuery } from '../../platform/http/paging.js';

export const PreviewLinkQuery = pagedQuery(/^\d{1,14} [\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/).extend({
  page: Id.optional().describe("Only this page's."),
});

export const PreviewLink = z
  .object({
    id: Id,
    page: z.object({ id: Id, path: z.string(), title: z.string() }),
    shows: z
      .enum(['page', 'some-drafts', 'all-drafts', 'release'])
      .describe("`page` is the page's own draft and no other."),
    createdBy: z.string(),
    createdAt: Timestamp,
    expiresAt: Timestamp,
    revocable: z.boolean().describe('Whether the caller may revoke it.'),
  })
  .meta({ id: 'PreviewLink' });
export const PreviewLinkList = listOf(PreviewLink);

export type PreviewLinkQuery = z.infer<typeof PreviewLinkQuery>;
export type PreviewLink = z.infer<typeof PreviewLink>;
