import { liveItems } from '../../core/items/data-store.js';
import { statusOf } from '../../core/items/items.js';
import { stringKey } from '../../core/renames/carry-translations.js';
import { TOPICS } from '../../core/site/topics.js';
import { readSource } from '../../core/templates/source-jobs.js';
import type { Work } from '../../core/work/work.js';
import { loaderOf } from '../../delivery/memory/record-store.js';
import { STRINGS, textsOfForm } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import type { SaveChoices } from '../../platform/http/fields.js';
import { type List, pageInMemory } from '../../platform/http/paging.js';
import { Problem } from '../../platform/http/problem.js';
import { definitionOf } from '../forms/form-records.js';
import { everyItem, menuKind } from '../navigation/menu.kind.js';
import { checkLocale } from '../pages/page.operations.js';
import type { StringQuery, TranslatedString, TranslateStrings } from './language.schemas.js';
import { checkBlanks, stringKind } from './string.kind.js';

/** Those that templates, menus and forms have written out, live or in a draft, and any others that have a translation. */
export async function listStrings(work: Work, query: StringQuery): Promise<List<TranslatedString>> {
  const strings = new Map<string, TranslatedString>();
  const entryFor = (source: string): TranslatedString => {
    const entry = strings.get(source) ?? { source, translations: {}, items: {}, usedBy: [] };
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
  for (const item of await stringKind.findAll(work)) {
    const { source, locale, text } = stringKind.contentOf(item, query);
    const entry = entryFor(source);
    entry.translations[locale] = text;
    entry.items[locale] = { id: item.id, status: statusOf(item) };
  }
  return pageInMemory(
    [...strings.values()],
    query,
    ({ source }) => source,
    (entry) => entry,
  );
}

/** One release, unless drafts are asked for. */
export async function translateStrings(
  work: Work,
  { locale, strings }: TranslateStrings,
  choices: SaveChoices = {},
): Promise<void> {
  checkLocale(work, locale);
  const given = new Map(
    Object.entries(strings).map(([written, text]) => {
      const content = { locale, source: written.normalize('NFC'), text: text ?? '' };
      checkBlanks(content.source, content.text);
      return [stringKey(content), content];
    }),
  );
  const items = await stringKind.findByKeys(work, [...given.keys()]);
  const edits = Array.from(given, ([key, content]) => ({ item: items.get(key), content }));
  const deleting = edits.flatMap(({ item, content }) => (content.text === '' ? (item ?? []) : []));
  if (choices.draft === true && deleting.length > 0)
    throw Problem.of(
      'invalid-request',
      'A draft cannot take a translation away. Unpublish it in a release instead.',
      { field: 'draft' },
    );
  const saving = edits.filter(({ content }) => content.text !== '');
  await stringKind.save(work, saving, choices, `Translate strings into ${locale}`, deleting);
  const replaced = [...items.values()].flatMap(({ published }) =>
    published ? { source: published.content.source, text: published.content.text } : [],
  );
  await work.audit('strings.translate', work.site.id, {
    name: locale,
    count: given.size,
    replaced,
    draft: choices.draft,
  });
}

export const stringTables = loaderOf(STRINGS, async (locales, { siteId, select }) => {
  const rows = await select<{ locale: string; table: Record<string, string> }>(Prisma.sql`
    SELECT split_part(key, ' ', 1) AS locale, json_object_agg(content ->> 'source', content -> 'text') AS table
    FROM ${liveItems(siteId, 'string')} strings WHERE split_part(key, ' ', 1) = ANY(${locales}::text[]) GROUP BY 1`);
  return locales.map((locale) => ({
    value: rows.find((row) => row.locale === locale)?.table ?? {},
    topics: [TOPICS.strings(locale)],
  }));
});
