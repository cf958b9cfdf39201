import { queryOptions } from '@tanstack/react-query';
import { api, type Schemas, send } from '../api/client';

function countLayouts(nodes: readonly Schemas['LayoutNode'][]): number {
  return nodes.reduce((sum, { children }) => sum + 1 + countLayouts(children), 0);
}

export const siteSizeQuery = queryOptions({
  queryKey: ['site-size'],
  async queryFn() {
    const { items } = await send(api.GET('/api/layout-tree'));
    return {
      pages: items.reduce((sum, root) => sum + root.totalPageCount, 0),
      layouts: countLayouts(items),
      hasStarter: items.some(({ name }) => name === 'starter'),
    };
  },
});
