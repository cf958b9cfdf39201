import { api, type Schemas, sendTagged, type Tagged } from '../../app/api/client';
import { namedVersionOf } from '../../app/api/versions';
import { type Draft, useDraft } from '../../editors/drafts/use-draft';
import { saved } from '../studio/templates';
import { type Outline, readOutline } from './outline';

export type Layout = Schemas['Layout'];
export type LayoutDraft = Draft<
  Layout,
  Pick<Layout, 'source' | 'placeholderCount' | 'fields' | 'codeBehind'>
>;

function updateLayout(id: string, body: Schemas['UpdateLayout'], etag: string): Promise<Tagged<Layout>> {
  return sendTagged(api.PATCH('/api/layouts/{name}', { params: namedVersionOf(id, etag), body }));
}

export function useLayoutDraft(latest: Tagged<Layout>): LayoutDraft {
  return useDraft(latest, {
    fieldsOf: ({ source, placeholderCount, fields, codeBehind }) => ({
      source,
      placeholderCount,
      fields,
      codeBehind,
    }),
    save: (changes, etag) => updateLayout(latest.resource.id, changes, etag),
  });
}

/** Saves a change that is worked out from the saved source. A refusal is thrown, and leaves the editor as it was. */
export async function changeLayout(
  draft: LayoutDraft,
  change: (outline: Outline) => Schemas['UpdateLayout'],
): Promise<void> {
  const { resource, etag } = await saved(draft);
  draft.adopt(await updateLayout(resource.id, change(await readOutline(resource.id)), etag));
}

export async function renamePlaceholder(draft: LayoutDraft, placeholder: string, to: string): Promise<void> {
  const { resource, etag } = await saved(draft);
  const params = { path: { name: resource.id, placeholder }, header: { 'If-Match': etag } };
  draft.adopt(
    await sendTagged(
      api.POST('/api/layouts/{name}/placeholders/{placeholder}/rename', { params, body: { to } }),
    ),
  );
}
