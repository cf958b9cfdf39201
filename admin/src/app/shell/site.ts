import { queryOptions, useQuery } from '@tanstack/react-query';
import { api, type Schemas, send, sendAll } from '../api/client';
import { adminAddress, DEFAULT_SITE_KEY, SITE_KEY } from '../api/current-site';

export type Site = Schemas['Site'];

/** What stands before the path of every page, such as "/site". */
export const BASE_PATH = fromServer('base-path');

/** The default site's host and port, if the server runs on this machine. */
const LOCAL_SITE = fromServer('local-site');

function fromServer(name: string): string {
  return document.querySelector<HTMLMetaElement>(`meta[name="${name}"]`)?.content ?? '';
}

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

/** Whether an address is known at which the site can be opened. */
export function useIsReachable(): boolean {
  return useLiveOrigin() !== undefined;
}

/** The origin at which visitors find the site, which is never the admin's own. Undefined if none is known. */
export function useLiveOrigin(): string | undefined {
  const site = useSite();
  const { protocol, port } = location;
  const host = site?.hosts[0];
  if (host !== undefined) return `${protocol}//${host}${port === '' ? '' : `:${port}`}`;
  if (SITE_KEY !== DEFAULT_SITE_KEY) return undefined;
  return LOCAL_SITE === '' ? (site?.origin ?? undefined) : `${protocol}//${LOCAL_SITE}`;
}

/** Where visitors find a path. For a site with no known address it is the settings, which ask for one. */
export function useLiveAddress(path = '/'): string {
  const origin = useLiveOrigin();
  return origin === undefined ? adminAddress(SITE_KEY, '/settings') : origin + BASE_PATH + path;
}
