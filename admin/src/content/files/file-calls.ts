import { api, type Schemas, send, sendTagged, type Tagged } from '../../app/api/client';
import { sendFile, type Transfer } from '../../app/api/upload';
import { shownVersionOf } from '../../app/api/versions';

export type SiteFile = Schemas['File'];

function shownVersion(file: SiteFile): ReturnType<typeof shownVersionOf> {
  const reading = sendTagged(api.GET('/api/files/{id}', { params: { path: { id: file.id } } }));
  return shownVersionOf('file', file, reading);
}

export function uploadFile(
  content: File,
  { path, replace }: { path: string; replace: boolean },
  transfer: Transfer,
): Promise<Tagged<SiteFile>> {
  const query = new URLSearchParams({ path, replace: String(replace) });
  return sendFile(content, { method: 'POST', address: `/api/files?${query.toString()}` }, transfer);
}

export async function setPublished(file: SiteFile, published: boolean): Promise<SiteFile> {
  return send(api.PATCH('/api/files/{id}', { params: await shownVersion(file), body: { published } }));
}

export async function deleteFile(file: SiteFile): Promise<unknown> {
  return send(api.DELETE('/api/files/{id}', { params: await shownVersion(file) }));
}
