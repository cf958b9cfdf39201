import { TOPICS } from '../site/topics.js';
import type { Work } from '../work/work.js';

/** docs/editors/languages.md gives the same figures. */
export const STRING_LIMITS = {
  /** Postgres cannot index a much longer key. */
  sourceCharacters: 600,
  /** They are held in memory together. */
  charactersPerLocale: 2_000_000,
} as const;

/** Texts, each under a name for the place where it stands. */
export type PlacedTexts = ReadonlyMap<string, string | undefined>;

/**
 * Strings are found by their text, so one that is reworded in its place takes a copy of its translations along.
 * A wording that was in another place already, or that has translations of its own, is a different text.
 */
export async function carryTranslations(work: Work, before: PlacedTexts, after: PlacedTexts): Promise<void> {
  const siteId = work.site.id;
  const known = new Set(before.values());
  const rewordings = [...after].flatMap(([place, text = '']) => {
    const [from, to] = [before.get(place)?.normalize('NFC') ?? '', text.normalize('NFC')];
    return to === '' || known.has(text) || to.length > STRING_LIMITS.sourceCharacters ? [] : { from, to };
  });
  if (rewordings.length === 0) return;
  const added = await work.db.$queryRaw<{ locale: string }[]>`
    WITH own AS NOT MATERIALIZED (SELECT * FROM strings WHERE site_id = ${siteId}::uuid)
    INSERT INTO strings (site_id, locale, source, text)
    SELECT site_id, locale, "to", text
    FROM json_to_recordset(${JSON.stringify(rewordings)}::json) AS rewording("from" text, "to" text)
    JOIN own ON source = "from"
    WHERE NOT EXISTS (SELECT FROM own WHERE source = "to") AND locale IN (
      SELECT locale FROM own GROUP BY locale HAVING sum(length(source) + length(text)) < ${STRING_LIMITS.charactersPerLocale})
    ON CONFLICT DO NOTHING RETURNING locale`;
  if (added.length > 0)
    work.announce({ topics: [...new Set(added.map(({ locale }) => TOPICS.strings(locale)))] });
}
