import type { RouteObject } from 'react-router';

export const routes: RouteObject[] = [
  { path: 'unplaced', lazy: async () => ({ Component: (await import('./UnplacedScreen')).UnplacedScreen }) },
];
