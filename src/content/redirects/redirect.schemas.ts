import { z } from 'zod';
import { Id, ReadChoices, SaveChoices } from '../../platform/http/fields.js';
import { TextPagedQuery } from '../../platform/http/paging.js';
import { SiteChoice } from '../../platform/http/site-choice.js';

const Address = z.string().trim().min(1).max(2_000);

const fields = z.strictObject({
  from: Address.describe('A path. Of a whole address, the path is taken.'),
  to: Address.describe(
    'A path or a whole address. The path of a page stands for that page, wherever it moves.',
  ),
  permanent: z.boolean().optional().describe('301, which is the default, or else 302.'),
});

export const CreateRedirect = fields.meta({
  id: 'CreateRedirect',
  example: { from: '/old-hello', to: '/hello' },
});
export const UpdateRedirect = fields.partial().meta({ id: 'UpdateRedirect', example: { permanent: false } });

export const RedirectQuery = TextPagedQuery.extend({
  ...ReadChoices.shape,
  q: z.string().max(200).optional().describe('Part of either address.'),
});

export const ShownRedirect = z.object({
  from: z.string(),
  to: z.string(),
  page: Id.nullable().describe('The page that it follows.'),
  permanent: z.boolean(),
  automatic: z.boolean().describe('A move made it.'),
  inPlace: z.boolean().describe('An import made it, and the page answers at `from` with no redirect.'),
  state: z
    .enum(['active', 'shadowed', 'waiting'])
    .describe('`shadowed`: a live page has its address. `waiting`: the page that it follows is not live.'),
});

export const ImportQuery = SiteChoice.extend({
  ...SaveChoices.shape,
  dryRun: z.stringbool().optional().describe('Checks the file and counts, but changes nothing.'),
  encoding: z.string().max(40).optional().describe('Such as "windows-1252", for a file that is not Unicode.'),
});

export const RedirectsImported = z
  .object({ created: z.int(), changed: z.int(), unchanged: z.int() })
  .meta({ id: 'RedirectsImported' });

export type CreateRedirect = z.infer<typeof CreateRedirect>;
export type UpdateRedirect = z.infer<typeof UpdateRedirect>;
export type RedirectQuery = z.infer<typeof RedirectQuery>;
export type ShownRedirect = z.infer<typeof ShownRedirect>;
export type ImportQuery = z.infer<typeof ImportQuery>;
export type RedirectsImported = z.infer<typeof RedirectsImported>;
