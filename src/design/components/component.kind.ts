import { z } from 'zod';
import type { ContentOf } from '../../core/items/contents.js';
import { type Provenance, setDraft, stampRevision } from '../../core/items/items.js';
import type { Named } from '../../core/items/kind.js';
import type { ComponentRevision } from '../../core/items/revisions.js';
import { referencesOfComponent } from '../../core/references/index-revisions.js';
import { storeReferences } from '../../core/references/references.js';
import { carryName, withLaterRenames } from '../../core/renames/carry-rename.js';
import { analyseAhead, compileAhead } from '../../core/templates/compile-ahead.js';
import { checkDeclarations } from '../../core/templates/declarations.js';
import { loaded } from '../../core/templates/design.js';
import { checkCodeInSource, checkNewCodeBehind } from '../../core/templates/named-code.js';
import { suggestPropertyRenames } from '../../core/templates/rename-suggestions.js';
import { checkAgainstEither } from '../../core/templates/trials.js';
import type { Work } from '../../core/work/work.js';
import { checkComponentCycle, checkComponentUses, compileComponent } from '../../engine/index.js';
import type { Prisma } from '../../platform/database/database.js';
import {
  ChoicesWithoutMove,
  CodeBehind,
  Description,
  ItemName,
  ItemState,
  Publish,
  TemplateSource,
} from '../../platform/http/fields.js';
import { listOf } from '../../platform/http/paging.js';
import { inField } from '../../platform/http/problem.js';
import { NewProperty, Property, PropertyRenames } from '../../platform/http/properties.js';
import { DesignKind } from '../design-kind.js';

export const CreateComponent = z
  .strictObject({
    name: ItemName,
    source: TemplateSource,
    properties: z.array(NewProperty).max(100).optional().describe('What the source reads as `props`.'),
    description: Description.optional(),
    codeBehind: CodeBehind.optional(),
    publish: Publish.optional(),
  })
  .meta({
    id: 'CreateComponent',
    example: {
      name: 'notice',
      source: '<p class="notice">{{props.text}}</p>',
      properties: [{ name: 'text' }],
    },
  });

const UpdateComponent = CreateComponent.partial()
  .extend(ChoicesWithoutMove.shape)
  .meta({
    id: 'UpdateComponent',
    example: { description: 'A notice.' },
  });

const ComponentContent = z.object({
  description: z.string(),
  codeBehind: z.string().nullable(),
  source: z.string(),
  properties: z.array(Property),
});

const Component = ItemState.extend({
  name: z.string(),
  ...ComponentContent.shape,
  suggestedPropertyRenames: PropertyRenames,
}).meta({
  id: 'Component',
});
const ComponentList = listOf(Component.omit({ source: true }).meta({ id: 'ComponentSummary' }));

type Content = ContentOf['component'];

export const componentKind = new DesignKind<'component', Partial<Content>>({
  type: 'component',
  schemas: {
    resource: Component,
    content: ComponentContent,
    list: ComponentList,
    create: CreateComponent,
    update: UpdateComponent,
  },
  blank: { source: '', properties: [], description: '', codeBehind: null },
  contentOf: (_, { description, codeBehind, properties, source }) => ({
    description,
    codeBehind,
    properties,
    source,
  }),
  detailsOf: ({ draft: { description, codeBehind, properties }, published }) => ({
    description,
    codeBehind,
    properties,
    suggestedPropertyRenames: suggestPropertyRenames(published?.properties, properties),
  }),
  addRevision: async (work, item, content, provenance) =>
    insertRevision(work, item.id, await buildRevision(work, item, content, provenance)),
  saveDraft(work, item, content, provenance, previous) {
    checkNewCodeBehind(work, 'component', content, previous);
    return saveComponentDraft(work, item, content, provenance);
  },
  revive: (work, id, revision) =>
    withLaterRenames(work, { type: 'component', id, number: revision.number }, revision),
  checkUndeleted({ id }, { source }, { drafts }) {
    const component = loaded(drafts.components, id);
    checkComponentCycle(component, drafts);
    return source !== component.revision.source;
  },
  afterRename: (work, from, to) => carryName(work, 'component', from, to),
});

/** Checks the content, stores it as a revision and makes it the draft. Every edit of a component ends here. */
export async function saveComponentDraft(
  work: Work,
  { id, name }: Named,
  content: Content,
  provenance: Provenance,
): Promise<void> {
  checkDeclarations(content.properties, 'properties');
  const design = await work.design();
  const revision = await buildRevision(work, { id, name }, content, provenance);
  const drafts = design.drafts.with({ components: [{ id, name, revision }] });
  await compileAhead(drafts, [id]);
  inField('source', () => {
    const component = loaded(drafts.components, id);
    checkComponentCycle(component, drafts);
    checkAgainstEither(design, (library) => {
      checkComponentUses(component.compiled(), library);
    });
    checkCodeInSource(work, 'component', component.compiled(), content.codeBehind);
  });
  await setDraft(work, 'component', id, await insertRevision(work, id, revision));
}

async function buildRevision(
  work: Work,
  { id, name }: Named,
  { source, properties, description, codeBehind }: Content,
  provenance: Provenance,
): Promise<ComponentRevision> {
  await analyseAhead(source, properties);
  inField('source', () => compileComponent(name, source, properties));
  const stamp = await stampRevision(work, 'component', id, provenance);
  const references = await referencesOfComponent({ source, properties });
  return { ...stamp, source, properties, description, codeBehind, references };
}

async function insertRevision(work: Work, itemId: string, revision: ComponentRevision): Promise<string> {
  const { references, ...columns } = revision;
  const properties = revision.properties as unknown as Prisma.InputJsonArray;
  await work.db.componentRevision.createMany({ data: { ...columns, componentId: itemId, properties } });
  await storeReferences(work, [{ itemType: 'component', itemId, revisionId: revision.id, references }]);
  return revision.id;
}
