import { z } from 'zod';
import { LIMITS } from '../../engine/index.js';
import { Id, Locale, Timestamp } from '../../platform/http/fields.js';
import { MediaFacts } from '../media/media.schemas.js';

const site = z
  .string()
  .max(100)
  .optional()
  .describe("A site's key. If absent, the site that answers the request's host.");

export const PublicPageQuery = z.strictObject({
  site,
  path: z.string().min(1).max(6_000),
  locale: Locale.optional().describe("Gives the page's translation in this locale, or in its fallbacks."),
});

export const PublicSearchQuery = z.strictObject({
  site,
  q: z.string().max(LIMITS.searchLength),
  locale: Locale.optional().describe("The site's default locale if absent."),
  limit: z.coerce.number().int().min(1).max(50).default(10),
  offset: z.coerce.number().int().min(0).max(10_000).default(0),
});

const Summary = z.object({
  id: Id,
  path: z.string(),
  title: z.string(),
  menuTitle: z.string(),
  description: z.string(),
  locale: z.string(),
  date: Timestamp,
  image: Id.nullable(),
});

const media = z
  .record(z.string(), MediaFacts)
  .describe(
    'By id, each file that the rest of the answer names. Addresses are whole if the site has an origin.',
  );

export const PublicPage = Summary.extend({
  updatedAt: Timestamp,
  fields: z
    .record(z.string(), z.unknown())
    .describe('Those that its live layouts declare. Empty on a page where code runs.'),
  direction: z.enum(['ltr', 'rtl']),
  canonical: z.string().nullable(),
  noIndex: z.boolean(),
  layout: z.string(),
  translations: z.array(Summary.pick({ id: true, path: true, title: true, locale: true })),
  placeholders: z
    .record(
      z.string(),
      z.object({
        html: z.string().describe('As visitors get it, with any default or inherited content.'),
        blocks: z
          .array(z.looseObject({ id: z.string(), type: z.string() }))
          .nullable()
          .describe(
            "The page's own. A template block comes without its source. Null on a page where code runs.",
          ),
      }),
    )
    .describe("Those of the page's layout that are shown."),
  media,
}).meta({ id: 'PublicPage' });

export const SearchResults = z
  .object({
    items: z.array(
      Summary.extend({ snippet: z.string().describe('HTML: escaped text, with matches in `<mark>`.') }),
    ),
    total: z.int(),
    media,
  })
  .meta({ id: 'SearchResults' });

export type PublicPageQuery = z.infer<typeof PublicPageQuery>;
export type PublicSearchQuery = z.infer<typeof PublicSearchQuery>;
export type PublicPage = z.infer<typeof PublicPage>;
export type SearchResults = z.infer<typeof SearchResults>;
