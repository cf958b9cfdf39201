import { z } from 'zod';
import { DataKind } from '../../core/publishing/data-kind.js';
import {
  STRING_LIMITS,
  type StringContent,
  stringKey,
  stringSizes,
} from '../../core/renames/carry-translations.js';
import { TOPICS } from '../../core/site/topics.js';
import { listNames, TEXT_BLANK } from '../../engine/index.js';
import { Locale } from '../../platform/http/fields.js';
import { Problem } from '../../platform/http/problem.js';
import { checkLocale } from '../pages/page.operations.js';
import { TranslateStrings } from './language.schemas.js';

export const stringKind = new DataKind<StringContent>({
  type: 'string',
  route: 'strings/:id',
  editedBy: 'editor',
  schema: z.object({ locale: z.string(), source: z.string(), text: z.string() }),
  without: ['list'],
  problems: ['limit-reached'],
  nameOf: ({ locale, source }) => `${source} (${locale})`,
  keyOf: stringKey,
  knownAs: ({ source }) => [{ type: 'string', key: source }],

  portable: {
    folder: 'strings',
    names: Locale,
    schema: z.record(
      TranslateStrings.shape.strings.keyType,
      TranslateStrings.shape.strings.valueType.unwrap().min(1),
    ),
    nameOf: ({ locale }) => locale,
    toFile({ site }, strings) {
      const sorted = strings.toSorted((one, other) => (one.source < other.source ? -1 : 1));
      const file = Object.fromEntries(sorted.map(({ source, text }) => [source, text]));
      return site.locales.includes(strings[0].locale) ? file : undefined;
    },
    fromFile(work, file: Record<string, string>, { name: locale }) {
      checkLocale(work, locale);
      for (const [source, text] of Object.entries(file)) checkBlanks(source, text);
      return Object.entries(file).map(([source, text]) => ({ locale, source, text }));
    },
    background: { namesFor: (locales) => locales, fill: (target, source) => ({ ...source, ...target }) },
  },

  apply(work, changes) {
    const locales = new Set(changes.map(({ before, after = before }) => after?.locale ?? ''));
    work.announce({ topics: [...locales].map(TOPICS.strings) });
  },

  async settle(work, changes) {
    const [sizes, most] = [await stringSizes(work), STRING_LIMITS.charactersPerLocale];
    if (changes.some(({ after }) => (sizes.get(after?.locale ?? '') ?? 0) > most))
      throw Problem.of(
        'limit-reached',
        `The strings of one locale may have ${most.toLocaleString('en')} characters.`,
      );
  },
});

/** A translation may leave a blank out, but visitors would see the braces of one that nothing fills. */
export function checkBlanks(source: string, text: string): void {
  const known: string[] = source.match(TEXT_BLANK) ?? [];
  const stranger =
    known.length === 0 ? undefined : text.match(TEXT_BLANK)?.find((blank) => !known.includes(blank));
  if (stranger === undefined) return;
  throw Problem.of('invalid-request', `"${source}" has no blank ${stranger}. It has ${listNames(known)}.`, {
    field: `strings.${source}`,
  });
}
