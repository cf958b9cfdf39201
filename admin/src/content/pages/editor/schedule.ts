import { useQuery } from '@tanstack/react-query';
import { api, type Schemas, send, sendTagged, type Tagged } from '../../../app/api/client';

export type Release = Tagged<Schemas['Release']>;

/** The scheduled releases that hold the page, soonest first. */
export function useSchedule(pageId: string): Release[] {
  const { data = [] } = useQuery({
    queryKey: ['page-schedule', pageId],
    queryFn: () => scheduleOf(pageId),
    refetchInterval: ({ state }) => (state.data?.length ? 30_000 : false),
  });
  return data;
}

async function scheduleOf(item: string): Promise<Release[]> {
  const { items } = await send(
    api.GET('/api/releases', { params: { query: { item, status: 'scheduled' } } }),
  );
  const soonestFirst = items.toSorted((a, b) => Date.parse(a.at ?? '') - Date.parse(b.at ?? ''));
  return Promise.all(
    soonestFirst.map(({ id }) => sendTagged(api.GET('/api/releases/{id}', { params: { path: { id } } }))),
  );
}
