import type { RouteObject } from 'react-router';

export const routes: RouteObject[] = [
  {
    path: 'components',
    lazy: async () => ({ Component: (await import('./ComponentsScreen')).ComponentsScreen }),
  },
  {
    path: 'components/:id',
    handle: { wide: true },
    lazy: async () => ({ Component: (await import('./ComponentStudio')).ComponentScreen }),
  },
];
