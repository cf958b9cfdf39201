import type { RouteObject } from 'react-router';

export const routes: RouteObject[] = [
  { path: 'releases', lazy: async () => ({ Component: (await import('./ReleasesScreen')).ReleasesScreen }) },
  {
    path: 'releases/new',
    lazy: async () => ({ Component: (await import('./NewReleaseScreen')).NewReleaseScreen }),
  },
  {
    path: 'releases/:id',
    lazy: async () => ({ Component: (await import('./ReleaseScreen')).ReleaseScreen }),
  },
];
