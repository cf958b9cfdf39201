import { z } from 'zod';
import {
  checkProperties,
  Fault,
  foldCase,
  formerName,
  type PropertyDefinition,
  type PropertyValues,
  requireComponent,
  type TemplateLibrary,
} from '../../../engine/index.js';
import { Reference } from '../../../platform/http/fields.js';
import { defineBlockType } from '../block-type.js';
import { liveLinkMoves, rewriteUrlProperties } from '../links.js';
import { textOfProperties } from '../plain-text.js';

const schema = z.strictObject({
  type: z.literal('component'),
  name: Reference,
  properties: z.record(z.string(), z.unknown()).default({}),
});

export const component = defineBlockType(schema, {
  render({ name, properties, links }, output) {
    output.component(name, (context) => {
      const moves = liveLinkMoves(links, context);
      return moves ? rewriteUrlProperties(declaredBy(name, context.library), properties, moves) : properties;
    });
  },
  diffText: ({ name, properties }) => `${name} ${JSON.stringify(properties, null, 2)}`,
  searchText: ({ name, properties }, library) => textOfProperties(declaredBy(name, library), properties),
  check({ name, properties }, saving) {
    try {
      saving.checkAgainstDesign((library) => {
        checkComponentValues(library, name, properties);
      });
    } catch (error) {
      if (!(saving.allowUnfinished && error instanceof Fault && error.code.endsWith('-property')))
        throw error;
      saving.warn(error.message);
    }
  },
  rewriteLinks: ({ name, properties }, rewrite, library) => ({
    properties: rewriteUrlProperties(declaredBy(name, library), properties, rewrite),
  }),
  rename({ name, properties }, renaming) {
    const [{ change }, key] = [renaming, foldCase(name)];
    if (change.kind === 'component' && key === foldCase(formerName(change))) return { name: change.to };
    return key === change.component ? { properties: renaming.inValues(properties) } : {};
  },
  component: (block) => block,
});

/** Throws unless the component exists and accepts the values. */
export function checkComponentValues(library: TemplateLibrary, name: string, values: PropertyValues): void {
  const found = requireComponent(library, name);
  checkProperties(found.properties, values, `The component "${found.name}"`);
}

function declaredBy(name: string, library: TemplateLibrary): readonly PropertyDefinition[] {
  return library.component(name)?.properties ?? [];
}
