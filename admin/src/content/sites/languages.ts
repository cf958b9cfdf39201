const NAMES = new Intl.DisplayNames('en', {
  type: 'language',
  fallback: 'none',
  languageDisplay: 'standard',
});

/** As the server stores it, or undefined for what is no language tag. */
export function canonicalLocale(typed: string): string | undefined {
  try {
    return Intl.getCanonicalLocales(typed.trim().replaceAll('_', '-'))[0];
  } catch {
    return undefined;
  }
}

/** "Portuguese (Brazil)" for "pt-BR". The tag itself where the browser has no name for it. */
export function languageName(locale: string): string {
  try {
    return NAMES.of(locale) ?? locale;
  } catch {
    // A tag with an extension is a locale, but not a language.
    return locale;
  }
}

/** Every language with a two-letter tag that the browser can name, by name. */
export function commonLocales(): string[] {
  const letters = Array.from('abcdefghijklmnopqrstuvwxyz');
  return letters
    .flatMap((first) => letters.map((second) => first + second))
    .filter((tag) => canonicalLocale(tag) === tag && languageName(tag) !== tag)
    .sort((a, b) => languageName(a).localeCompare(languageName(b)));
}
