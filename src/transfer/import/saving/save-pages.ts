import { randomUUID } from 'node:crypto';
import { holdersOfPaths } from '../../../content/pages/page-paths.js';
import { lookUp } from '../../../core/items/named-items.js';
import type { Placeholder } from '../../../core/items/revisions.js';
import { insertPageRevisions, type NewPageRevision } from '../../../core/pages/page-store.js';
import type { Step } from '../../../core/publishing/steps.js';
import { pathKeyOf } from '../../../core/site/paths.js';
import type { Work } from '../../../core/work/work.js';
import { foldCase } from '../../../engine/index.js';
import { inBatches } from '../../../platform/database/database.js';
import type { PlannedPage, SitePlan } from '../conversion/plan.js';
import { type Job, list } from '../job.js';
import {
  decide,
  type EarlierItems,
  hashOf,
  type Imported,
  isDue,
  rememberItems,
  rememberPrivacy,
} from './earlier-items.js';

const BATCH = 50;

export interface SavedPages {
  readonly steps: Step[];
  readonly ids: Map<PlannedPage, string>;
}

interface Target {
  readonly layoutId: string;
  /** Those of its draft, and then those that it was imported with, whose ids outlast a rename. */
  readonly placeholders: readonly Placeholder[];
}

interface Pending {
  readonly page: PlannedPage;
  readonly revision: NewPageRevision;
  readonly hash: string;
  readonly goesLive: boolean;
}

/** Saves the pages as drafts, many to a statement. They were sanitised and rendered when they were converted. */
export async function savePages(
  job: Job,
  work: Work,
  plan: SitePlan,
  earlier: EarlierItems,
): Promise<SavedPages> {
  const { report, options } = job;
  const saved: SavedPages = { steps: [], ids: new Map() };
  const pathKeys = plan.pages.map(({ path }) => pathKeyOf(path));
  const [targets, holders] = [await targetsOf(work, plan, earlier), await holdersOfPaths(work, pathKeys)];
  const pending: Pending[] = [];
  for (const page of plan.pages) {
    const { key, file, path, layout, heldBack, reason } = page;
    const target = targets.get(layout);
    const boundTo = [target?.layoutId, ...page.contents.map(([name]) => placeholderIdOf(target, name))];
    const [hash, before] = [hashOf(page, boundTo), earlier.get('page', key)];
    let outcome = decide(job, file, hash !== before?.hash, before);
    let pageId = outcome === 'created' ? randomUUID() : (before?.itemId ?? '');
    const holder = holders.get(pathKeyOf(path));
    const holderId = holder?.draftId ?? holder?.liveId;
    const isWritten = outcome === 'created' || outcome === 'updated';
    if (outcome === 'created' && typeof holder?.draftId === 'string' && options.overwrite === true)
      [outcome, pageId] = ['updated', holder.draftId];
    const revision = isWritten ? revisionOf(work, page, pageId, target) : undefined;
    const isBlocked = isWritten && holder !== undefined && holderId !== pageId;
    if (isBlocked)
      report.error(
        'path-taken',
        { file },
        `The site has another page at ${path}, so this one is left out. Move that page, or import with overwrite.`,
      );
    else if (typeof revision === 'string') report.error('unknown-placeholder', { file }, revision);
    if (isBlocked || typeof revision === 'string') {
      list(job, { type: 'page', id: null, name: path, file, outcome: 'skipped' });
      continue;
    }

    // A page that a person has moved may have left its imported address to another.
    const goesLive =
      heldBack === undefined &&
      isDue(job, outcome, before) &&
      (outcome !== 'kept' || (holderId ?? pageId) === pageId);
    if (revision !== undefined) pending.push({ page, revision, hash, goesLive });
    else if (goesLive && before !== undefined && before.liveId !== before.revisionId)
      saved.steps.push({ type: 'page', id: pageId, revisionId: before.revisionId });
    if (heldBack === 'private' && before?.isPublishedAnyway === false && before.liveId !== null)
      saved.steps.push({ type: 'page', id: pageId, revisionId: null });
    if (before?.isDeleted !== true || isWritten) saved.ids.set(page, pageId);
    list(job, { type: 'page', id: pageId, name: path, file, outcome, layout, heldBack, reason });
  }

  let done = 0;
  for (const batch of inBatches(pending, BATCH)) {
    job.progress('saving', (done += batch.length), pending.length);
    for (const [index, item] of (await insert(work, batch)).entries())
      if (batch[index]?.goesLive === true)
        saved.steps.push({ type: 'page', id: item.itemId, revisionId: item.revisionId });
  }
  await rememberPrivacy(
    work,
    'page',
    new Map(plan.pages.map(({ key, heldBack }) => [key, heldBack === 'private'])),
  );
  return saved;
}

function placeholderIdOf(target: Target | undefined, name: string): string | undefined {
  return target?.placeholders.find(({ key }) => key === foldCase(name))?.id;
}

/** A message if the page does not fit its layout as that is now. */
function revisionOf(
  work: Work,
  page: PlannedPage,
  pageId: string,
  target: Target | undefined,
): NewPageRevision | string {
  const { path, title, description, layout, options, fields, file } = page;
  if (target === undefined) return `Its layout "${layout}" was left out, and so is it.`;
  const contents = [];
  for (const [name, blocks] of page.contents) {
    const placeholderId = placeholderIdOf(target, name);
    if (placeholderId === undefined)
      return `The layout "${layout}" was changed on the site and has no placeholder "${name}", so the page is left out. Add that, or import with overwrite.`;
    contents.push({ placeholderId, blocks });
  }
  const locale = work.site.locales.includes(page.locale) ? page.locale : work.site.defaultLocale;
  const { theme, ...others } = options;
  const known = theme === undefined || Object.hasOwn(work.site.themes, theme) ? options : others;
  const note = `Imported from ${file}`;
  return {
    pageId,
    path,
    title,
    description,
    locale,
    layoutId: target.layoutId,
    options: known,
    fields,
    contents,
    note,
    details: {},
    codeBehind: null,
  };
}

async function insert(work: Work, batch: readonly Pending[]): Promise<Imported[]> {
  const ids = batch.map(({ revision }) => revision.pageId);
  await work.db.page.createMany({
    data: ids.map((id) => ({ id, siteId: work.site.id })),
    skipDuplicates: true,
  });
  const revisionIds = await insertPageRevisions(
    work,
    batch.map(({ revision }) => revision),
  );
  await work.db.$executeRaw`
    UPDATE pages SET draft_revision_id = revision_id, draft_path_key = key, updated_at = now(),
      version = version + (draft_revision_id IS NOT NULL)::int
    FROM unnest(${ids}::uuid[], ${revisionIds}::uuid[], ${batch.map(({ page }) => pathKeyOf(page.path))}::text[]) AS given(id, revision_id, key)
    WHERE pages.id = given.id`;
  const items = batch.map(({ page, revision, hash }, index): Imported => ({
    type: 'page',
    key: page.key,
    itemId: revision.pageId,
    revisionId: revisionIds[index] ?? '',
    hash,
  }));
  await rememberItems(work, items);
  return items;
}

async function targetsOf(work: Work, plan: SitePlan, earlier: EarlierItems): Promise<Map<string, Target>> {
  const { layouts } = await work.design();
  const targets = new Map<string, Target>();
  for (const { name, key } of plan.layouts) {
    const [item, before] = [lookUp(layouts, name), earlier.get('layout', key)];
    const imported = await work.store.layouts.load(
      work.db,
      before !== undefined && before.itemId === item?.id ? [before.revisionId] : [],
    );
    const placeholders = [item?.draft, ...imported.values()].flatMap(
      (revision) => revision?.placeholders ?? [],
    );
    if (item !== undefined) targets.set(name, { layoutId: item.id, placeholders });
  }
  return targets;
}
