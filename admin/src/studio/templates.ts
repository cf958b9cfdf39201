/** The calls that layouts and components have in common. */
import { api, type Schemas, send, sendTagged, type Tagged } from '../api/client';
import type { Draft } from '../drafts/use-draft';

export type TemplateType = 'layout' | 'component';
export type TemplateResource = Schemas['Layout'] | Schemas['Component'];

export interface TemplateId {
  readonly type: TemplateType;
  readonly id: string;
}

/** What the studio needs of either kind of draft. */
export type TemplateDraft<Resource extends TemplateResource> = Draft<
  Resource,
  { source: string; codeBehind: string | null }
>;

export function paramsOf(
  id: string,
  etag: string,
): { path: { name: string }; header: { 'If-Match': string } } {
  return { path: { name: id }, header: { 'If-Match': etag } };
}

export function readTemplate({ type, id }: TemplateId): Promise<Tagged<TemplateResource>> {
  const params = { path: { name: id } };
  return type === 'layout'
    ? sendTagged(api.GET('/api/layouts/{name}', { params }))
    : sendTagged(api.GET('/api/components/{name}', { params }));
}

export function listPagesUsing(
  { type, id }: TemplateId,
  q = '',
): Promise<{ items: Schemas['UsingPage'][]; next: string | null }> {
  return send(
    api.GET(`/api/${type}s/{name}/pages`, { params: { path: { name: id }, query: { q, limit: 50 } } }),
  );
}

/** Saves what is typed, or throws in words that a dialog can show. */
export async function saved<Resource>(draft: {
  flush: () => Promise<Tagged<Resource> | undefined>;
}): Promise<Tagged<Resource>> {
  const latest = await draft.flush();
  if (latest === undefined)
    throw new Error(
      'Your latest changes are not saved. Fix the error in the source, or check your connection.',
    );
  return latest;
}
