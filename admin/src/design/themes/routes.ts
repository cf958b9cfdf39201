import type { RouteObject } from 'react-router';

export const routes: RouteObject[] = [
  { path: 'themes', lazy: async () => ({ Component: (await import('./ThemesScreen')).ThemesScreen }) },
];
