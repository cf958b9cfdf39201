import { z } from 'zod';
import { Id, Timestamp } from '../../platform/http/fields.js';
import { listOf, TextPagedQuery } from '../../platform/http/paging.js';
import { SiteChoice } from '../../platform/http/site-choice.js';

export const FileQuery = TextPagedQuery.extend({
  q: z.string().max(200).optional().describe('Part of the path.'),
  published: z.stringbool().optional(),
});

export const FileUploadQuery = SiteChoice.extend({
  path: z.string().min(1).max(2_000).describe('Such as "/images/logo.png". Its ending gives the type.'),
  replace: z.stringbool().optional().describe('Takes the place of a file that is there.'),
});

export const UpdateFile = z
  .strictObject({ published: z.boolean() })
  .meta({ id: 'UpdateFile', example: { published: true } });

export const SiteFile = z
  .object({
    id: Id,
    path: z.string(),
    type: z.string(),
    size: z.int().nullable().describe('In bytes. Null for an asset.'),
    asset: Id.nullable().describe('The stylesheet whose live version is served here.'),
    published: z.boolean(),
    version: z.int(),
    updatedAt: Timestamp,
  })
  .meta({ id: 'SiteFile' });
export const FileList = listOf(SiteFile);

export type FileQuery = z.infer<typeof FileQuery>;
export type FileUploadQuery = z.infer<typeof FileUploadQuery>;
export type UpdateFile = z.infer<typeof UpdateFile>;
export type SiteFile = z.infer<typeof SiteFile>;
