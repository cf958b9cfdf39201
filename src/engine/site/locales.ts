import { LRUCache } from 'lru-cache';
import type { SiteData } from '../evaluation/template-context.js';

const RIGHT_TO_LEFT_SCRIPTS = new Set('Adlm Arab Hebr Mand Nkoo Rohg Samr Syrc Thaa Yezi'.split(' '));

interface Language {
  /** In the language itself, such as "Deutsch". */
  readonly name: string;
  readonly direction: 'ltr' | 'rtl';
}

const languages = new LRUCache<string, Language>({ max: 1_000, memoMethod: describe });

export const languageOf = (locale: string): Language => languages.get(locale) ?? languages.memo(locale);

function describe(locale: string): Language {
  try {
    const name = new Intl.DisplayNames([locale, 'en'], { type: 'language' }).of(locale) ?? locale;
    const { script = '' } = new Intl.Locale(locale).maximize();
    return {
      // Georgian has capitals in Unicode, but starts no word with one.
      name: name.replace(/^[^\p{Script=Georgian}]/u, (letter) => letter.toLocaleUpperCase(locale)),
      direction: RIGHT_TO_LEFT_SCRIPTS.has(script) ? 'rtl' : 'ltr',
    };
  } catch {
    // Code can give a page any text as its locale.
    return { name: locale, direction: 'ltr' };
  }
}

/**
 * The one rule for what has no translation: after a locale comes the fallback that the site gives it, or else the
 * nearest of the site's locales that it narrows ("de" for "de-CH"), and last the site's default.
 */
export function fallbackChain(
  locale: string,
  { fallbacks = {}, locales, defaultLocale }: SiteData,
): string[] {
  const chain = new Set([locale]);
  for (const step of chain) {
    const wider = locales.filter((other) => step.startsWith(`${other}-`)).sort((a, b) => b.length - a.length);
    const next = Object.hasOwn(fallbacks, step) ? fallbacks[step] : wider[0];
    if (next !== undefined) chain.add(next);
  }
  return [...chain.add(defaultLocale)];
}

/** The translation whose locale comes first in the chain. */
export function bestTranslation<Translation extends { readonly locale: string }>(
  translations: readonly Translation[],
  chain: readonly string[],
): Translation | undefined {
  return chain.flatMap((locale) => translations.find((one) => one.locale === locale) ?? [])[0];
}
