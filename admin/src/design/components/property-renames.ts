import { api, type Schemas, sendTagged, type Tagged } from '../../app/api/client';
import type { SuggestedRename } from '../studio/RenameAdvice';
import { saved, type TemplateDraft } from '../studio/templates';

export type PropertyRename = Schemas['Component']['suggestedPropertyRenames'][number];

/** Renames the properties or fields of one draft on the server, which takes their values along. */
export interface Renamer {
  readonly rename: (rename: PropertyRename) => Promise<void>;
  /** False if what is typed cannot be saved as it is. */
  readonly save: () => Promise<boolean>;
  readonly suggestions: SuggestedRename[];
}

export function renamerOf<Resource extends Schemas['Component'] | Schemas['Layout']>(
  draft: TemplateDraft<Resource>,
): Renamer {
  async function rename({ from, ...body }: PropertyRename): Promise<void> {
    const { resource, etag } = await saved(draft);
    const [name, header] = [resource.id, { 'If-Match': etag }];
    const renamed = await sendTagged<Schemas['Component'] | Schemas['Layout']>(
      'fields' in resource
        ? api.POST('/api/layouts/{name}/fields/{field}/rename', {
            params: { path: { name, field: from }, header },
            body,
          })
        : api.POST('/api/components/{name}/properties/{property}/rename', {
            params: { path: { name, property: from }, header },
            body,
          }),
    );
    draft.adopt(renamed as Tagged<Resource>);
  }
  return {
    rename,
    save: async () => (await draft.flush()) !== undefined,
    suggestions: draft.resource.suggestedPropertyRenames.map((suggestion) => ({
      from: suggestion.option ?? suggestion.from,
      to: suggestion.to,
      follows: `the values that pages have for ${suggestion.option === undefined ? 'it' : suggestion.from}`,
      rename: () => rename(suggestion),
    })),
  };
}
