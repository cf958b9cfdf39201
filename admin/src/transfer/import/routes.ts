import type { RouteObject } from 'react-router';

export const routes: RouteObject[] = [
  { path: 'imports', lazy: async () => ({ Component: (await import('./ImportsScreen')).ImportsScreen }) },
  { path: 'imports/:id', lazy: async () => ({ Component: (await import('./ImportScreen')).ImportScreen }) },
];
