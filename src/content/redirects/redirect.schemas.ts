import { z } from 'zod';
import { Id, Timestamp } from '../../platform/http/fields.js';
import { listOf, TextPagedQuery } from '../../platform/http/paging.js';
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
  q: z.string().max(200).optional().describe('Part of either address.'),
});

export const Redirect = z
  .object({
    id: Id,
    from: z.string(),
    to: z.string(),
    page: Id.nullable().describe('The page that it follows.'),
    permanent: z.boolean(),
    automatic: z.boolean().describe('A move made it.'),
    inPlace: z.boolean().describe('An import made it, and the page answers at `from` with no redirect.'),
    state: z
      .enum(['active', 'shadowed', 'waiting'])
      .describe('`shadowed`: a live page has its address. `waiting`: the page that it follows is not live.'),
    createdAt: Timestamp,
    version: z.int(),
  })
  .meta({ id: 'Redirect' });
export const RedirectList = listOf(Redirect);

export const ImportQuery = SiteChoice.extend({
  dryRun: z.stringbool().optional().describe('Checks the file and counts, but changes nothing.'),
  encoding: z.string().max(40).optional().describe('Such as "windows-1252", for a file that is not Unicode.'),
});

export const RedirectsImported = z
  .object({ created: z.int(), changed: z.int(), unchanged: z.int() })
  .meta({ id: 'RedirectsImported' });

export type CreateRedirect = z.infer<typeof CreateRedirect>;
export type UpdateRedirect = z.infer<typeof UpdateRedirect>;
export type RedirectQuery = z.infer<typeof RedirectQuery>;
export type Redirect = z.infer<typeof Redirect>;
export type ImportQuery = z.infer<typeof ImportQuery>;
export type RedirectsImported = z.infer<typeof RedirectsImported>;
