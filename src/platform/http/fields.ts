import { z } from 'zod';
import { isSafeUrl, LIMITS } from '../../engine/index.js';
import { TextPagedQuery } from './paging.js';

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

export function isId(text: string): boolean {
  return UUID.test(text);
}

export const Id = z.uuid();
export const Timestamp = z.string().meta({ format: 'date-time' });
export const ComposedType = z.enum(['layout', 'component', 'asset', 'page']);
export const Description = z.string().max(2_000);

/** A layout's or a component's name. It stands in URLs and, for components, in quotes in templates. */
export const ItemName = z
  .string()
  .max(LIMITS.nameLength, { abort: true })
  .normalize('NFC')
  .refine(
    (name) => /^[\p{L}\p{N}_](?:[\p{L}\p{M}\p{N}_. -]*[\p{L}\p{M}\p{N}_.-])?$/u.test(name),
    'Use letters, digits, spaces, "_", "-" and ".", starting with a letter or digit',
  )
  .refine((name) => !isId(name), 'A name cannot look like an id')
  .describe('Letters, digits, spaces, "_", "-" and ".". Letter case is kept but never compared.');

export const AssetName = z
  .string()
  .max(LIMITS.nameLength, { abort: true })
  .normalize('NFC')
  .refine(
    (name) => name.split('/').every((part) => /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_.-]*$/u.test(part)),
    'Use letters, digits, "_", "-" and ".", with "/" after a folder, and start each part with a letter or digit',
  )
  .refine((name) => /\.(?:css|m?js)$/i.test(name), 'End it in ".css", ".js" or ".mjs"')
  .refine(
    (name) => !/\.[\da-f]{16}\.\w+$/i.test(name),
    'Leave the fingerprint out, since the server adds one',
  )
  .describe(
    'Such as "site.css" or "js/app.js". Its ending gives its kind. Letter case is kept but never compared.',
  );

export const Reference = z.string().min(1).max(200, { abort: true });

/** Editors on Windows often add the byte order mark. */
export const Source = z.string().overwrite((source) => source.replace(/^\uFEFF/, ''));

/** The engine refuses a long source with a code of its own. */
export const TemplateSource = Source.describe(`Handlebars, of at most ${LIMITS.sourceLength} characters.`);

export const CodeBehind = Reference.nullable().describe(
  'The exact name of a class that `GET /api/code` lists for this kind of item. Null for none.',
);

export const ThemeName = z
  .string()
  .max(LIMITS.nameLength, { abort: true })
  .refine(
    (name) => /^[\p{L}\p{N}][\p{L}\p{M}\p{N}_.-]*$/u.test(name),
    'Use letters, digits, "_", "-" and ".", starting with a letter or digit',
  );

export const LinkUrl = z
  .string()
  .trim()
  .min(1)
  .max(2_000, { abort: true })
  .refine(
    (url) => isSafeUrl(url) && !/[\p{Cc}\\]/u.test(url) && (/^(?:\/(?!\/)|#)/.test(url) || URL.canParse(url)),
    'Give a path such as "/about", or a whole address such as "https://example.com" or "mailto:hello@example.com"',
  );

export const Locale = z
  .string()
  .max(35, { abort: true })
  .refine((tag) => canonicalLocale(tag) !== undefined, 'Use a language tag such as "en" or "pt-BR"')
  .overwrite((tag) => canonicalLocale(tag) ?? tag);

function canonicalLocale(tag: string): string | undefined {
  try {
    return Intl.getCanonicalLocales(tag.replaceAll('_', '-'))[0];
  } catch {
    return undefined;
  }
}

export const Status = z
  .enum(['draft', 'published', 'changed'])
  .describe('`draft`: not live. `published`: the draft is what is live. `changed`: live, with newer edits.');

export const NamedQuery = TextPagedQuery.extend({
  q: z.string().max(200).optional().describe('Part of the name or description.'),
  status: Status.optional(),
});

export const Publish = z
  .boolean()
  .describe('Publish in the same transaction. If that is refused, nothing is saved.');

export const Move = z
  .record(Reference, Reference)
  .describe("From a placeholder's name to the one that gets its blocks, after any that it already has.");

export const AllowUnplaced = z
  .boolean()
  .describe('Accept that content with no placeholder is kept but not shown.');

export const Overtake = z
  .boolean()
  .describe('Publish it even though it holds work that a scheduled release is to publish later.');

export const DeleteQuery = z.object({
  overtake: z
    .stringbool()
    .optional()
    .describe('Take it out of the scheduled releases that are to publish it.'),
});
export type DeleteQuery = z.infer<typeof DeleteQuery>;

export const BREAK_LINKS = 'Take a page off the site even though something live links to it.';
export const LinkChoice = z.object({ breakLinks: z.stringbool().optional().describe(BREAK_LINKS) });
export type LinkChoice = z.infer<typeof LinkChoice>;

/** For the kinds that are live on save. */
export const ReadChoices = z.object({
  draft: z
    .stringbool()
    .optional()
    .describe('Work on the draft, which visitors do not get until it is published.'),
});

export const SaveChoices = ReadChoices.extend({
  overtake: z
    .stringbool()
    .optional()
    .describe('Save it even though a scheduled release changes the same part.'),
});
export type SaveChoices = z.infer<typeof SaveChoices>;

/** For a publish of one item. */
export const PublishChoices = z.strictObject({
  move: Move.optional(),
  allowUnplaced: AllowUnplaced.optional(),
  overtake: Overtake.optional(),
  liveOnly: z
    .boolean()
    .optional()
    .describe(
      'Publish only the edits made since the item was scheduled, and add them to its scheduled release.',
    ),
});

export const ChoicesWithoutMove = PublishChoices.omit({ move: true });

export const ScheduledChange = z
  .object({
    release: Id,
    name: z.string().describe("The release's."),
    at: Timestamp,
    revision: z.int().nullable().describe('What goes live then. Null if the release unpublishes the item.'),
  })
  .meta({ id: 'ScheduledChange' });

export const Schedule = z
  .array(ScheduledChange)
  .describe('The scheduled releases that hold it, soonest first.');

/** What items of every kind report. */
export const ItemState = z.object({
  id: Id,
  status: Status,
  version: z.int().describe('Goes up with every change.'),
  revision: z.int().describe("The draft's number."),
  publishedRevision: z.int().nullable(),
  scheduled: Schedule,
  createdAt: Timestamp,
  updatedAt: Timestamp,
  updatedBy: z.string().describe('Who saved the draft.'),
});

export const CopyName = z.strictObject({
  name: ItemName.optional().describe('The name with "-copy" if absent.'),
});

export type PublishChoices = z.infer<typeof PublishChoices>;
export type ScheduledChange = z.infer<typeof ScheduledChange>;
export type NamedQuery = z.infer<typeof NamedQuery>;
export type CopyName = z.infer<typeof CopyName>;
