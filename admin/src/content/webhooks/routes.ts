import type { RouteObject } from 'react-router';

export const routes: RouteObject[] = [
  { path: 'webhooks', lazy: async () => ({ Component: (await import('./WebhooksScreen')).WebhooksScreen }) },
  {
    path: 'webhooks/:id',
    lazy: async () => ({ Component: (await import('./WebhookScreen')).WebhookScreen }),
  },
];
