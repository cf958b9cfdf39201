import type { RouteObject } from 'react-router';

export const routes: RouteObject[] = [
  { path: 'media', lazy: async () => ({ Component: (await import('./MediaScreen')).MediaScreen }) },
];
