import { hasRole } from '../api/actor.js';
import { Prisma } from '../database/database.js';
import type { Work } from '../editing/work.js';

/** Only a designer may make template code live again that a page now has neither live nor in its draft. */
export async function checkNoCodeReturns(work: Work, releaseId: string, side: 'from' | 'to'): Promise<void> {
  if (hasRole(work.actor, 'designer')) return;
  const found = await work.db.$queryRaw<unknown[]>`
    SELECT 1 FROM release_items JOIN pages p ON p.id = item_id
    JOIN page_contents old ON old.revision_id = ${Prisma.raw(`${side}_revision_id`)}, jsonb_array_elements(old.blocks) AS block
    WHERE release_id = ${releaseId}::uuid AND block ->> 'type' = 'template' AND NOT EXISTS (
      SELECT FROM page_contents
      WHERE revision_id IN (p.draft_revision_id, p.published_revision_id) AND blocks @> jsonb_build_array(block))
    LIMIT 1`;
  if (found.length > 0) work.requireRole('designer', 'Bringing back a template block');
}
