import type { PropertyValues } from '../basics/properties.js';
import { readText, type TemplateHost, type ValueHelper } from '../evaluation/host.js';
import { bestTranslation, languageOf } from './locales.js';
import { currentPage, localesOf, NOT_FOUND_PATH, translatedPageAt, urlOfPath } from './pages.js';
import { isOpen, type PageSummary, STRINGS, TRANSLATIONS } from './records.js';

/** `{name}` in a translatable text. */
export const TEXT_BLANK = /\{(\p{L}[\p{L}\p{N}_]*)\}/gu;

export function fillBlanks(text: string, values: PropertyValues, write: (value: unknown) => string): string {
  return text.replace(TEXT_BLANK, (blank, name: string) =>
    Object.hasOwn(values, name) ? write(values[name]) : blank,
  );
}

/** The text in the first of the locales that has it, or else as it is. */
export function translateText(text: string, locales: readonly string[], { context }: TemplateHost): string {
  const key = text.normalize('NFC');
  const tables = locales.map((locale) => context.record(STRINGS, locale));
  return tables.find((table) => Object.hasOwn(table, key))?.[key] ?? text;
}

/** The live pages that say the same as the one being shown. */
export function translationsOf(host: TemplateHost): readonly PageSummary[] {
  const { context } = host;
  const { id } = currentPage(host);
  context.reads.site.add('locales');
  return id === '' || context.site.locales.length < 2 ? [] : context.record(TRANSLATIONS, id).filter(isOpen);
}

export const LANGUAGE_HELPERS: Record<string, ValueHelper> = {
  t: {
    usage: '"Text with a {blank}" blank=value …',
    arity: [1, 1],
    options: 'any',
    call: ([text], values, host) =>
      fillBlanks(translateText(readText(text, host), localesOf(host), host), values, (value) =>
        readText(value, host),
      ),
  },
  languages: {
    usage: '',
    arity: [0, 0],
    call(_args, _options, host) {
      const { context } = host;
      const current = currentPage(host);
      // The page for a missing address is nowhere to send a visitor.
      const translations = current.path === NOT_FOUND_PATH ? [] : [current, ...translationsOf(host)];
      return context.site.locales.flatMap((locale) => {
        context.budget.step();
        const own = bestTranslation(translations, [locale]);
        const page = own ?? translatedPageAt('/', [locale], host);
        if (page?.locale !== locale) return [];
        const [url, isCurrent] = [urlOfPath(page.path, context), locale === current.locale];
        return { locale, ...languageOf(locale), url, isCurrent, isTranslated: own !== undefined };
      });
    },
  },
};
