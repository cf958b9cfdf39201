import { z } from 'zod';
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
import { Property, PropertyRenames } from '../../platform/http/properties.js';

export const CreateComponent = z
  .strictObject({
    name: ItemName,
    source: TemplateSource,
    properties: z.array(Property).max(100).optional().describe('What the source reads as `props`.'),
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

export const UpdateComponent = CreateComponent.partial()
  .extend(ChoicesWithoutMove.shape)
  .meta({
    id: 'UpdateComponent',
    example: { description: 'A notice.' },
  });

export const ComponentContent = z.object({
  description: z.string(),
  codeBehind: z.string().nullable(),
  source: z.string(),
  properties: z.array(Property),
});

export const Component = ItemState.extend({
  name: z.string(),
  ...ComponentContent.shape,
  suggestedPropertyRenames: PropertyRenames,
}).meta({
  id: 'Component',
});
export const ComponentList = listOf(Component.omit({ source: true }).meta({ id: 'ComponentSummary' }));
