import { z } from 'zod';
import { PHASES } from '../../engine/index.js';
import { SiteChoice } from '../../platform/http/site-choice.js';

export const TraceQuery = SiteChoice.extend({
  state: z
    .enum(['published', 'draft'])
    .optional()
    .describe(
      '`draft` renders the drafts of the page, its layouts and its components. The default is what is live, if it is.',
    ),
});

export const PageTrace = z
  .object({
    state: z.enum(['published', 'draft']),
    events: z.array(
      z.object({
        phase: z.enum(PHASES),
        owner: z.string().describe("`page`, or a layout's name."),
        ownerType: z.enum(['page', 'layout']),
        action: z.enum(['register', 'attach', 'instantiate']).optional(),
        placeholder: z.string().optional(),
        filledBy: z
          .string()
          .nullable()
          .optional()
          .describe('On `instantiate`: whose content was built. Null for the default.'),
        elapsed: z.number().describe('Milliseconds since the render began.'),
      }),
    ),
    error: z
      .record(z.string(), z.unknown())
      .optional()
      .describe('The problem document, if the render failed.'),
  })
  .meta({ id: 'PageTrace' });

export type TraceQuery = z.infer<typeof TraceQuery>;
export type PageTrace = z.infer<typeof PageTrace>;
