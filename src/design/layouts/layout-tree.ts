import { statusOf } from '../../core/items/items.js';
import { scheduleOf } from '../../core/items/scheduled.js';
import type { Work } from '../../core/work/work.js';
import type { List } from '../../platform/http/paging.js';
import type { LayoutNode } from './layout.schemas.js';

/** The root layouts with their descendants, by their drafts' parents. */
export async function layoutTree(work: Work): Promise<List<LayoutNode>> {
  const { layouts } = await work.design();
  const where = { draftOf: { siteId: work.site.id, deletedAt: null } };
  const rows = await work.db.pageRevision.groupBy({ by: 'layoutId', where, _count: true });
  const pageCounts = new Map(rows.map(({ layoutId, _count }) => [layoutId, _count]));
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
