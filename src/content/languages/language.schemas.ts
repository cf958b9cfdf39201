import { z } from 'zod';
import { STRING_LIMITS } from '../../core/renames/carry-translations.js';
import { Id, Locale, ReadChoices, Status } from '../../platform/http/fields.js';
import { listOf, TextPagedQuery } from '../../platform/http/paging.js';

export const TranslatePage = z
  .strictObject({
    locale: Locale,
    title: z.string().max(500).optional().describe("The original's if absent."),
    path: z
      .string()
      .min(1)
      .optional()
      .describe("If absent, it is made from the title, below the parent's translation."),
  })
  .meta({ id: 'TranslatePage', example: { locale: 'de', title: 'Über uns' } });

export const StringQuery = TextPagedQuery.extend(ReadChoices.shape);

export const TranslatedString = z
  .object({
    source: z.string().describe('The text as templates and menus have it.'),
    translations: z.record(z.string(), z.string()).describe('By locale.'),
    items: z
      .record(z.string(), z.object({ id: Id, status: Status }))
      .describe('By locale: the item that holds the translation and its history.'),
    usedBy: z.array(z.string()).describe('The layouts, components and menus that have it written out.'),
  })
  .meta({ id: 'TranslatedString' });
export const StringList = listOf(TranslatedString);

export const TranslateStrings = z
  .strictObject({
    locale: Locale,
    strings: z
      .record(
        z.string().normalize('NFC').min(1).max(STRING_LIMITS.sourceCharacters),
        z.string().max(5_000).nullable(),
      )
      .describe('Translations by source text. Null or empty text takes one away, and the rest are kept.'),
  })
  .meta({ id: 'TranslateStrings', example: { locale: 'en', strings: { 'Read more': 'Read on' } } });

export type TranslatePage = z.infer<typeof TranslatePage>;
export type StringQuery = z.infer<typeof StringQuery>;
export type TranslatedString = z.infer<typeof TranslatedString>;
export type TranslateStrings = z.infer<typeof TranslateStrings>;
