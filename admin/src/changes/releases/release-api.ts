import type { UseQueryOptions } from '@tanstack/react-query';
import { api, type Schemas, sendTagged, type Tagged } from '../../app/api/client';

const SCHEDULED_POLL_MS = 10_000;

export function releaseQuery(id: string): UseQueryOptions<Tagged<Schemas['Release']>> {
  return {
    queryKey: ['release', id],
    queryFn: () => sendTagged(api.GET('/api/releases/{id}', { params: { path: { id } } })),
    refetchInterval: ({ state }) => state.data?.resource.status === 'scheduled' && SCHEDULED_POLL_MS,
  };
}
