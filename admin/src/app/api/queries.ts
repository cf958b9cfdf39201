import { MutationCache, QueryClient, queryOptions } from '@tanstack/react-query';
import { api, ApiError, sendAll } from './client';

/** Any write can change almost any list, so each mutation refreshes whatever is on screen. */
export const queryClient: QueryClient = new QueryClient({
  defaultOptions: {
    queries: {
      networkMode: 'always',
      retry: (failures, error) =>
        failures < 2 && error instanceof ApiError && error.isPassing && error.problem.status !== 401,
    },
    mutations: { networkMode: 'always' },
  },
  mutationCache: new MutationCache({ onSuccess: () => void queryClient.invalidateQueries() }),
});

export const layoutsQuery = queryOptions({
  queryKey: ['layouts'],
  queryFn: () => sendAll((query) => api.GET('/api/layouts', { params: { query } })),
});

export const assetsQuery = queryOptions({
  queryKey: ['assets'],
  queryFn: () => sendAll((query) => api.GET('/api/assets', { params: { query } })),
});

export const componentsQuery = queryOptions({
  queryKey: ['components'],
  queryFn: () => sendAll((query) => api.GET('/api/components', { params: { query } })),
});
