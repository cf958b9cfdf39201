/** History works alike for every type of item, and only the addresses differ. */
import { api, type Schemas, send, sendTagged, type Tagged } from '../../app/api/client';
import { type ItemRef, routeOf } from '../../app/kinds';
import type { Page, Paging } from '../../ui/use-list';

export type Revision = Schemas['RevisionSummary'];
export type ItemState = Omit<Schemas['WaitingDraft'], 'type' | 'name'>;

export function listRevisions({ type, id }: ItemRef, query: Paging): Promise<Page<Revision>> {
  return send(api.GET(`${routeOf(type)}/revisions`, { params: { path: { name: id }, query } }));
}

export function compareRevisions(
  { type, id }: ItemRef,
  from: number,
  to: number,
): Promise<Schemas['Comparison']> {
  return send(api.GET(`${routeOf(type)}/compare`, { params: { path: { name: id }, query: { from, to } } }));
}

/** `path` is for a page whose old one is taken. */
export function restoreRevision(
  { type, id }: ItemRef,
  number: number,
  etag: string,
  body: { path?: string; overtake?: boolean },
): Promise<Tagged<unknown>> {
  const params = { path: { name: id, number }, header: { 'If-Match': etag } };
  return sendTagged(api.POST(`${routeOf(type)}/revisions/{number}/restore`, { params, body }));
}

/** Where an item of any kind stands. For a kind that is live on save, with what is live unless the draft is asked for. */
export function readItem<Resource extends ItemState>(
  { type, id }: ItemRef,
  isDraft = false,
): Promise<Tagged<Resource>> {
  const params = { path: { name: id }, query: draftQuery(isDraft) };
  return sendTagged<unknown>(api.GET(routeOf(type), { params })) as Promise<Tagged<Resource>>;
}

export function draftQuery(isDraft: boolean): { draft?: string } {
  return isDraft ? { draft: 'true' } : {};
}
