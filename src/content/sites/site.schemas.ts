import { IANAZone } from 'luxon';
import { z } from 'zod';
import { normaliseHost } from '../../core/site/hosts.js';
import { MOST_THEMES, Theme } from '../../design/themes/theme.kind.js';
import { Id, Locale, ThemeName } from '../../platform/http/fields.js';
import { listOf, TextPagedQuery } from '../../platform/http/paging.js';

const Host = z
  .string()
  .max(253, { abort: true })
  .overwrite(normaliseHost)
  .refine(
    (host) => host !== '',
    'Give a host name such as "www.example.com", with no scheme, path or wildcard',
  );

const MOST_SETTINGS = 500;

const Themes = z
  .record(ThemeName, Theme.shape.stylesheets)
  .refine((themes) => Object.keys(themes).length <= MOST_THEMES, `A site may have ${MOST_THEMES} themes`)
  .describe(
    `Each theme's stylesheets in order, as a URL or as "asset:NAME". At most ${MOST_THEMES} themes. Replaced as a whole.`,
  );

const Origin = z
  .string()
  .trim()
  .max(300, { abort: true })
  .refine((text) => /^https?:\/\/[^/?#@\\\s]+\/?$/i.test(text) && URL.canParse(text), {
    error: 'Give a scheme and a host, such as "https://www.example.com", with no path',
    abort: true,
  })
  .overwrite((text) => new URL(text).origin);

const fields = z.strictObject({
  name: z.string().trim().min(1).max(200),
  hosts: z.array(Host).max(100).optional().describe('The host names it answers. Ports are ignored.'),
  locales: z.array(Locale).min(1).max(200).optional().describe('The languages its pages may have.'),
  defaultLocale: Locale.optional().describe('The first of `locales` if absent.'),
  timeZone: z
    .string()
    .max(100, { abort: true })
    .refine((zone) => IANAZone.isValidZone(zone), 'Give a time zone such as "Europe/Oslo"')
    .optional()
    .describe('For dates in templates. UTC if absent.'),
  settings: z
    .record(z.string().min(1).max(100), z.string().max(10_000))
    .refine((all) => Object.keys(all).length <= MOST_SETTINGS, `A site may have ${MOST_SETTINGS} settings`)
    .optional()
    .describe('Text that templates read as `site.settings`. Replaced as a whole.'),
  themes: Themes.optional(),
  origin: Origin.nullish().describe(
    'What canonical links, sitemaps and feeds start with. Null stands for "https://" and the first host.',
  ),
  robots: z.string().max(100_000).optional().describe('Rules for robots.txt. Empty allows everything.'),
  fallbacks: z
    .record(z.string().max(100), Locale)
    .optional()
    .describe('For a locale, the one to try next when something has no translation. Replaced as a whole.'),
});

export const CreateSite = fields
  .extend({
    key: z
      .string()
      .toLowerCase()
      .regex(/^[a-z\d][a-z\d_.-]{0,99}$/, 'Use up to 100 letters from a to z, digits, "_", "-" and "."')
      .describe('What `?site=` picks it by. It never changes.'),
  })
  .meta({ id: 'CreateSite', example: { key: 'shop', name: 'Shop', hosts: ['shop.example.com'] } });

export const UpdateSite = fields.partial().meta({ id: 'UpdateSite', example: { timeZone: 'Europe/Oslo' } });
export const UpdateSettings = fields
  .omit({ hosts: true, themes: true })
  .partial()
  .meta({ id: 'UpdateSettings', example: { timeZone: 'Europe/Oslo' } });
/** A site's name, origin and rules for robots are not among these, since staging and production differ in them. */
export const SettingsFile = z.strictObject({
  locales: fields.shape.locales.default(['en']),
  defaultLocale: Locale.default('en'),
  fallbacks: fields.shape.fallbacks.default({}),
  timeZone: fields.shape.timeZone.default('UTC'),
  settings: fields.shape.settings.default({}),
});
export const UpdateThemes = z
  .strictObject({ themes: Themes })
  .meta({ id: 'UpdateThemes', example: { themes: { dark: ['~/styles/dark.css'] } } });
export const SiteQuery = TextPagedQuery.omit({ site: true });

export const SiteResource = z
  .object({
    id: Id,
    key: z.string(),
    name: z.string(),
    hosts: z.array(z.string()),
    locales: z.array(z.string()),
    defaultLocale: z.string(),
    timeZone: z.string(),
    settings: z.record(z.string(), z.string()),
    themes: z.record(z.string(), z.array(z.string())),
    origin: z.string().nullable(),
    robots: z.string(),
    fallbacks: z.record(z.string(), z.string()),
    version: z.int(),
  })
  .meta({ id: 'Site' });

export const SiteSettings = SiteResource.omit({
  id: true,
  key: true,
  hosts: true,
  themes: true,
  version: true,
});
export const SiteList = listOf(SiteResource);

export type CreateSite = z.infer<typeof CreateSite>;
export type UpdateSite = z.infer<typeof UpdateSite>;
export type SettingsFile = z.infer<typeof SettingsFile>;
export type SiteSettings = z.infer<typeof SiteSettings>;
export type SiteQuery = z.infer<typeof SiteQuery>;
