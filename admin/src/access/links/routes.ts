import type { RouteObject } from 'react-router';

export const openRoutes: RouteObject[] = ['setup', 'invite', 'reset'].map((path) => ({
  path,
  lazy: async () => ({ Component: (await import('./LinkScreen')).LinkScreen }),
}));
