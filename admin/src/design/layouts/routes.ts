import type { RouteObject } from 'react-router';

export const routes: RouteObject[] = [
  { path: 'layouts', lazy: async () => ({ Component: (await import('./LayoutsScreen')).LayoutsScreen }) },
  {
    path: 'layouts/:id',
    handle: { wide: true },
    lazy: async () => ({ Component: (await import('./LayoutStudio')).LayoutScreen }),
  },
];
