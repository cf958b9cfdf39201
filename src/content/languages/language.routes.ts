import { findPage } from '../../core/pages/page-store.js';
import { pathKeyOf } from '../../core/site/paths.js';
import { route } from '../../core/work/routes.js';
import type { Work } from '../../core/work/work.js';
import { ancestorPaths } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import { SaveChoices } from '../../platform/http/fields.js';
import type { List } from '../../platform/http/paging.js';
import { checkLocale, copyPage, pageToChange } from '../pages/page.operations.js';
import { Page, PageList, type PageSummary } from '../pages/page.schemas.js';
import { readPage, summarisePages } from '../pages/page.views.js';
import { freePathFor } from '../pages/slugs.js';
import { checkOnlyOneIn, setTranslationOf, translationGroupOf } from '../pages/translation-groups.js';
import { StringList, StringQuery, TranslatePage, TranslateStrings } from './language.schemas.js';
import { listStrings, translateStrings } from './strings.js';

export const LANGUAGE_ROUTES = [
  route({
    id: 'listTranslations',
    at: 'GET pages/:id/translations',
    summary: 'List a page and its translations',
    role: 'viewer',
    answer: PageList,
    problems: ['not-found'],
    run: (work, { reference }) => listTranslations(work, reference),
  }),
  route({
    id: 'translatePage',
    at: 'POST pages/:id/translations',
    summary: "Start a translation from a copy of a page's draft",
    role: 'editor',
    status: 201,
    answer: Page,
    ifMatch: 'optional',
    problems: ['unknown-locale', 'locale-taken', 'invalid-path', 'reserved-path', 'path-taken'],
    body: TranslatePage,
    run: (work, { reference, body }) => translatePage(work, reference, body),
  }),
  route({
    id: 'listStrings',
    at: 'GET strings',
    summary: 'List the translatable texts of templates and menus',
    role: 'viewer',
    answer: StringList,
    query: StringQuery,
    run: (work, { query }) => listStrings(work, query),
  }),
  route({
    id: 'translateStrings',
    at: 'POST strings',
    summary: 'Translate some of those texts into one locale',
    description: 'Visitors see the changes at once, as one release, unless you ask for drafts.',
    role: 'editor',
    problems: ['unknown-locale', 'limit-reached', 'held-by-release'],
    query: SaveChoices,
    body: TranslateStrings,
    run: (work, { query, body }) => translateStrings(work, body, query),
  }),
];

/** The page itself is among them. */
async function listTranslations(work: Work, id: string): Promise<List<PageSummary>> {
  const group = await translationGroupOf(work, (await findPage(work, id)).id);
  return summarisePages(work, [Prisma.sql`p.deleted_at IS NULL AND p.translation_group = ${group}::uuid`], {
    limit: 1_000,
  });
}

/** The translation is an unpublished copy of the draft, and from then on a page of its own. */
async function translatePage(work: Work, originalId: string, input: TranslatePage): Promise<Page> {
  const { id: sourceId, draft } = await pageToChange(work, originalId);
  const { locale, title = draft.title } = input;
  checkLocale(work, locale);
  const path = input.path ?? (await pathInLocale(work, draft.path, locale, title));
  // Those two would speak of the original.
  const details = { ...draft.details, canonical: undefined, menuTitle: undefined };
  const id = await copyPage(work, draft, { path, title, locale, details });
  await setTranslationOf(work, id, sourceId);
  await checkOnlyOneIn(work, id, locale);
  await work.audit('page.translate', id, { name: path, from: draft.path, locale });
  return readPage(work, id);
}

/** Below the translation of the nearest ancestor that has one, or else below "/de", which is where the home page goes. */
async function pathInLocale(work: Work, path: string, locale: string, title: string): Promise<string> {
  if (path === '/') return freePathFor(work, '/', locale);
  const [parent] = await work.db.$queryRaw<{ path: string }[]>`
    SELECT r.path FROM pages ancestor JOIN pages p USING (translation_group) JOIN page_revisions r ON r.id = p.draft_revision_id
    WHERE ancestor.site_id = ${work.site.id}::uuid AND ancestor.draft_path_key = ANY(${ancestorPaths(pathKeyOf(path))}::text[])
      AND p.deleted_at IS NULL AND r.locale = ${locale}
    ORDER BY length(ancestor.draft_path_key) DESC LIMIT 1`;
  return freePathFor(work, parent?.path ?? `/${locale.toLowerCase()}`, title);
}
