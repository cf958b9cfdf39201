import type { ComponentRevision } from '../../core/items/revisions.js';
import { NamedOperations } from '../../core/publishing/named-operations.js';
import { carryName } from '../../core/renames/carry-rename.js';
import { renameProperty } from '../../core/renames/rename-property.js';
import { checkNewCodeBehind } from '../../core/templates/named-code.js';
import { suggestPropertyRenames } from '../../core/templates/rename-suggestions.js';
import type { Work } from '../../core/work/work.js';
import type { RenameProperty } from '../../platform/http/properties.js';
import { saveComponentDraft } from './component-revisions.js';
import type { Component, ComponentContent, CreateComponent } from './component.schemas.js';

type Settings = Omit<ComponentContent, 'source'>;
type Details = Settings & Pick<Component, 'suggestedPropertyRenames'>;

export const componentOperations = new NamedOperations<'component', ComponentContent, Details>({
  type: 'component',
  contentOf: (_, revision) => Promise.resolve({ ...settingsOf(revision), source: revision.source }),
  detailsOf: (_, { draft, published }) => ({
    ...settingsOf(draft),
    suggestedPropertyRenames: suggestPropertyRenames(published?.properties, draft.properties),
  }),
  carryName: (work, from, to) => carryName(work, 'component', from, to),
  saveDraft(work, item, content, previous, provenance) {
    checkNewCodeBehind(work, 'component', content, previous);
    return saveComponentDraft(work, item, content, provenance);
  },
});

export function createComponent(work: Work, input: CreateComponent): Promise<Component> {
  const { source, properties = [], description = '', codeBehind = null } = input;
  return componentOperations.create(work, input, { source, properties, description, codeBehind });
}

export async function renameComponentProperty(
  work: Work,
  reference: string,
  name: string,
  input: RenameProperty,
): Promise<Component> {
  const component = await componentOperations.findToChange(work, reference);
  await renameProperty(work, component, name, input);
  return componentOperations.read(work, component.id);
}

function settingsOf({ description, codeBehind, properties }: ComponentRevision): Settings {
  return { description, codeBehind, properties: properties as Settings['properties'] };
}
