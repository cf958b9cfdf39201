import { problemOf } from '../api/problem-of.js';
import { type Library, useKeyOf } from '../catalog/library.js';
import { definePage } from '../catalog/page-definition.js';
import { loadPageRevisions } from '../catalog/revision-store.js';
import type { Work } from '../editing/work.js';
import { renderPage, type SiteData } from '../engine/index.js';
import { paced } from './pace.js';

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
  const componentKeys = after.library.usable(ids).map(useKeyOf);
  const sample = await work.db.$queryRaw<{ id: string }[]>`
    SELECT live.id FROM unnest(${componentKeys}::text[]) AS used(key), LATERAL (
      SELECT page_revision_id AS id FROM component_uses JOIN pages ON published_revision_id = page_revision_id
      WHERE component_key = used.key AND site_id = ${work.site.id}::uuid LIMIT ${PAGES_PER_TEMPLATE}) live
    UNION ALL
    SELECT live.id FROM unnest(${ids}::uuid[]) AS used(id), LATERAL (
      SELECT r.id FROM page_revisions r JOIN pages ON published_revision_id = r.id
      WHERE layout_id = used.id LIMIT ${PAGES_PER_TEMPLATE}) live
    LIMIT ${MOST_PAGES}`;

  for await (const page of paced(
    (
      await loadPageRevisions(
        work.db,
        sample.map(({ id }) => id),
      )
    ).values(),
  )) {
    const problemIn = (state: LiveSite): ReturnType<typeof problemOf> =>
      problemOf(() => renderPage(definePage(page, state.library), state));
    const problem = problemIn(after);
    if (problem !== undefined && problemIn(before) === undefined)
      throw problem.with({ page: { id: page.pageId, path: page.path } });
  }
}
