import { z } from 'zod';
import { Id } from '../../../platform/http/fields.js';
import { Problem } from '../../../platform/http/problem.js';
import { defineBlockType } from '../block-type.js';

export const form = defineBlockType(z.strictObject({ type: z.literal('form'), form: Id }), {
  render(block, output) {
    output.template(block, `{{form ${JSON.stringify(block.form)}}}`);
  },
  diffText: ({ form }) => `form ${form}`,
  target: {
    idOf: ({ form }) => form,
    findAmong: (ids, { db, site }) =>
      db.item.findMany({
        where: { id: { in: ids }, siteId: site.id, type: 'form', deletedAt: null },
        select: { id: true },
      }),
    notFound: (id) => Problem.of('form-not-found', `The site has no form with the id "${id}".`),
  },
});
