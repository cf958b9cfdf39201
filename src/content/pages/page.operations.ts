import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { canonical } from '../../core/blocks/pair-up.js';
import { dropSupersededSaves } from '../../core/items/autosaves.js';
import { checkChoicesUsed, checkCurrent, nameForCopy, type Provenance } from '../../core/items/items.js';
import type { Head } from '../../core/items/kind.js';
import { masterIdOf } from '../../core/items/named-items.js';
import {
  fieldsOf,
  findPage,
  insertPageRevisions,
  type PageFields,
  type PageItem,
  setPageDraft,
} from '../../core/pages/page-store.js';
import { publishItem } from '../../core/publishing/single.js';
import type { Work } from '../../core/work/work.js';
import { listNames } from '../../engine/index.js';
import { Problem } from '../../platform/http/problem.js';
import { BlockReader } from './page-blocks.js';
import { changeContents } from './page-contents.js';
import {
  changeCode,
  changeDetails,
  changeFields,
  checkBlocksAgainstCode,
  designersChange,
  NO_CODE,
} from './page-fields.js';
import { claimPath, pageAt, parsePath } from './page-paths.js';
import type { CopyPage, CreatePage, Page, UpdatePage } from './page.schemas.js';
import { readPage } from './page.views.js';
import { freePathFor } from './slugs.js';
import { checkOnlyOneIn, setTranslationOf } from './translation-groups.js';

type Warnings = NonNullable<Page['warnings']>;

export async function createPage(work: Work, input: CreatePage): Promise<Page> {
  checkChoicesUsed(input, ['allowUnplaced']);
  const id = randomUUID();
  const path = input.path ?? (await freePathFor(work, input.under ?? '/', input.title));
  const { fields, warnings } = await applyChanges(work, id, blankPage(work), { ...input, path });
  await work.db.page.createMany({ data: { id, siteId: work.site.id, version: 0 } });
  await savePageDraft(work, id, fields);
  await work.audit('page.create', id, { name: fields.path });
  return finishSave(work, id, input, warnings);
}

/** Saves a draft that has what the input says and nothing else, unless the draft is just that. */
export async function replaceDraft(work: Work, id: string, input: UpdatePage, note: string): Promise<void> {
  const { fields } = await applyChanges(work, id, blankPage(work), input);
  if (canonical(fields) === canonical(fieldsOf((await findPage(work, id)).draft))) return;
  await savePageDraft(work, id, fields, { note });
  await work.audit('page.update', id, { name: fields.path });
}

function blankPage(work: Work): PageFields {
  return {
    path: '',
    title: '',
    description: '',
    locale: work.site.defaultLocale,
    layoutId: '',
    details: {},
    fields: {},
    contents: [],
    ...NO_CODE,
  };
}

export async function updatePage(work: Work, id: string, input: UpdatePage): Promise<Page> {
  checkChoicesUsed(input, ['allowUnplaced', 'overtake', 'liveOnly']);
  const page = await pageToChange(work, id);
  return finishSave(work, page.id, input, await editDraft(work, page, input));
}

/** The copy is an unpublished draft. Unplaced content is copied with the rest. */
export async function duplicatePage(work: Work, originalId: string, input: CopyPage): Promise<Page> {
  const { draft } = await pageToChange(work, originalId);
  const isTaken = async (path: string): Promise<boolean> =>
    (await pageAt(work, parsePath(path).key)) !== undefined;
  const path = input.path ?? (await nameForCopy(draft.path === '/' ? '/home' : draft.path, isTaken));
  const copy = await readPage(work, await copyPage(work, draft, { path, title: input.title ?? draft.title }));
  await work.audit('page.duplicate', copy.id, { name: copy.path, from: draft.path });
  return copy;
}

/** Returns the new page's id. */
export async function copyPage(
  work: Work,
  original: PageFields,
  changes: Partial<PageFields> & Pick<PageFields, 'path'>,
): Promise<string> {
  if (designersChange(NO_CODE, original) !== undefined)
    work.requireRole('designer', 'Copying a page that has code-behind, or options other than a theme,');
  const id = randomUUID();
  const fields = { ...original, ...changes, path: await claimPath(work, changes.path, id) };
  await work.db.page.createMany({ data: { id, siteId: work.site.id, version: 0 } });
  await savePageDraft(work, id, fields, { note: `Copied from "${original.path}"` });
  return id;
}

/** Finds the page, and refuses a call that was made against an older version of it. */
export async function pageToChange(work: Work, id: string): Promise<PageItem> {
  return checkCurrent(work, work.kind('page'), await findPage(work, id));
}

/** Saves a new draft if the input changes anything. */
export async function editDraft(work: Work, page: PageItem, input: UpdatePage): Promise<Warnings> {
  const { id, draft } = page;
  const current = fieldsOf(draft);
  const { fields, warnings } = await applyChanges(work, id, current, input);
  if (!isDeepStrictEqual(fields, current)) {
    await savePageDraft(work, id, fields);
    await dropSupersededSaves(work, 'page', page, { before: current, after: fields });
    await work.audit('page.update', id, { name: fields.path });
  }
  return warnings;
}

export async function savePageDraft(
  work: Work,
  pageId: string,
  fields: PageFields,
  provenance: Provenance = {},
): Promise<void> {
  const [revisionId = ''] = await insertPageRevisions(work, [{ ...fieldsOf(fields), ...provenance, pageId }]);
  await setPageDraft(work, pageId, revisionId, fields.path);
}

async function finishSave(work: Work, id: string, input: UpdatePage, warnings: Warnings): Promise<Page> {
  const { publish, allowUnplaced, overtake, liveOnly, translationOf, locale } = input;
  if (translationOf !== undefined) await setTranslationOf(work, id, translationOf);
  if (typeof translationOf === 'string' || (locale !== undefined && work.site.locales.length > 1))
    await checkOnlyOneIn(work, id, (await findPage(work, id)).draft.locale);
  if (publish === true)
    await publishItem(work, 'page', withName(await findPage(work, id)), {
      allowUnplaced,
      overtake,
      liveOnly,
    });
  const page = await readPage(work, id);
  return warnings.length > 0 ? { ...page, warnings } : page;
}

async function applyChanges(
  work: Work,
  id: string,
  current: PageFields,
  input: UpdatePage,
): Promise<{ fields: PageFields; warnings: Warnings }> {
  const design = await work.design();
  const { title = current.title, description = current.description, locale = current.locale, layout } = input;
  const path = input.path === undefined ? current.path : await claimPath(work, input.path, id);
  const layoutId =
    layout === undefined ? current.layoutId : masterIdOf(design, layout, `page "${path}"`, 'layout');
  checkLocale(work, locale);
  const code = changeCode(work, current, input);
  const reader = new BlockReader(work, { path, ...code, contents: current.contents }, input.allowUnfinished);
  const contents = await changeContents(work, current, layoutId, input, reader);
  const details = changeDetails(work, current.details, input);
  const values = changeFields(design, layoutId, current.fields, input, reader.warnings);
  const fields = { path, title, description, locale, layoutId, ...code, details, fields: values, contents };
  if (code.codeBehind !== current.codeBehind) checkBlocksAgainstCode(work, fields);
  return { fields, warnings: reader.warnings };
}

export function checkLocale({ site }: Work, locale: string): void {
  if (site.locales.includes(locale)) return;
  const detail = `The site has the locales ${listNames(site.locales)}. Add "${locale}" to it first.`;
  throw Problem.of('unknown-locale', detail, { field: 'locale' });
}

/** A page goes by its draft's path. */
export function withName(page: PageItem): Head {
  return { ...page, name: page.draft.path };
}
