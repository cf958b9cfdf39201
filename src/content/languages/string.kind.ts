import { z } from 'zod';
import { DataKind } from '../../core/publishing/data-kind.js';
import {
  STRING_LIMITS,
  type StringContent,
  stringKey,
  stringSizes,
} from '../../core/renames/carry-translations.js';
import { TOPICS } from '../../core/site/topics.js';
import { Problem } from '../../platform/http/problem.js';

export const stringKind = new DataKind<StringContent>({
  type: 'string',
  route: 'strings/:id',
  editedBy: 'editor',
  schema: z.object({ locale: z.string(), source: z.string(), text: z.string() }),
  bodies: {},
  ownRoutes: ['list', 'create'],
  nameOf: ({ locale, source }) => `${source} (${locale})`,
  keyOf: stringKey,
  knownAs: ({ source }) => [{ type: 'string', key: source }],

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
