import { z } from 'zod';
import { checkComponentUses, compileBlock } from '../../../engine/index.js';
import { TemplateSource } from '../../../platform/http/fields.js';
import { checkCodeInSource } from '../../templates/named-code.js';
import { defineBlockType } from '../block-type.js';

const schema = z
  .strictObject({ type: z.literal('template'), source: TemplateSource })
  .describe('Designers only.');

/** It has no text for search: only a render can tell which of its words are shown. */
export const template = defineBlockType(schema, {
  render(block, output) {
    output.template(block, block.source);
  },
  diffText: ({ source }) => source,
  publicFields: () => ({}),
  role: 'designer',
  check({ source }, saving) {
    const compiled = compileBlock(saving.label, source);
    saving.checkAgainstDesign((library) => {
      checkComponentUses(compiled, library);
    });
    checkCodeInSource(saving.work, 'page', compiled, saving.codeBehind);
  },
  rename: async ({ source }, renaming) => ({ source: await renaming.inSource(source) }),
  source: ({ source }) => source,
});
