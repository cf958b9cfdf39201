import { renderPage, type SiteData } from '../../engine/index.js';
import { inBatches } from '../../platform/database/database.js';
import { type Problem, problemOf } from '../../platform/http/problem.js';
import { giveWay } from '../../platform/threads/turns.js';
import { loadPageRevisions } from '../items/revision-store.js';
import type { PageRevision } from '../items/revisions.js';
import { definePage } from '../pages/page-definition.js';
import { targetOf } from '../references/references.js';
import { compilePageAhead } from '../templates/compile-ahead.js';
import { type Library, referenceTo } from '../templates/library.js';
import type { Work } from '../work/work.js';

const PAGES_PER_TEMPLATE = 3;
const MOST_PAGES = 30;

export interface LiveSite {
  readonly site: SiteData;
  readonly library: Library;
}

/**
 * Renders a few live pages of each of these layouts, components and assets, and refuses a change that makes one fail.
 * That catches a fault which needs real content to show, quickly at any size. Only an impact run tries them all.
 */
export async function trySamplePages(
  work: Work,
  ids: readonly string[],
  before: LiveSite,
  after: LiveSite,
): Promise<void> {
  const items = [...after.library.usable(ids), ...ids.flatMap((id) => after.library.layouts.get(id) ?? [])];
  // Without the OFFSET, the limit would have Postgres scan the table for each one, in the hope of an early match.
  const sample = await work.db.$queryRaw<{ id: string }[]>`
    SELECT live.id FROM unnest(${items.map((item) => targetOf(referenceTo(item)))}::text[]) AS used(target), LATERAL (
      SELECT revision_id AS id FROM (SELECT revision_id FROM revision_references WHERE targets @> ARRAY[target] OFFSET 0) users
      JOIN pages ON published_revision_id = revision_id WHERE site_id = ${work.site.id}::uuid LIMIT ${PAGES_PER_TEMPLATE}) live
    LIMIT ${MOST_PAGES}`;

  const revisionIds = sample.map(({ id }) => id);
  for (const someIds of inBatches(revisionIds, PAGES_PER_TEMPLATE)) {
    for (const page of (await loadPageRevisions(work.db, someIds)).values()) {
      const problem = await problemIn(after, page);
      if (problem !== undefined && (await problemIn(before, page)) === undefined)
        throw problem.with({ page: { id: page.pageId, path: page.path } });
    }
  }
}

async function problemIn(state: LiveSite, page: PageRevision): Promise<Problem | undefined> {
  await compilePageAhead(state.library, page);
  const start = performance.now();
  const problem = problemOf(() => renderPage(definePage(page, state.library), state));
  await giveWay(start);
  return problem;
}
