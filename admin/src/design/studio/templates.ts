/** The calls that layouts, components and assets have in common. */
import { api, type Schemas, send, sendTagged, type Tagged } from '../../app/api/client';
import type { Draft } from '../../editors/drafts/use-draft';

export type TemplateType = 'layout' | 'component' | 'asset';
export type TemplateResource = Schemas['Layout'] | Schemas['Component'] | Schemas['Asset'];

export interface TemplateId {
  readonly type: TemplateType;
  readonly id: string;
}

/** What the studio needs of any kind of draft. */
export type TemplateDraft<Resource extends TemplateResource> = Draft<Resource, { source: string }>;

export function readTemplate({ type, id }: TemplateId): Promise<Tagged<TemplateResource>> {
  return sendTagged<TemplateResource>(api.GET(`/api/${type}s/{name}`, { params: { path: { name: id } } }));
}

/** The paths under Files at which an asset is served. An imported stylesheet is named after its path. */
export async function pathsOfAsset({ id, name }: { id: string; name: string }): Promise<string[]> {
  const { items } = await send(api.GET('/api/files', { params: { query: { q: name.slice(0, 200) } } }));
  return items.filter(({ asset }) => asset === id).map(({ path }) => path);
}

/** Any page may link to an asset that has a path of its own. */
export async function listPagesUsing(
  { type, id, name }: TemplateId & { name: string },
  q = '',
): Promise<{ items: Schemas['UsingPage'][]; next: string | null }> {
  const query = { q, limit: 50 };
  const using = await send(api.GET(`/api/${type}s/{name}/pages`, { params: { path: { name: id }, query } }));
  if (using.items.length > 0 || type !== 'asset' || (await pathsOfAsset({ id, name })).length === 0)
    return using;
  return send(api.GET('/api/pages', { params: { query: { ...query, q: q || undefined } } }));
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
