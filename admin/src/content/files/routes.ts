import type { RouteObject } from 'react-router';

export const routes: RouteObject[] = [
  { path: 'files', lazy: async () => ({ Component: (await import('./FilesScreen')).FilesScreen }) },
];
