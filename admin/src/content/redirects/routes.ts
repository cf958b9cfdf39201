import type { RouteObject } from 'react-router';

export const routes: RouteObject[] = [
  {
    path: 'redirects',
    lazy: async () => ({ Component: (await import('./RedirectsScreen')).RedirectsScreen }),
  },
];
