import { z } from 'zod';
import type { ContentOf } from '../../core/items/contents.js';
import { stampRevision } from '../../core/items/items.js';
import { referencesOfComponent } from '../../core/references/index-revisions.js';
import { storeReferences } from '../../core/references/references.js';
import { carryName, withLaterRenames } from '../../core/renames/carry-rename.js';
import { analyseAhead, compileAhead } from '../../core/templates/compile-ahead.js';
import { loaded } from '../../core/templates/design.js';
import { suggestPropertyRenames } from '../../core/templates/rename-suggestions.js';
import { checkUses } from '../../core/templates/trials.js';
import { checkComponentCycle, compileComponent } from '../../engine/index.js';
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
  async addRevision(work, { id: itemId, name }, { source, properties, description, codeBehind }, provenance) {
    await analyseAhead(source, properties);
    inField('source', () => compileComponent(name, source, properties));
    const stamp = await stampRevision(work, 'component', itemId, provenance);
    const columns = { ...stamp, source, description, codeBehind, componentId: itemId };
    await work.db.componentRevision.createMany({
      data: { ...columns, properties: properties as unknown as Prisma.InputJsonArray },
    });
    const references = await referencesOfComponent({ source, properties });
    await storeReferences(work, [{ itemType: 'component', itemId, revisionId: stamp.id, references }]);
    return stamp.id;
  },
  async checkDraft(work, id, design) {
    await compileAhead(design.drafts, [id]);
    const component = loaded(design.drafts.components, id);
    inField('source', () => {
      checkComponentCycle(component, design.drafts);
      checkUses(work, design, component);
    });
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
