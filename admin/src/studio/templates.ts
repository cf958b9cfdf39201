/** The calls that layouts, components and assets have in common. */
import { api, type Schemas, send, sendTagged, type Tagged } from '../api/client';
import type { Draft } from '../drafts/use-draft';

export type TemplateType = 'layout' | 'component' | 'asset';
export type TemplateResource = Schemas['Layout'] | Schemas['Component'] | Schemas['Asset'];

export interface TemplateId {
  readonly type: TemplateType;
  readonly id: string;
}

/** What the studio needs of any kind of draft. */
export type TemplateDraft<Resource extends TemplateResource> = Draft<Resource, { source: string }>;

export function paramsOf(
  id: string,
  etag: string,
): { path: { name: string }; header: { 'If-Match': string } } {
  return { path: { name: id }, header: { 'If-Match': etag } };
}

export function readTemplate({ type, id }: TemplateId): Promise<Tagged<TemplateResource>> {
  return sendTagged<TemplateResource>(api.GET(`/api/${type}s/{name}`, { params: { path: { name: id } } }));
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
