import type { RouteObject } from 'react-router';

export const routes: RouteObject[] = [
  {
    path: 'previews',
    lazy: async () => ({ Component: (await import('./PreviewLinksScreen')).PreviewLinksScreen }),
  },
];
