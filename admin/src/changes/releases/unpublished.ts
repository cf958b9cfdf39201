import { api, type Schemas, send } from '../../app/api/client';

/** Something whose draft is not what visitors see. */
export interface Unpublished extends Pick<
  Schemas['PageSummary'],
  'id' | 'status' | 'scheduled' | 'version' | 'updatedAt' | 'updatedBy'
> {
  readonly type: 'layout' | 'component' | 'asset' | 'page';
  readonly name: string;
  readonly path?: string;
}

/** For each kind and status. */
const MOST_READ = 200;

/** The latest first. `partial` says that there are more, which a search can find. */
export async function findUnpublished(
  withTemplates: boolean,
  search = '',
): Promise<{ items: Unpublished[]; partial: boolean }> {
  const lists = await Promise.all(
    (['changed', 'draft'] as const).flatMap((status) => {
      const params = { query: { status, q: search.trim() || undefined, limit: MOST_READ } };
      const pages = send(api.GET('/api/pages', { params })).then(({ items, next }) => ({
        items: items.map((page): Unpublished => ({ ...page, type: 'page', name: page.title || page.path })),
        next,
      }));
      const templates = (withTemplates ? (['layout', 'component', 'asset'] as const) : []).map(
        async (type) => {
          const { items, next } = await send(api.GET(`/api/${type}s`, { params }));
          return { items: items.map((item): Unpublished => ({ ...item, type })), next };
        },
      );
      return [pages, ...templates];
    }),
  );
  return {
    items: lists.flatMap(({ items }) => items).sort((a, b) => b.updatedAt.localeCompare(a.updatedAt)),
    partial: lists.some(({ next }) => next !== null),
  };
}
