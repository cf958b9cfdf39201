import type { ComponentRevision } from '../catalog/revisions.js';
import { checkNewCodeBehind } from '../editing/named-code.js';
import type { Work } from '../editing/work.js';
import { NamedOperations } from '../publishing/named-operations.js';
import { saveComponentDraft } from './component-revisions.js';
import type { Component, ComponentContent, CreateComponent } from './component.schemas.js';

type Details = Omit<ComponentContent, 'source'>;

export const componentOperations = new NamedOperations<'component', ComponentContent, Details>({
  type: 'component',
  contentOf: (_, revision) => Promise.resolve({ ...detailsOf(revision), source: revision.source }),
  detailsOf: (_, { draft }) => detailsOf(draft),
  saveDraft(work, item, content, previous, provenance) {
    checkNewCodeBehind(work, 'component', content, previous);
    return saveComponentDraft(work, item, content, provenance);
  },
});

export function createComponent(work: Work, input: CreateComponent): Promise<Component> {
  const { source, properties = [], description = '', codeBehind = null } = input;
  return componentOperations.create(work, input, { source, properties, description, codeBehind });
}

function detailsOf({ description, codeBehind, properties }: ComponentRevision): Details {
  return { description, codeBehind, properties: properties as Details['properties'] };
}
