import { RESTRICTED_TYPES } from '../../core/blocks/blocks.js';
import { withArticle } from '../../core/items/named-items.js';
import type { Step } from '../../core/publishing/steps.js';
import type { Work } from '../../core/work/work.js';
import { Prisma } from '../../platform/database/database.js';
import { hasRole } from '../../platform/http/actor.js';

/** A release takes the role that edits each kind of item in it. */
export function checkMayRelease(work: Work, items: readonly Pick<Step, 'type'>[]): void {
  for (const type of new Set(items.map((item) => item.type))) {
    const { editedBy, noun } = work.kind(type);
    work.requireRole(editedBy, `A release that holds ${withArticle(noun)}`);
  }
}

/** For revisions that are not the drafts of today, and so may bring back what the actor could not write. */
export async function checkMayPublish(work: Work, steps: readonly Step[]): Promise<void> {
  checkMayRelease(work, steps);
  await checkNoCodeReturns(
    work,
    steps.flatMap(({ type, revisionId }) => (type === 'page' ? (revisionId ?? []) : [])),
  );
}

/** Only a designer may make code live again that a page now has neither live nor in its draft. */
async function checkNoCodeReturns(work: Work, revisionIds: readonly string[]): Promise<void> {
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
