import { queryOptions, useQuery, type UseQueryOptions, type UseQueryResult } from '@tanstack/react-query';
import { api, type Schemas, send, sendAll, sendTagged, type Tagged } from '../../app/api/client';

export type Media = Schemas['Media'];
export type Folder = Schemas['MediaFolder'];

const LIBRARY_FOLDER = /^(?:\/[^/]+)*?\/_masterpage\/media\//;

export const libraryQuery = queryOptions({
  queryKey: ['media-library'],
  // Its paths last a day.
  staleTime: 3_600_000,
  queryFn: () => send(api.GET('/api/media-library')),
});

export const foldersQuery = queryOptions({
  queryKey: ['media-folders'],
  queryFn: () => sendAll((query) => api.GET('/api/media-folders', { params: { query } })),
});

export function mediaQuery(id: string): UseQueryOptions<Tagged<Media>> {
  return {
    queryKey: ['media', id],
    queryFn: () => sendTagged(api.GET('/api/media/{id}', { params: { path: { id } } })),
  };
}

export function useMedia(id: string): UseQueryResult<Tagged<Media>> {
  return useQuery(mediaQuery(id));
}

export function isLibraryAddress(address: string): boolean {
  return LIBRARY_FOLDER.test(address);
}

/** The admin may be on a host that is another site's, or no site's. */
export function onAdminHost(address: string, { previewPath }: Schemas['MediaLibrary']): string {
  return address.replace(LIBRARY_FOLDER, () => previewPath);
}

/** Where the admin finds the file, or with a width a size of it. Undefined until that is known. */
export function useFileAddress({ url, variants }: Media, width?: number): string | undefined {
  const library = useQuery(libraryQuery).data;
  const sizes = width === undefined ? [] : variants.filter(({ type }) => type === 'image/webp');
  const variant = sizes.find((one) => one.width >= (width ?? 0)) ?? sizes.at(-1);
  return library && onAdminHost(variant?.url ?? url, library);
}
