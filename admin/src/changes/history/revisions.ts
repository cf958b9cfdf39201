/** History works alike for every type of item, and only the addresses differ. */
import { api, type Schemas, send, sendTagged, type Tagged } from '../../app/api/client';
import type { Page, Paging } from '../../ui/use-list';

export type Revision = Schemas['RevisionSummary'];

export interface Subject {
  readonly type: 'layout' | 'component' | 'asset' | 'page';
  readonly id: string;
}

export function listRevisions({ type, id }: Subject, query: Paging): Promise<Page<Revision>> {
  return type === 'page'
    ? send(api.GET('/api/pages/{id}/revisions', { params: { path: { id }, query } }))
    : send(api.GET(`/api/${type}s/{name}/revisions`, { params: { path: { name: id }, query } }));
}

export function compareRevisions(
  { type, id }: Subject,
  from: number,
  to: number,
): Promise<Schemas['Comparison']> {
  const query = { from, to };
  return type === 'page'
    ? send(api.GET('/api/pages/{id}/compare', { params: { path: { id }, query } }))
    : send(api.GET(`/api/${type}s/{name}/compare`, { params: { path: { name: id }, query } }));
}

/** `path` is for a page whose old one is taken. */
export function restoreRevision(
  { type, id }: Subject,
  number: number,
  etag: string,
  path: string | undefined,
): Promise<Tagged<unknown>> {
  const header = { 'If-Match': etag };
  if (type === 'page') {
    const params = { path: { id, number }, header };
    return sendTagged(api.POST('/api/pages/{id}/revisions/{number}/restore', { params, body: { path } }));
  }
  const params = { path: { name: id, number }, header };
  return sendTagged(api.POST(`/api/${type}s/{name}/revisions/{number}/restore`, { params, body: {} }));
}
