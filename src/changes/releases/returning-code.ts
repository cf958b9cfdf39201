import { RESTRICTED_TYPES } from '../../core/blocks/blocks.js';
import type { Work } from '../../core/work/work.js';
import { Prisma } from '../../platform/database/database.js';
import { hasRole } from '../../platform/http/actor.js';

/** Only a designer may make code live again that a page now has neither live nor in its draft. */
export async function checkNoCodeReturns(work: Work, releaseId: string, side: 'from' | 'to'): Promise<void> {
  if (hasRole(work.actor, 'designer')) return;
  const returning = Prisma.raw(`${side}_revision_id`);
  const blocks = await work.db.$queryRaw<unknown[]>`
    SELECT 1 FROM release_items JOIN pages p ON p.id = item_id
    JOIN page_contents old ON old.revision_id = ${returning}, jsonb_array_elements(old.blocks) AS block
    WHERE release_id = ${releaseId}::uuid AND block ->> 'type' = ANY(${RESTRICTED_TYPES}) AND NOT EXISTS (
      SELECT FROM page_contents
      WHERE revision_id IN (p.draft_revision_id, p.published_revision_id) AND blocks @> jsonb_build_array(block - 'id'))
    LIMIT 1`;
  if (blocks.length > 0) work.requireRole('designer', 'Bringing back a template block');

  // Does in SQL what `designersChange` does, since a release can hold thousands of pages.
  const settings = await work.db.$queryRaw<unknown[]>`
    SELECT 1 FROM release_items JOIN pages p ON p.id = item_id JOIN page_revisions old ON old.id = ${returning}
    WHERE release_id = ${releaseId}::uuid AND NOT EXISTS (
      SELECT FROM page_revisions r WHERE r.id IN (p.draft_revision_id, p.published_revision_id)
        AND r.code_behind IS NOT DISTINCT FROM old.code_behind AND r.options - 'theme' = old.options - 'theme')
    LIMIT 1`;
  if (settings.length > 0)
    work.requireRole('designer', "Bringing back a page's earlier code-behind or options");
}
