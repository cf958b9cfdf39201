import { useQuery } from '@tanstack/react-query';
import { api, type Schemas, send } from '../api/client';

/** The admin works on the default site. */
export const SITE_KEY = 'default';

/** What stands before the path of every page, such as "/site". */
const BASE_PATH = document.querySelector<HTMLMetaElement>('meta[name="base-path"]')?.content ?? '';

export function useSite(): Schemas['Site'] | undefined {
  return useQuery({
    queryKey: ['site'],
    // Every row of the page tree asks.
    staleTime: 60_000,
    queryFn: () => send(api.GET('/api/sites/{key}', { params: { path: { key: SITE_KEY } } })),
  }).data;
}

/** Where visitors find a path. The admin may have a hostname of its own, on which no page is served. */
export function useLiveAddress(path = '/'): string {
  const hosts = useSite()?.hosts ?? [];
  const [host] = hosts;
  if (host === undefined || hosts.includes(location.hostname)) return BASE_PATH + path;
  return `${location.protocol}//${host}${location.port === '' ? '' : `:${location.port}`}${BASE_PATH}${path}`;
}
