import { api, type Schemas, send } from '../../app/api/client';
import { kindOf } from '../../app/kinds';
import { hasRole, type Me } from '../../app/shell/me';
import { kindAside } from '../../ui/Item';

/** Something whose draft is not what visitors see. */
export interface Unpublished extends Pick<
  Schemas['PageSummary'],
  'id' | 'status' | 'scheduled' | 'version' | 'updatedAt' | 'updatedBy'
> {
  readonly type: Schemas['ReleaseItem']['type'];
  readonly name: string;
  /** A page's path, or for a kind that is live on save, its noun. */
  readonly aside?: string | undefined;
}

/** For each kind and status. */
const MOST_READ = 200;

/** The latest first. `partial` says that there are more, which a search can find. */
export async function findUnpublished(
  me: Me,
  search = '',
): Promise<{ items: Unpublished[]; partial: boolean }> {
  const q = search.trim() || undefined;
  const drafts = send(api.GET('/api/drafts', { params: { query: { q, limit: 2 * MOST_READ } } })).then(
    ({ items, next }) => ({
      items: items.flatMap((item): Unpublished[] =>
        hasRole(me, kindOf(item.type).editedBy) ? [{ ...item, aside: kindAside(item.type) }] : [],
      ),
      next,
    }),
  );
  const lists = await Promise.all([
    drafts,
    ...(['changed', 'draft'] as const).flatMap((status) => {
      const params = { query: { status, q, limit: MOST_READ } };
      const pages = send(api.GET('/api/pages', { params })).then(({ items, next }) => ({
        items: items.map((page): Unpublished => ({
          ...page,
          type: 'page',
          name: page.title || page.path,
          aside: page.path,
        })),
        next,
      }));
      const templates = (hasRole(me, 'designer') ? (['layout', 'component', 'asset'] as const) : []).map(
        async (type) => {
          const { items, next } = await send(api.GET(`/api/${type}s`, { params }));
          return { items: items.map((item): Unpublished => ({ ...item, type })), next };
        },
      );
      return [pages, ...templates];
    }),
  ]);
  return {
    items: lists.flatMap(({ items }) => items).sort((a, b) => b.updatedAt.localeCompare(a.updatedAt)),
    partial: lists.some(({ next }) => next !== null),
  };
}
