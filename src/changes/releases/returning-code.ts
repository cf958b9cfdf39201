import { RESTRICTED_TYPES } from '../../core/blocks/blocks.js';
import type { Work } from '../../core/work/work.js';
import { Prisma } from '../../platform/database/database.js';
import { hasRole } from '../../platform/http/actor.js';

/** Only a designer may make code live again that a page now has neither live nor in its draft. */
export async function checkNoCodeReturns(work: Work, revisionIds: readonly string[]): Promise<void> {
  if (hasRole(work.actor, 'designer')) return;
  const returning = Prisma.sql`page_revisions old JOIN pages p ON p.id = old.page_id AND old.id = ANY(${revisionIds}::uuid[])`;
  const blocks = await work.db.$queryRaw<unknown[]>`
    SELECT 1 FROM ${returning} JOIN page_contents c ON c.revision_id = old.id, jsonb_array_elements(c.blocks) AS block
    WHERE block ->> 'type' = ANY(${RESTRICTED_TYPES}) AND NOT EXISTS (
      SELECT FROM page_contents
      WHERE revision_id IN (p.draft_revision_id, p.published_revision_id) AND blocks @> jsonb_build_array(block - 'id'))
    LIMIT 1`;
  if (blocks.length > 0) work.requireRole('designer', 'Bringing back a template block');

  // Does in SQL what `designersChange` does, since a release can hold thousands of pages.
  const settings = await work.db.$queryRaw<unknown[]>`
    SELECT 1 FROM ${returning}
    WHERE NOT EXISTS (
      SELECT FROM page_revisions r WHERE r.id IN (p.draft_revision_id, p.published_revision_id)
        AND r.code_behind IS NOT DISTINCT FROM old.code_behind AND r.options - 'theme' = old.options - 'theme')
    LIMIT 1`;
  if (settings.length > 0)
    work.requireRole('designer', "Bringing back a page's earlier code-behind or options");
}
