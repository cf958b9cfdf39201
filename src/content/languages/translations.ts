import { findPage } from '../../core/pages/page-store.js';
import { pathKeyOf } from '../../core/site/paths.js';
import type { Work } from '../../core/work/work.js';
import { ancestorPaths } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import type { List } from '../../platform/http/paging.js';
import { checkLocale, copyPage, pageToChange } from '../pages/page.operations.js';
import type { Page, PageSummary } from '../pages/page.schemas.js';
import { readPage, summarisePages } from '../pages/page.views.js';
import { freePathFor } from '../pages/slugs.js';
import { checkOnlyOneIn, setTranslationOf, translationGroupOf } from '../pages/translation-groups.js';
import type { TranslatePage } from './language.schemas.js';

/** The page itself is among them. */
export async function listTranslations(work: Work, id: string): Promise<List<PageSummary>> {
  const group = await translationGroupOf(work, (await findPage(work, id)).id);
  return summarisePages(work, [Prisma.sql`p.deleted_at IS NULL AND p.translation_group = ${group}::uuid`], {
    limit: 1_000,
  });
}

/** The translation is an unpublished copy of the draft, and from then on a page of its own. */
export async function translatePage(work: Work, originalId: string, input: TranslatePage): Promise<Page> {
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
