import { z } from 'zod';
import { Id, ItemState, ReadChoices, SaveChoices, Timestamp } from '../../platform/http/fields.js';
import { pagedQuery } from '../../platform/http/paging.js';
import { SiteChoice } from '../../platform/http/site-choice.js';
import { MEDIA_LIMITS } from './limits.js';

/** The characters that reverse the direction of text can disguise a name's ending. */
const UNFIT_IN_NAME = /[\p{Cc}\p{Cs}\\\u202a-\u202e\u2066-\u2069]/u;

const Name = z
  .string()
  .trim()
  .min(1)
  .max(255, { abort: true })
  .normalize('NFC')
  .refine(
    (name) => !UNFIT_IN_NAME.test(name) && !name.includes('/'),
    'Use no slashes and no control characters',
  );

const namesIn = (path: string): string[] => path.split('/').flatMap((name) => name.trim() || []);

const FolderPath = z
  .string()
  .normalize('NFC')
  .max(500, { abort: true })
  .overwrite((path) => namesIn(path).join('/'))
  .refine((path) => !UNFIT_IN_NAME.test(path), 'Use no backslashes and no control characters')
  .refine(
    (path) => namesIn(path).length <= MEDIA_LIMITS.folderDepth,
    `Folders may be ${MEDIA_LIMITS.folderDepth} deep`,
  )
  .describe('Such as "Photos/2030". Letter case is kept but never compared.');

const Folder = FolderPath.describe(
  'Such as "Photos/2030", which is made if need be. Empty for the top of the library.',
);
const Alt = z.string().max(1_000).describe('What the image shows, for those who cannot see it.');
const Percent = z.int().min(0).max(100);
const FocalPoint = z
  .strictObject({ x: Percent, y: Percent })
  .describe('What a crop keeps in view: in percent, from the left and from the top.');

const NewMedia = z.strictObject({ name: Name, folder: Folder.optional(), alt: Alt.optional() });
export const UploadQuery = NewMedia.extend({ ...SiteChoice.shape, ...ReadChoices.shape });
export const ReplaceQuery = SiteChoice.extend({
  ...SaveChoices.shape,
  name: Name.optional().describe('It keeps its name if absent.'),
});
export const DownloadQuery = z.object({
  revision: z.coerce.number().int().min(1).max(1e9).optional().describe('The live one if absent.'),
  original: z.stringbool().optional().describe('The image as it was uploaded, with all its metadata.'),
});

export const UpdateMedia = NewMedia.extend({ focalPoint: FocalPoint })
  .partial()
  .meta({ id: 'UpdateMedia', example: { alt: 'A crane on the quay', focalPoint: { x: 30, y: 40 } } });

export const MediaQuery = pagedQuery(/^\d{1,13} [\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/).extend({
  folder: FolderPath.optional().describe(
    'Only what is directly in this folder. Empty for the top of the library.',
  ),
  q: z.string().max(200).optional().describe('Part of the name or the alt text.'),
  images: z.stringbool().optional().describe('Only images.'),
  trash: z.stringbool().optional().describe('Lists what was deleted instead.'),
  draft: z.stringbool().optional().describe('Lists the drafts, also of files that are not live.'),
});

export const MediaFacts = z.object({
  id: Id,
  name: z.string(),
  alt: Alt,
  type: z.string().describe('The media type that its content shows.'),
  size: z.int().describe('In bytes.'),
  width: z.int().nullable().describe('Null for what is not an image.'),
  height: z.int().nullable(),
  animated: z.boolean(),
  focalPoint: FocalPoint,
  url: z.string().describe('Can be cached for ever. Replacing the file gives it another.'),
  permalink: z.string().describe('Stays when the file is replaced, renamed or moved.'),
  variants: z
    .array(z.object({ type: z.string(), width: z.int(), height: z.int(), url: z.string() }))
    .describe('Its sizes: the best format first, and in each the narrowest first.'),
});

export const MediaRevision = MediaFacts.omit({ id: true, url: true, permalink: true, variants: true }).extend(
  {
    folder: z.string(),
    fingerprint: z.string().describe('Changes with its bytes.'),
    hasOriginal: z.boolean().describe('Whether the image is also kept as it was uploaded.'),
  },
);

export const Media = MediaFacts.extend({
  ...MediaRevision.shape,
  ...ItemState.shape,
  createdBy: z.string(),
  deletedAt: Timestamp.nullable(),
}).meta({ id: 'Media' });

export const MediaLibrary = z
  .object({
    uploadBytes: z.int().describe('The most that one file may have.'),
    previewPath: z
      .string()
      .describe(
        "Stands in for all up to and including `/_masterpage/media/` in a file's address, on the admin's host.",
      ),
    filesPath: z
      .string()
      .describe(
        "Stands in for the first `/` of a site file's path on the admin's host. It opens published files, and images that are not.",
      ),
  })
  .meta({ id: 'MediaLibrary' });

export const SaveMediaFolder = z
  .strictObject({ path: FolderPath.refine((path) => path !== '', 'A folder needs a name') })
  .meta({ id: 'SaveMediaFolder', example: { path: 'Photos/2030' } });

export const FolderContent = z.object({ path: z.string() });

export type UploadQuery = z.infer<typeof UploadQuery>;
export type ReplaceQuery = z.infer<typeof ReplaceQuery>;
export type DownloadQuery = z.infer<typeof DownloadQuery>;
export type UpdateMedia = z.infer<typeof UpdateMedia>;
export type MediaQuery = z.infer<typeof MediaQuery>;
export type MediaFacts = z.infer<typeof MediaFacts>;
export type Media = z.infer<typeof Media>;
export type FolderContent = z.infer<typeof FolderContent>;
