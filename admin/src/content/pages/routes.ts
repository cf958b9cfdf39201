import type { RouteObject } from 'react-router';

export const routes: RouteObject[] = [
  { path: 'pages', lazy: async () => ({ Component: (await import('./tree/PagesScreen')).PagesScreen }) },
  {
    path: 'pages/:id',
    handle: { wide: true },
    lazy: async () => ({ Component: (await import('./editor/PageScreen')).PageScreen }),
  },
];
