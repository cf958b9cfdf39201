import type { RouteObject } from 'react-router';

export const routes: RouteObject[] = [
  { path: 'assets', lazy: async () => ({ Component: (await import('./AssetsScreen')).AssetsScreen }) },
  {
    path: 'assets/:id',
    handle: { wide: true },
    lazy: async () => ({ Component: (await import('./AssetStudio')).AssetScreen }),
  },
];
