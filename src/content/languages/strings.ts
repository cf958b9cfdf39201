import { STRING_LIMITS } from '../../core/renames/carry-translations.js';
import { TOPICS } from '../../core/site/topics.js';
import { readSource } from '../../core/templates/source-jobs.js';
import type { Work } from '../../core/work/work.js';
import type { RecordLoader } from '../../delivery/memory/record-store.js';
import { listNames, TEXT_BLANK, textsOfForm } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import { type List, pageInMemory, type Paging } from '../../platform/http/paging.js';
import { Problem } from '../../platform/http/problem.js';
import { definitionOf } from '../forms/form-records.js';
import { everyItem } from '../navigation/menu-items.js';
import { menuKind } from '../navigation/menu.kind.js';
import { checkLocale } from '../pages/page.operations.js';
import type { TranslatedString, TranslateStrings } from './language.schemas.js';

/** Those that templates, menus and forms have written out, live or in a draft, and any others that have a translation. */
export async function listStrings(work: Work, paging: Paging): Promise<List<TranslatedString>> {
  const strings = new Map<string, TranslatedString>();
  const entryFor = (source: string): TranslatedString => {
    const entry = strings.get(source) ?? { source, translations: {}, usedBy: [] };
    if (source !== '') strings.set(source, entry);
    return entry;
  };
  const note = (user: string, sources: readonly string[]): void => {
    for (const source of new Set(sources)) entryFor(source).usedBy.push(user);
  };
  const where = { siteId: work.site.id };
  const { layouts, components } = await work.design();
  for (const { name, draft, published = draft } of [...layouts, ...components]) {
    const sources = [...new Set([draft.source, published.source])];
    note(
      name,
      (await Promise.all(sources.map((source) => readSource('translatableTextsOf', source)))).flat(),
    );
  }
  for (const { name, draft, published = draft } of await menuKind.findAll(work))
    note(
      name,
      everyItem([...draft.content.items, ...published.content.items]).flatMap(
        ({ label }) => label?.normalize('NFC') ?? [],
      ),
    );
  for (const form of await work.db.form.findMany({ where })) note(form.name, textsOfForm(definitionOf(form)));
  for (const { source, locale, text } of await work.db.translatedString.findMany({ where }))
    entryFor(source).translations[locale] = text;
  return pageInMemory(
    [...strings.values()],
    paging,
    ({ source }) => source,
    (entry) => entry,
  );
}

/** Strings have no draft: a change is live at once. */
export async function translateStrings(work: Work, { locale, strings }: TranslateStrings): Promise<void> {
  checkLocale(work, locale);
  const siteId = work.site.id;
  const given = new Map(
    Object.entries(strings).map(([source, text]) => [source.normalize('NFC'), text ?? '']),
  );
  for (const [source, text] of given) checkBlanks(source, text);
  const data = [...given].flatMap(([source, text]) => (text === '' ? [] : { siteId, locale, source, text }));
  const replaced = await work.db.$queryRaw<{ source: string; text: string }[]>`
    DELETE FROM strings WHERE site_id = ${siteId}::uuid AND locale = ${locale} AND source = ANY(${[...given.keys()]}::text[])
    RETURNING source, text`;
  await work.db.translatedString.createMany({ data });
  const [size] = await work.db.$queryRaw<{ characters: number | null }[]>`
    SELECT sum(length(source) + length(text))::int AS characters FROM strings WHERE site_id = ${siteId}::uuid AND locale = ${locale}`;
  if ((size?.characters ?? 0) > STRING_LIMITS.charactersPerLocale)
    throw Problem.of(
      'limit-reached',
      `The strings of one locale may have ${STRING_LIMITS.charactersPerLocale.toLocaleString('en')} characters.`,
    );
  await work.audit('strings.translate', siteId, { name: locale, count: given.size, replaced });
  work.announce({ topics: [TOPICS.strings(locale)] });
}

/** A translation may leave a blank out, but visitors would see the braces of one that nothing fills. */
function checkBlanks(source: string, text: string): void {
  const known: string[] = source.match(TEXT_BLANK) ?? [];
  const stranger =
    known.length === 0 ? undefined : text.match(TEXT_BLANK)?.find((blank) => !known.includes(blank));
  if (stranger === undefined) return;
  throw Problem.of('invalid-request', `"${source}" has no blank ${stranger}. It has ${listNames(known)}.`, {
    field: `strings.${source}`,
  });
}

export const stringTables: RecordLoader<Readonly<Record<string, string>>> = {
  async load(locales, { siteId, select }) {
    const rows = await select<{ locale: string; table: Record<string, string> }>(Prisma.sql`
      SELECT locale, json_object_agg(source, text) AS table FROM strings
      WHERE site_id = ${siteId}::uuid AND locale = ANY(${locales}::text[]) GROUP BY locale`);
    return locales.map((locale) => ({
      value: rows.find((row) => row.locale === locale)?.table ?? {},
      topics: [TOPICS.strings(locale)],
    }));
  },
};
