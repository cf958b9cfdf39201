import type { RouteObject } from 'react-router';

export const routes: RouteObject[] = [
  { path: 'forms', lazy: async () => ({ Component: (await import('./FormsScreen')).FormsScreen }) },
  { path: 'forms/:id', lazy: async () => ({ Component: (await import('./BuilderScreen')).BuilderScreen }) },
  {
    path: 'forms/:id/submissions',
    lazy: async () => ({ Component: (await import('./SubmissionsScreen')).SubmissionsScreen }),
  },
];
