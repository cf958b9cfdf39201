import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { api, type Schemas, send } from '../../app/api/client';

export type Impact = Schemas['Impact'];
export type Template = Impact['requires'][number];

export interface ImpactSubject {
  readonly type: Template['type'] | 'release';
  readonly id: string;
}

interface ImpactQuery {
  wait?: number;
  run?: string;
  cursor?: string;
  limit?: number;
  only?: 'broken';
}

export function readImpact({ type, id }: ImpactSubject, query: ImpactQuery): Promise<Impact> {
  return send(
    type === 'release'
      ? api.GET('/api/releases/{id}/impact', { params: { path: { id }, query } })
      : api.GET(`/api/${type}s/{name}/impact`, { params: { path: { name: id }, query } }),
  );
}

/** Follows one run to its end, even while others go on changing the site. A new `stamp` starts another. */
export function useImpact({ type, id }: ImpactSubject, stamp?: string | number): UseQueryResult<Impact> {
  return useQuery({
    queryKey: ['impact', type, id, stamp],
    queryFn({ client, queryKey }) {
      const last = client.getQueryData<Impact>(queryKey);
      return readImpact(
        { type, id },
        { wait: 1, limit: 1, run: last?.status === 'running' ? last.run : undefined },
      );
    },
    refetchInterval: ({ state }) => state.data?.status === 'running' && state.error === null && 100,
    refetchOnWindowFocus: false,
    gcTime: 0,
  });
}

/** The server's words, in a problem document that the API gives untyped. */
export function detailOf(problem: Record<string, unknown>): string {
  return typeof problem.detail === 'string' ? problem.detail : 'It fails to render.';
}

/** The report's counts without its routes, which have no page to preview. */
export function storedPagesOf({ progress, brokenPages, routes }: Impact): {
  affected: number;
  broken: number;
} {
  return {
    affected: progress.total,
    broken: (brokenPages ?? 0) - routes.filter(({ broken }) => broken).length,
  };
}

export function strandsRoutes({ routes }: Impact): boolean {
  return routes.some(({ unplaced }) => unplaced.length > 0);
}
