import { queryOptions, useQuery } from '@tanstack/react-query';
import { api, type Schemas, send, sendAll } from '../api/client';
import { adminAddress, DEFAULT_SITE_KEY, SITE_KEY } from '../api/current-site';

export type Site = Schemas['Site'];

/** What stands before the path of every page, such as "/site". */
export const BASE_PATH = document.querySelector<HTMLMetaElement>('meta[name="base-path"]')?.content ?? '';

export const currentSiteQuery = queryOptions({
  queryKey: ['site'],
  // Every row of the page tree asks.
  staleTime: 60_000,
  queryFn: () => send(api.GET('/api/sites/{key}', { params: { path: { key: SITE_KEY } } })),
});

/** The sites on which whoever is signed in has a role. */
export const sitesQuery = queryOptions({
  queryKey: ['sites'],
  staleTime: 60_000,
  queryFn: async () => {
    const sites = await sendAll((query) => api.GET('/api/sites', { params: { query } }));
    return sites.sort((a, b) => a.name.localeCompare(b.name));
  },
});

export function useSite(): Site | undefined {
  return useQuery(currentSiteQuery).data;
}

/** Empty until they are known. */
export function useSites(): Site[] {
  return useQuery(sitesQuery).data ?? [];
}

/** A site's name by its key, and the key itself until that is known. */
export function useSiteNames(): (key: string) => string {
  const sites = useSites();
  return (key) => sites.find((site) => site.key === key)?.name ?? key;
}

/** False for a site that no host name leads to. The default site answers to any. */
export function useIsReachable(): boolean {
  return (useSite()?.hosts ?? []).length > 0 || SITE_KEY === DEFAULT_SITE_KEY;
}

/** Where visitors find a path. The admin may have a hostname of its own, on which no page is served. */
export function useLiveAddress(path = '/'): string {
  const hosts = useSite()?.hosts ?? [];
  const [host] = hosts;
  // Visitors find it nowhere, and the bare path would show the default site's page. The settings say why.
  if (!useIsReachable()) return adminAddress(SITE_KEY, '/settings');
  if (host === undefined || hosts.includes(location.hostname)) return BASE_PATH + path;
  return `${location.protocol}//${host}${location.port === '' ? '' : `:${location.port}`}${BASE_PATH}${path}`;
}
