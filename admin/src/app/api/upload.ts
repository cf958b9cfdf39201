import { sendTagged, type Tagged, withSite } from './client';
import { KEY_HEADER, sendOnce } from './repeats';

export interface Transfer {
  readonly signal: AbortSignal;
  /** From 0 to 1. */
  readonly onProgress: (share: number) => void;
}

interface Destination {
  readonly method: 'POST' | 'PUT';
  readonly address: string;
  readonly type?: string;
  readonly etag?: string;
}

/** `fetch` cannot tell how much it has sent. */
export function sendFile<Resource>(
  file: Blob,
  { method, address, type = 'application/octet-stream', etag }: Destination,
  { signal, onProgress }: Transfer,
): Promise<Tagged<Resource>> {
  const upload = (key: string): Promise<{ data: Resource; error: unknown; response: Response }> =>
    new Promise((resolve, reject) => {
      const request = new XMLHttpRequest();
      request.open(method, withSite(address));
      request.responseType = 'json';
      request.setRequestHeader('X-Masterpage-CSRF', '1');
      request.setRequestHeader('Content-Type', type);
      if (method === 'POST') request.setRequestHeader(KEY_HEADER, key);
      if (etag !== undefined) request.setRequestHeader('If-Match', etag);
      request.upload.onprogress = ({ loaded, total }) => onProgress(total === 0 ? 1 : loaded / total);
      request.onload = () => {
        const headers = { ETag: request.getResponseHeader('ETag') ?? '' };
        const response = new Response(null, { status: request.status, headers });
        resolve({ data: request.response as Resource, error: request.response, response });
      };
      request.onerror = () => reject(new Error('The upload failed.'));
      request.onabort = () => reject(new DOMException('The upload was cancelled.', 'AbortError'));
      signal.addEventListener('abort', () => request.abort());
      request.send(file);
    });
  const parts = [address, etag, file.size, file instanceof File && [file.name, file.lastModified]];
  return sendTagged(sendOnce(parts, upload, ({ response }) => response.status));
}
