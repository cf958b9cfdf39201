import { stateOf } from '../../core/items/items.js';
import { findLayout } from '../../core/items/named-items.js';
import type { PageRevision } from '../../core/items/revisions.js';
import { scheduleOf } from '../../core/items/scheduled.js';
import { USUAL_DETAILS } from '../../core/pages/page-details.js';
import { findPage } from '../../core/pages/page-store.js';
import { compileAhead } from '../../core/templates/compile-ahead.js';
import type { Work } from '../../core/work/work.js';
import { foldCase } from '../../engine/index.js';
import { escapeLike, type Prisma } from '../../platform/database/database.js';
import { type List, type Paging, toList } from '../../platform/http/paging.js';
import { fillableFields } from './page-fields.js';
import { withCurrentLinks } from './page-links.js';
import { isBelow, parsePath } from './page-paths.js';
import { FillablePlaceholders } from './page-placeholders.js';
import type { Page, PageContent, PageQuery, PageSummary } from './page.schemas.js';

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

export async function listPages(work: Work, query: PageQuery): Promise<List<PageSummary>> {
  const { cursor = '', q, status, layout, locale, path, under } = query;
  const { draftRevisionId } = work.db.page.fields;
  const statuses = {
    draft: { publishedRevisionId: null },
    published: { publishedRevisionId: { equals: draftRevisionId } },
    changed: { NOT: { publishedRevisionId: { equals: draftRevisionId } } },
  };
  const AND: Prisma.PageWhereInput[] = [{ draftPathKey: { gt: cursor } }];
  if (status !== undefined) AND.push(statuses[status]);
  if (locale !== undefined) AND.push({ draft: { locale } });
  if (layout !== undefined) AND.push({ draft: { layoutId: (await findLayout(work, layout)).id } });
  if (path !== undefined) AND.push({ draftPathKey: parsePath(path).key });
  if (under !== undefined) AND.push(isBelow(parsePath(under, 'under').key));
  if (q !== undefined) {
    const title = { contains: escapeLike(q), mode: 'insensitive' } as const;
    AND.push({ OR: [{ draft: { title } }, { draftPathKey: { contains: escapeLike(foldCase(q)) } }] });
  }
  return summarisePages(work, { AND }, query);
}

const HEADING = { omit: { options: true, details: true, fields: true } } as const;

export async function summarisePages(
  work: Work,
  where: Prisma.PageWhereInput,
  paging: Paging,
): Promise<List<PageSummary>> {
  const rows = await work.db.page.findMany({
    where: { ...where, siteId: work.site.id, deletedAt: null },
    include: { draft: HEADING, published: HEADING },
    orderBy: { draftPathKey: 'asc' },
    take: paging.limit + 1,
  });
  const pages = rows.flatMap(({ draft, published, ...page }) =>
    draft === null ? [] : { ...page, draft, published: published ?? undefined },
  );
  const { drafts } = await work.design();
  const schedule = await scheduleOf(work, 'page', pages);
  const summarise = (page: (typeof pages)[number]): PageSummary => {
    const { path, title, description, locale, layoutId } = page.draft;
    const [layout, publishedPath] = [drafts.nameOf(layoutId), page.published?.path ?? null];
    return {
      ...stateOf(page),
      scheduled: schedule(page.id),
      path,
      title,
      description,
      locale,
      layout,
      publishedPath,
    };
  };
  return toList(pages, paging, ({ draftPathKey }) => draftPathKey ?? '', summarise);
}
