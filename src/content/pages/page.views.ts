import { stateOf } from '../../core/items/items.js';
import { findLayout } from '../../core/items/named-items.js';
import type { PageRevision } from '../../core/items/revisions.js';
import { scheduleOf } from '../../core/items/scheduled.js';
import { USUAL_DETAILS } from '../../core/pages/page-details.js';
import { findPage } from '../../core/pages/page-store.js';
import { compileAhead } from '../../core/templates/compile-ahead.js';
import type { Work } from '../../core/work/work.js';
import { foldCase } from '../../engine/index.js';
import { escapeLike, Prisma } from '../../platform/database/database.js';
import { type List, type Paging, toList } from '../../platform/http/paging.js';
import { FillablePlaceholders } from './page-contents.js';
import { fillableFields } from './page-fields.js';
import { withCurrentLinks } from './page-links.js';
import { parsePath, patternBelow, segmentsOf } from './page-paths.js';
import type { Page, PageContent, PageNode, PageQuery, PageSummary, TreeQuery } from './page.schemas.js';

export async function readPage(work: Work, id: string): Promise<Page> {
  const page = await findPage(work, id);
  const design = await work.design();
  const liveLayout = design.live.layouts.get(page.draft.layoutId);
  await compileAhead(design.baseline, [page.draft.layoutId]);
  const inheriting = design.baseline.layouts.get(page.draft.layoutId)?.compiled().inheriting ?? [];
  return {
    ...stateOf(page),
    scheduled: (await scheduleOf(work, 'page', [page]))(page.id),
    ...(await pageContent(work, page.draft)),
    publishedPath: page.published?.path ?? null,
    placeholders: new FillablePlaceholders(design, page.draft.layoutId).placeholders.map((placeholder) => ({
      id: placeholder.id,
      name: placeholder.name,
      live: liveLayout?.placeholderById(placeholder.id) !== undefined,
      inherits: inheriting.some(({ key }) => key === placeholder.key),
    })),
    declaredFields: fillableFields(design, page.draft.layoutId) as Page['declaredFields'],
  };
}

/** A revision's content under the names that its placeholders have today. */
export async function pageContent(work: Work, revision: PageRevision): Promise<PageContent> {
  const { path, title, description, locale, codeBehind, options } = revision;
  const layout = new FillablePlaceholders(await work.design(), revision.layoutId);
  const blocksById = new Map(
    (await withCurrentLinks(work, revision.contents)).map(({ placeholderId, blocks }) => [
      placeholderId,
      [...blocks],
    ]),
  );
  const placed = layout.placeholders.flatMap(({ id, name }) => {
    const blocks = blocksById.get(id);
    return blocks === undefined ? [] : [[name, blocks] as const];
  });
  const unplacedIds = [...blocksById]
    .filter(([id, blocks]) => blocks.length > 0 && !layout.byId(id))
    .map(([id]) => id);
  const gone =
    unplacedIds.length === 0
      ? []
      : await work.db.placeholder.findMany({
          where: { id: { in: unplacedIds } },
          include: { layout: true },
          orderBy: { key: 'asc' },
        });
  const unplaced = gone.map(({ id, name, layout: former }) => ({
    placeholder: name,
    placeholderId: id,
    layout: former.name,
    blocks: blocksById.get(id) ?? [],
  }));
  return {
    path,
    title,
    description,
    locale,
    layout: layout.name,
    codeBehind,
    options,
    ...USUAL_DETAILS,
    ...revision.details,
    fields: revision.fields,
    contents: Object.fromEntries(placed),
    unplaced,
  };
}

interface PageRow extends Pick<
  PageRevision,
  'path' | 'title' | 'description' | 'locale' | 'layoutId' | 'number' | 'createdBy'
> {
  id: string;
  key: string;
  version: number;
  createdAt: Date;
  updatedAt: Date;
  publishedNumber: number | null;
  publishedPath: string | null;
}

export async function listPages(work: Work, query: PageQuery): Promise<List<PageSummary>> {
  return summarisePages(work, await conditionsOf(work, query), query);
}

/** `conditions` are on the page `p` and its draft `r`. Prisma would take three queries, and 40% longer. */
export async function summarisePages(
  work: Work,
  conditions: Prisma.Sql[],
  paging: Paging,
): Promise<List<PageSummary>> {
  const rows = await work.db.$queryRaw<PageRow[]>`
    SELECT p.id, p.draft_path_key AS key, p.version, p.created_at AS "createdAt", p.updated_at AS "updatedAt",
      r.path, r.title, r.description, r.locale, r.layout_id AS "layoutId", r.number, r.created_by AS "createdBy",
      live.number AS "publishedNumber", live.path AS "publishedPath"
    FROM pages p JOIN page_revisions r ON r.id = p.draft_revision_id
    LEFT JOIN page_revisions live ON live.id = p.published_revision_id
    WHERE ${Prisma.join(conditions, ' AND ')}
    ORDER BY p.draft_path_key LIMIT ${paging.limit + 1}`;
  const { drafts } = await work.design();
  const schedule = await scheduleOf(work, 'page', rows);
  return toList(rows, paging, 'key', (row) => {
    const { path, title, description, locale, publishedPath, publishedNumber } = row;
    const published = publishedNumber === null ? undefined : { ...row, number: publishedNumber };
    const state = stateOf({ ...row, draft: row, published });
    return {
      ...state,
      scheduled: schedule(row.id),
      path,
      title,
      description,
      locale,
      layout: drafts.nameOf(row.layoutId),
      publishedPath,
    };
  });
}

const STATUS_CONDITIONS = {
  draft: Prisma.sql`p.published_revision_id IS NULL`,
  published: Prisma.sql`p.published_revision_id = p.draft_revision_id`,
  changed: Prisma.sql`p.published_revision_id <> p.draft_revision_id`,
};

async function conditionsOf(
  work: Work,
  { cursor = '', q, status, layout, locale, path, under }: PageQuery,
): Promise<Prisma.Sql[]> {
  const conditions = [Prisma.sql`p.site_id = ${work.site.id}::uuid AND p.draft_path_key > ${cursor}`];
  if (status !== undefined) conditions.push(STATUS_CONDITIONS[status]);
  if (locale !== undefined) conditions.push(Prisma.sql`r.locale = ${locale}`);
  if (layout !== undefined)
    conditions.push(Prisma.sql`r.layout_id = ${(await findLayout(work, layout)).id}::uuid`);
  if (path !== undefined) conditions.push(Prisma.sql`p.draft_path_key = ${parsePath(path).key}`);
  if (under !== undefined)
    conditions.push(Prisma.sql`p.draft_path_key LIKE ${patternBelow(parsePath(under, 'under').key)}`);
  if (q !== undefined) {
    const [inTitle, inPath] = [q, foldCase(q)].map((text) => `%${escapeLike(text)}%`);
    conditions.push(Prisma.sql`(r.title ILIKE ${inTitle} OR p.draft_path_key LIKE ${inPath})`);
  }
  return conditions;
}

interface Child {
  /** Sorts the home page first, then the pages that have a position, then the rest by path. */
  readonly key: string;
  /** The page at the child's path, or for a folder, the first one below it. */
  readonly firstId: string;
  readonly isPage: boolean;
  readonly pageCount: number;
}

/** The paths one level below `under`, as the drafts have them. */
export async function listChildren(work: Work, query: TreeQuery): Promise<List<PageNode>> {
  const { key: parent } = parsePath(query.under, 'under');
  const depth = segmentsOf(parent).length + 1;
  const { cursor = '', limit } = query;
  // Prisma cannot group by a part of a column.
  const children = await work.db.$queryRaw<Child[]>`
    SELECT sort.key, first.id AS "firstId", "isPage", "pageCount"
    FROM (
      SELECT key, min(draft_path_key) AS first_key, key = min(draft_path_key) AS "isPage", count(*)::int AS "pageCount"
      FROM pages p, concat(${parent.replace(/\/?$/, '/')}::text, split_part(draft_path_key, '/', ${depth + 1}::int)) AS key
      WHERE site_id = ${work.site.id}::uuid AND draft_path_key LIKE ${parent === '/' ? '/%' : patternBelow(parent)}
      GROUP BY key
    ) AS child
    JOIN pages first ON first.site_id = ${work.site.id}::uuid AND first.draft_path_key = first_key,
    LATERAL (
      SELECT CASE WHEN child.key = '/' THEN '' WHEN "isPage" AND position IS NOT NULL THEN lpad(position::text, 10, '0') ELSE '~' END
        || child.key COLLATE "C" AS key
    ) sort
    WHERE sort.key > ${cursor} ORDER BY sort.key LIMIT ${limit + 1}`;

  const ids = children.map(({ firstId }) => firstId);
  const { items } = await summarisePages(work, [Prisma.sql`p.id = ANY(${ids}::uuid[])`], {
    limit: ids.length,
  });
  const pages = new Map(items.map((page) => [page.id, page]));
  return toList(children, query, 'key', ({ firstId, isPage, pageCount }) => {
    const first = pages.get(firstId) ?? null;
    return {
      path: `/${segmentsOf(first?.path ?? '')
        .slice(0, depth)
        .join('/')}`,
      page: isPage ? first : null,
      descendantCount: pageCount - Number(isPage),
    };
  });
}
