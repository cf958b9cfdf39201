import type { RouteObject } from 'react-router';

export const routes: RouteObject[] = [
  { path: 'menus', lazy: async () => ({ Component: (await import('./MenusScreen')).MenusScreen }) },
  { path: 'menus/:id', lazy: async () => ({ Component: (await import('./MenuScreen')).MenuScreen }) },
];
