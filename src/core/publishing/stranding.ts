import { foldCase, listNames } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import { Problem } from '../../platform/http/problem.js';
import { declaredBy } from '../items/revisions.js';
import { PAGES_NOW_AND_SCHEDULED } from '../items/scheduled.js';
import { declaredFields } from '../pages/page-details.js';
import { pointsAt } from '../references/references.js';
import type { LayoutRoute } from '../site/application.js';
import { describeRoutes, placeholdersLost, routesOn } from '../site/layout-routes.js';
import type { Library, LibraryComponent, LibraryLayout } from '../templates/library.js';
import {
  type PropertyRename,
  suggestPropertyRenames,
  suggestRenamesBetween,
} from '../templates/rename-suggestions.js';
import type { Work } from '../work/work.js';

const PAGES_LISTED = 20;

/** Content that a release would take out of view. */
export interface Stranded {
  readonly pageId: string;
  readonly path: string;
  readonly layoutId: string;
  readonly placeholderId: string;
}

/** A route that fills placeholders which a release would take away. */
export interface StrandedRoute extends Pick<LayoutRoute, 'name' | 'path' | 'layout'> {
  readonly unplaced: readonly string[];
}

export async function strandedRoutes(work: Work, before: Library): Promise<StrandedRoute[]> {
  const { live } = await work.design();
  return routesOn(work.application, live).flatMap((route) => {
    const { name, path, layout } = route;
    const unplaced = placeholdersLost(route, before, live);
    return unplaced.length === 0 ? [] : { name, path, layout, unplaced };
  });
}

/**
 * The content of placeholders that live layouts have lost since `before`, once the pointers have moved.
 * A page's draft counts unless the layout's own draft still has the placeholder.
 */
export async function strandedByLayouts(work: Work, before: Library): Promise<Stranded[]> {
  const { live, drafts } = await work.design();
  const lost = [...live.layouts.values()].flatMap((layout) => {
    const previous = before.layouts.get(layout.id);
    if (previous === undefined || previous.revision.id === layout.revision.id) return [];
    return previous.placeholders
      .filter(({ id }) => layout.placeholderById(id) === undefined)
      .map(({ id }) => ({
        id,
        layoutId: layout.id,
        inDraft: drafts.layouts.get(layout.id)?.placeholderById(id) !== undefined,
      }));
  });
  if (lost.length === 0) return [];
  return work.db.$queryRaw`
    SELECT p.id AS "pageId", r.path, r.layout_id AS "layoutId", c.placeholder_id AS "placeholderId"
    FROM jsonb_to_recordset(${JSON.stringify(lost)}::jsonb) AS lost(id uuid, "layoutId" uuid, "inDraft" boolean)
    JOIN page_contents c ON c.placeholder_id = lost.id AND c.blocks <> '[]'
    JOIN page_revisions r ON r.id = c.revision_id AND r.layout_id = lost."layoutId"
    JOIN pages p ON p.id = r.page_id AND p.deleted_at IS NULL
    WHERE r.id = p.published_revision_id OR (r.id = p.draft_revision_id AND NOT lost."inDraft")
    ORDER BY r.path`;
}

export async function strandingProblem(
  work: Work,
  stranded: readonly Stranded[],
  routes: readonly StrandedRoute[],
  before: Library,
): Promise<Problem> {
  const { live } = await work.design();
  const byPlaceholder = new Map<string, Map<string, string>>();
  for (const { placeholderId, pageId, path } of stranded) {
    byPlaceholder.set(
      placeholderId,
      (byPlaceholder.get(placeholderId) ?? new Map<string, string>()).set(pageId, path),
    );
  }
  const placeholders = await work.db.placeholder.findMany({
    where: { id: { in: [...byPlaceholder.keys()] } },
    include: { layout: { select: { name: true } } },
    orderBy: { key: 'asc' },
  });
  const unplaced = placeholders.map(({ id, name, layout }) => {
    const pages = [...(byPlaceholder.get(id) ?? [])];
    const listed = pages.slice(0, PAGES_LISTED).map(([pageId, path]) => ({ id: pageId, path }));
    return {
      placeholder: name,
      placeholderId: id,
      layout: layout.name,
      pageCount: pages.length,
      pages: listed,
    };
  });

  const pageCount = new Set(stranded.map(({ pageId }) => pageId)).size;
  const aboutPages =
    `The content of ${listNames(unplaced.map(({ placeholder }) => placeholder))} on ${pageCount} ` +
    `${pageCount === 1 ? 'page' : 'pages'} would have no placeholder. Say where it goes with "move", ` +
    'or send "allowUnplaced": true to keep it out of view.';
  const aboutRoutes =
    `What ${describeRoutes(routes)} ${routes.length === 1 ? 'puts' : 'put'} in ` +
    `${listNames([...new Set(routes.flatMap((route) => route.unplaced))])} would have no placeholder, and "move" ` +
    'cannot help a route. Change the code first, or send "allowUnplaced": true to leave that content out.';
  const detail = [pageCount > 0 ? aboutPages : [], routes.length > 0 ? aboutRoutes : []].flat().join(' ');
  return Problem.of('content-would-be-unplaced', detail, {
    unplaced,
    pageCount,
    routes,
    suggestedRenames: suggestRenamesBetween(before, live),
  });
}

/** A name that is changed in a declaration alone drops one property and adds another, which hides what editors wrote. */

/** Refuses a release that seems to rename something for which pages have values, unless `accepts` is true of each page. */
export async function checkNoValuesHidden(
  work: Work,
  before: Library,
  accepts: (content: { pageId: string; layoutId: string }) => boolean,
): Promise<void> {
  const { live } = await work.design();
  const hidden = [];
  for (const item of [...live.components.values(), ...live.layouts.values()]) {
    const { type, id, name, revision } = item;
    const old = before.components.get(id) ?? before.layouts.get(id);
    if (old === undefined || old.revision.id === revision.id) continue;
    for (const rename of suggestPropertyRenames(declaredBy(old.revision), declaredBy(revision))) {
      const pageCount = (await pagesWithValue(work, item, rename)).filter(
        (pageId) => !accepts({ pageId, layoutId: id }),
      ).length;
      if (pageCount > 0) hidden.push({ type, id, name, ...rename, pageCount });
    }
  }
  const [first] = hidden;
  if (first === undefined) return;

  const { type, name, from, option, to, pageCount } = first;
  const route = `${type}s/${name}/${type === 'layout' ? 'fields' : 'properties'}/${from}/rename`;
  const detail =
    `The ${type} "${name}" drops "${option ?? from}" and adds "${to}", so what editors wrote on ${pageCount} ` +
    `${pageCount === 1 ? 'page' : 'pages'} would not be shown. If that is a rename, carry the values first with POST /api/${route} ` +
    `and ${JSON.stringify({ option, to })}. Otherwise send "allowUnplaced": true to keep them out of view.`;
  throw Problem.of('content-would-be-unplaced', detail, {
    unplaced: [],
    pageCount,
    routes: [],
    suggestedRenames: [],
    hidden,
  });
}

async function pagesWithValue(
  work: Work,
  item: LibraryComponent | LibraryLayout,
  { from, option }: PropertyRename,
): Promise<string[]> {
  const names = from.split('.');
  const filter = option === undefined ? '' : ` ? (@ == ${JSON.stringify(option)})`;
  const path = `$.${names.map((name) => JSON.stringify(name)).join('.')}${filter}`;
  const pages = Prisma.sql`${PAGES_NOW_AND_SCHEDULED}
      AND p.site_id = ${work.site.id}::uuid AND p.deleted_at IS NULL`;
  if (item.type === 'component') {
    const key = foldCase(item.name);
    const blocks = await work.db.$queryRaw<{ id: string; name: string }[]>`
      SELECT DISTINCT p.id, block ->> 'name' AS name FROM ${pages}
      JOIN page_contents ON revision_id = r.id, jsonb_array_elements(blocks) AS block
      WHERE ${pointsAt('r.id', [{ type: 'component', key }])} AND jsonb_path_exists(block -> 'properties', ${path}::jsonpath)`;
    return [...new Set(blocks.flatMap(({ id, name }) => (foldCase(name) === key ? id : [])))];
  }
  // Another layout of a page's chain may declare a field of that name too.
  const { live } = await work.design();
  const layoutIds = [...live.withDependants([item.id]).keys()].filter((id) =>
    declaredFields(live, id).every(
      (field) => field.name !== names[0] || item.revision.fields.includes(field),
    ),
  );
  const rows = await work.db.$queryRaw<{ id: string }[]>`
    SELECT DISTINCT p.id FROM ${pages}
    WHERE r.layout_id = ANY(${layoutIds}::uuid[]) AND jsonb_path_exists(r.fields, ${path}::jsonpath)`;
  return rows.map(({ id }) => id);
}
