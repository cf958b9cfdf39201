import { stateOf, statusOf } from '../../core/items/items.js';
import { findLayout, matchesSearch } from '../../core/items/named-items.js';
import type { LayoutRevision } from '../../core/items/revisions.js';
import { scheduleOf } from '../../core/items/scheduled.js';
import type { Design, LayoutItem } from '../../core/templates/design.js';
import { suggestPropertyRenames, suggestRenames } from '../../core/templates/rename-suggestions.js';
import type { Work } from '../../core/work/work.js';
import { foldCase } from '../../engine/index.js';
import type { ScheduledChange } from '../../platform/http/fields.js';
import { type List, pageInMemory } from '../../platform/http/paging.js';
import type { Layout, LayoutContent, LayoutNode, LayoutQuery } from './layout.schemas.js';

export async function readLayout(work: Work, reference: string): Promise<Layout> {
  const layout = await findLayout(work, reference);
  const schedule = await scheduleOf(work, 'layout', [layout]);
  return { ...summarise(layout, await work.design(), schedule(layout.id)), source: layout.draft.source };
}

export async function listLayouts(work: Work, query: LayoutQuery): Promise<List<Omit<Layout, 'source'>>> {
  const design = await work.design();
  const parent = query.parent === undefined ? undefined : await findLayout(work, query.parent);
  const matches = design.layouts.filter(
    (layout) =>
      matchesSearch(layout, query.q) &&
      (query.status === undefined || statusOf(layout) === query.status) &&
      (parent === undefined || layout.draft.parentId === parent.id),
  );
  const schedule = await scheduleOf(work, 'layout', matches);
  return pageInMemory(
    matches,
    query,
    ({ name }) => foldCase(name),
    (layout) => summarise(layout, design, schedule(layout.id)),
  );
}

/** The root layouts with their descendants, by their drafts' parents. */
export async function layoutTree(work: Work): Promise<List<LayoutNode>> {
  const { layouts } = await work.design();
  const rows = await work.db.$queryRaw<{ id: string; pages: number }[]>`
    SELECT r.layout_id AS id, count(*)::int AS pages FROM pages p JOIN page_revisions r ON r.id = p.draft_revision_id
    WHERE p.site_id = ${work.site.id}::uuid AND p.deleted_at IS NULL GROUP BY r.layout_id`;
  const pageCounts = new Map(rows.map(({ id, pages }) => [id, pages]));
  const schedule = await scheduleOf(work, 'layout', layouts);
  const childrenOf = (parentId: string | null): LayoutNode[] =>
    layouts
      .filter(({ draft }) => draft.parentId === parentId)
      .map((layout) => {
        const { id, name, draft } = layout;
        const [children, pageCount] = [childrenOf(id), pageCounts.get(id) ?? 0];
        const totalPageCount = children.reduce((sum, child) => sum + child.totalPageCount, pageCount);
        const placeholders = draft.placeholders.map((placeholder) => placeholder.name);
        return {
          id,
          name,
          status: statusOf(layout),
          scheduled: schedule(id),
          placeholders,
          pageCount,
          totalPageCount,
          children,
        };
      });
  return { items: childrenOf(null), next: null };
}

export function layoutContent(revision: LayoutRevision, design: Design): LayoutContent {
  return { ...metadataOf(revision, design), source: revision.source };
}

function summarise(layout: LayoutItem, design: Design, scheduled: ScheduledChange[]): Omit<Layout, 'source'> {
  const { name, draft, published } = layout;
  return {
    ...stateOf(layout),
    scheduled,
    name,
    ...metadataOf(draft, design),
    suggestedRenames: suggestRenames(published, draft),
    suggestedPropertyRenames: suggestPropertyRenames(published?.fields, draft.fields),
  };
}

function metadataOf(revision: LayoutRevision, { drafts }: Design): Omit<LayoutContent, 'source'> {
  const { parentId, description, codeBehind, sourceGenerated, placeholderCount, placeholders } = revision;
  return {
    parent: parentId === null ? null : drafts.nameOf(parentId),
    description,
    codeBehind,
    placeholderCount,
    fields: revision.fields as LayoutContent['fields'],
    placeholders: placeholders.map(({ id, name }) => ({ id, name })),
    sourceGenerated,
  };
}
