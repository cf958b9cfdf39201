import { queryOptions, useQuery, type UseQueryResult } from '@tanstack/react-query';
import { api, type Schemas, send, sendAll, sendTagged, type Tagged, withSite } from '../api/client';

export type Media = Schemas['Media'];
export type Folder = Schemas['MediaFolder'];

const LIBRARY_FOLDER = /^(?:\/[^/]+)*?\/_masterpage\/media\//;

export const libraryQuery = queryOptions({
  queryKey: ['media-library'],
  staleTime: 'static',
  queryFn: () => send(api.GET('/api/media-library')),
});

export const foldersQuery = queryOptions({
  queryKey: ['media-folders'],
  queryFn: () => sendAll((query) => api.GET('/api/media-folders', { params: { query } })),
});

export function useMedia(id: string): UseQueryResult<Tagged<Media>> {
  return useQuery({
    queryKey: ['media', id],
    queryFn: () => sendTagged(api.GET('/api/media/{id}', { params: { path: { id } } })),
  });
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

export interface Transfer {
  readonly signal: AbortSignal;
  /** From 0 to 1. */
  readonly onProgress: (share: number) => void;
}

/** `fetch` cannot tell how much it has sent. */
export function sendFile(
  file: File,
  { method, address, etag }: { method: 'POST' | 'PUT'; address: string; etag?: string },
  { signal, onProgress }: Transfer,
): Promise<Tagged<Media>> {
  const answer = new Promise<{ data: Media; error: unknown; response: Response }>((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open(method, withSite(address));
    request.responseType = 'json';
    request.setRequestHeader('X-Masterpage-CSRF', '1');
    request.setRequestHeader('Content-Type', 'application/octet-stream');
    if (etag !== undefined) request.setRequestHeader('If-Match', etag);
    request.upload.onprogress = ({ loaded, total }) => onProgress(total === 0 ? 1 : loaded / total);
    request.onload = () => {
      const headers = { ETag: request.getResponseHeader('ETag') ?? '' };
      const response = new Response(null, { status: request.status, headers });
      resolve({ data: request.response as Media, error: request.response, response });
    };
    request.onerror = () => reject(new Error('The upload failed.'));
    request.onabort = () => reject(new DOMException('The upload was cancelled.', 'AbortError'));
    signal.addEventListener('abort', () => request.abort());
    request.send(file);
  });
  return sendTagged(answer);
}
