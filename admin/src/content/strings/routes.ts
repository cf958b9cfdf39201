import type { RouteObject } from 'react-router';

export const routes: RouteObject[] = [
  { path: 'strings', lazy: async () => ({ Component: (await import('./StringsScreen')).StringsScreen }) },
];
