import { liveItems } from '../items/data-store.js';
import type { DataKind } from '../publishing/data-kind.js';
import type { Work } from '../work/work.js';

/** docs/editors/languages.md gives the same figures. */
export const STRING_LIMITS = {
  /** Postgres cannot index a much longer key. */
  sourceCharacters: 600,
  /** They are held in memory together. */
  charactersPerLocale: 2_000_000,
} as const;

/** The translation of one text of a site's templates, menus and forms into one locale. */
export interface StringContent {
  readonly locale: string;
  readonly source: string;
  readonly text: string;
}

/** A locale has no space in it. */
export function stringKey({ locale, source }: Omit<StringContent, 'text'>): string {
  return `${locale} ${source}`;
}

/** The characters of the live strings, by locale. */
export async function stringSizes({ db, site }: Work): Promise<Map<string, number>> {
  const rows = await db.$queryRaw<{ locale: string; size: number }[]>`
    SELECT content ->> 'locale' AS locale, sum(length(content ->> 'source') + length(content ->> 'text'))::int AS size
    FROM ${liveItems(site.id, 'string')} strings GROUP BY 1`;
  return new Map(rows.map(({ locale, size }) => [locale, size]));
}

/** Texts, each under a name for the place where it stands. */
export type PlacedTexts = ReadonlyMap<string, string | undefined>;

/**
 * Strings are found by their text, so one that is reworded in its place takes a copy of its translations along.
 * A wording that was in another place already, or that has translations of its own, is a different text.
 */
export async function carryTranslations(work: Work, before: PlacedTexts, after: PlacedTexts): Promise<void> {
  const known = new Set(before.values());
  const oldWordings = new Map<string, string>();
  for (const [place, text = ''] of after) {
    const [from, to] = [before.get(place)?.normalize('NFC'), text.normalize('NFC')];
    if (from !== undefined && to !== '' && !known.has(text) && to.length <= STRING_LIMITS.sourceCharacters)
      oldWordings.set(to, from);
  }
  if (oldWordings.size === 0) return;
  const kind = work.kind('string') as DataKind<StringContent>;
  const sizes = [...(await stringSizes(work))];
  const keysOf = (source: string): string[] => sizes.map(([locale]) => stringKey({ locale, source }));
  const items = await kind.findByKeys(work, [...oldWordings].flat().flatMap(keysOf));
  const withRoom = sizes.flatMap(([locale, size]) =>
    size < STRING_LIMITS.charactersPerLocale ? locale : [],
  );
  const copies = [...oldWordings].flatMap(([to, from]) =>
    (keysOf(to).some((key) => items.has(key)) ? [] : withRoom).flatMap((locale) => {
      const old = items.get(stringKey({ locale, source: from }))?.published?.content;
      return old === undefined ? [] : { content: { ...old, source: to }, note: `Copied from "${from}"` };
    }),
  );
  await kind.saveAlong(work, copies);
}
