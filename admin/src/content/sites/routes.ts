import type { RouteObject } from 'react-router';

export const routes: RouteObject[] = [
  { path: 'sites', lazy: async () => ({ Component: (await import('./SitesScreen')).SitesScreen }) },
  { path: 'settings', lazy: async () => ({ Component: (await import('./SettingsScreen')).SettingsScreen }) },
];
