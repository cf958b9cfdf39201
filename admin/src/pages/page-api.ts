import { api, type Schemas, sendTagged, type Tagged } from '../api/client';

export type Page = Schemas['Page'];
export type PageSummary = Schemas['PageSummary'];

export function readPage(id: string): Promise<Tagged<Page>> {
  return sendTagged(api.GET('/api/pages/{id}', { params: { path: { id } } }));
}

/** The parameters of a write to this version of a page or a release. */
export function versionOf({ resource: { id }, etag }: Tagged<{ id: string }>): {
  path: { id: string };
  header: { 'If-Match': string };
} {
  return { path: { id }, header: { 'If-Match': etag } };
}
