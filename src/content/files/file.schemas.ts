import { z } from 'zod';
import { Id, ReadChoices, SaveChoices } from '../../platform/http/fields.js';
import { TextPagedQuery } from '../../platform/http/paging.js';
import { SiteChoice } from '../../platform/http/site-choice.js';

export const FileQuery = TextPagedQuery.extend({
  ...ReadChoices.shape,
  q: z.string().max(200).optional().describe('Part of the path.'),
  published: z.stringbool().optional(),
});

export const FileUploadQuery = SiteChoice.extend({
  ...SaveChoices.shape,
  path: z.string().min(1).max(2_000).describe('Such as "/images/logo.png". Its ending gives the type.'),
  replace: z.stringbool().optional().describe('Takes the place of a file that is there.'),
});

export const UpdateFile = z
  .strictObject({ published: z.boolean() })
  .meta({ id: 'UpdateFile', example: { published: true } });

export const ShownFile = z.object({
  path: z.string(),
  type: z.string(),
  size: z.int().nullable().describe('In bytes. Null for an asset.'),
  hash: z.string().nullable().describe('The SHA-256 of the bytes as they were sent, in hex.'),
  asset: Id.nullable().describe('The stylesheet whose live version is served here.'),
});

export type FileQuery = z.infer<typeof FileQuery>;
export type FileUploadQuery = z.infer<typeof FileUploadQuery>;
export type UpdateFile = z.infer<typeof UpdateFile>;
