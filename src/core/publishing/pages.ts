import { isDeepStrictEqual } from 'node:util';
import {
  checkValue,
  Fault,
  type PropertyDefinition,
  type PropertyValues,
  renderPage,
} from '../../engine/index.js';
import { inBatches } from '../../platform/database/database.js';
import { Problem, problemOf } from '../../platform/http/problem.js';
import { paced } from '../../platform/threads/turns.js';
import { loadPageOutlines, loadPageRevisions } from '../items/revision-store.js';
import type { PageOutline, PageRevision } from '../items/revisions.js';
import { definePage, newlyUnplaced, unplacedContent } from '../pages/page-definition.js';
import { declaredFields } from '../pages/page-details.js';
import { loadReferences, type Reference } from '../references/references.js';
import { pathKeyOf } from '../site/paths.js';
import { siteData } from '../site/site.js';
import { compilePageAhead } from '../templates/compile-ahead.js';
import { loaded } from '../templates/design.js';
import type { Library } from '../templates/library.js';
import { checkNewPageNames } from '../templates/named-code.js';
import type { Work } from '../work/work.js';
import { redirectOldAddresses, redirectsTo } from './old-addresses.js';
import { indexPages } from './search-index.js';
import { isChange, type TakenStep } from './steps.js';
import type { Stranded } from './stranding.js';
import { checkLive } from './templates.js';

const BATCH = 200;

interface PagesPublished {
  readonly taken: TakenStep[];
  /** Every address whose answer changed. */
  readonly pathKeys: string[];
  readonly stranded: Stranded[];
}

/**
 * Moves the published pointers of pages, trying each against the live layouts, which must have moved already.
 * `before` is what was live when the release began. `keepsValues` says that their fields' values have been live before.
 */
export async function publishPages(
  work: Work,
  goingLive: ReadonlyMap<string, string | null>,
  before: Library,
  keepsValues: boolean,
): Promise<PagesPublished> {
  const result: PagesPublished = { taken: [], pathKeys: [], stranded: [] };
  // All old addresses are freed first, so that the pages of one release can swap theirs.
  for (const ids of inBatches([...goingLive.keys()], 10 * BATCH))
    await withdraw(work, ids, goingLive, result);

  const arriving = result.taken.filter((step) => step.revisionId !== null && isChange(step));
  for (const steps of inBatches(arriving, BATCH)) {
    const ids = steps.flatMap(({ revisionId, fromRevisionId }) =>
      [revisionId ?? [], fromRevisionId ?? []].flat(),
    );
    const outlines = await loadPageOutlines(work.db, ids);
    const { live } = await work.design();
    const editedIds = new Set<string>();
    const rewordedIds = [];
    const pages = [];
    for (const { revisionId, fromRevisionId } of steps) {
      const [page, previous] = [loaded(outlines, revisionId ?? ''), outlines.get(fromRevisionId ?? '')];
      aboutPage(page, () => {
        checkNewPageNames(work, page, previous);
      });
      for (const { placeholderId } of newlyUnplaced(page, live, previous, before)) {
        result.stranded.push({
          pageId: page.pageId,
          path: page.path,
          layoutId: page.layoutId,
          placeholderId,
        });
      }
      // A copy that only has its blocks in other placeholders needs nothing that the live page does not.
      if (page.origin !== previous?.origin) editedIds.add(page.id);
      const hasHidden =
        unplacedContent(page, live).length + (previous ? unplacedContent(previous, before).length : 0) > 0;
      if (editedIds.has(page.id) || hasHidden) rewordedIds.push(page.id);
      pages.push(page);
    }
    const references = await loadReferences(work.db, [...editedIds]);
    for (const someIds of inBatches(rewordedIds, 20)) {
      const revisions = [...(await loadPageRevisions(work.db, someIds)).values()];
      for await (const page of paced(revisions.filter(({ id }) => editedIds.has(id))))
        await tryPage(work, page, loaded(references, page.id));
      await indexPages(work, revisions);
    }
    if (!keepsValues) await checkFieldValues(work, steps);
    await redirectOldAddresses(
      work,
      pages,
      new Set(steps.flatMap(({ id, fromRevisionId }) => (fromRevisionId === null ? [] : id))),
    );
    result.pathKeys.push(...(await arrive(work, pages)));
  }
  const changedIds = result.taken.filter(isChange).map(({ id }) => id);
  return { ...result, pathKeys: result.pathKeys.concat(await redirectsTo(work, 'pageId', changedIds)) };
}

async function withdraw(
  work: Work,
  ids: readonly string[],
  goingLive: ReadonlyMap<string, string | null>,
  result: PagesPublished,
): Promise<void> {
  const pages = await work.db.$queryRaw<{ id: string; liveId: string | null; pathKey: string | null }[]>`
    SELECT id, published_revision_id AS "liveId", live_path_key AS "pathKey" FROM pages WHERE id = ANY(${ids}::uuid[])`;
  const changing = [];
  for (const { id, liveId, pathKey } of pages) {
    const revisionId = goingLive.get(id) ?? null;
    result.taken.push({ type: 'page', id, revisionId, fromRevisionId: liveId });
    if (revisionId === liveId) continue;
    changing.push(id);
    if (pathKey !== null) result.pathKeys.push(pathKey);
  }
  await work.db.$executeRaw`
    UPDATE pages SET published_revision_id = NULL, live_path_key = NULL, version = version + 1, updated_at = now()
    WHERE id = ANY(${changing}::uuid[])`;
}

async function tryPage(work: Work, page: PageRevision, references: readonly Reference[]): Promise<void> {
  const design = await work.design();
  await compilePageAhead(design.live, page);
  const needs = design.drafts.needsOf({ parentId: page.layoutId, references });
  checkLive(design, `The page "${page.path}"`, needs);
  aboutPage(page, () =>
    renderPage(definePage(page, design.live), { site: siteData(work.site), library: design.live }),
  );
}

/** Names the page in any refusal, since a release can hold many. */
function aboutPage(page: PageOutline, check: () => unknown): void {
  try {
    check();
  } catch (error) {
    throw Problem.from(error)?.with({ page: { id: page.pageId, path: page.path } }) ?? error;
  }
}

/** Returns the path keys taken. */
async function arrive(work: Work, pages: readonly PageOutline[]): Promise<string[]> {
  const keys = pages.map(({ path }) => pathKeyOf(path));
  const holder = await work.db.page.findFirst({ where: { siteId: work.site.id, livePathKey: { in: keys } } });
  const clash = pages.find(
    (_, index) => keys[index] === holder?.livePathKey || keys.indexOf(keys[index] ?? '') < index,
  );
  if (clash !== undefined) {
    const detail = `Another page is live at "${clash.path}". Move or unpublish it first, or in the same release.`;
    throw Problem.of('path-taken', detail, { pageId: holder?.id });
  }
  await work.db.$executeRaw`
    UPDATE pages SET published_revision_id = arriving.revision_id, live_path_key = arriving.key,
      last_live_path = r.path, first_published_at = coalesce(first_published_at, now())
    FROM unnest(${pages.map(({ pageId }) => pageId)}::uuid[], ${pages.map(({ id }) => id)}::uuid[], ${keys}::text[])
      AS arriving(id, revision_id, key) JOIN page_revisions r ON r.id = arriving.revision_id
    WHERE pages.id = arriving.id`;
  return keys;
}

interface Arrival {
  readonly id: string;
  readonly path: string;
  readonly layoutId: string;
  readonly fields: PropertyValues;
  /** Those of the revision that it replaces, if that has the same layout. */
  readonly earlier: PropertyValues | null;
}

/** Refuses a page that goes live with a field that is missing or unsuitable. One that was live so already can still be fixed and moved. */
async function checkFieldValues(work: Work, steps: readonly TakenStep[]): Promise<void> {
  const { live } = await work.design();
  if ([...live.layouts.values()].every(({ revision }) => revision.fields.length === 0)) return;
  const [fromIds, toIds] = [steps.map((step) => step.fromRevisionId), steps.map((step) => step.revisionId)];
  const arrivals = await work.db.$queryRaw<Arrival[]>`
    SELECT r.page_id AS id, r.path, r.layout_id AS "layoutId", r.fields, old.fields AS earlier
    FROM unnest(${fromIds}::uuid[], ${toIds}::uuid[]) AS step(from_id, to_id) JOIN page_revisions r ON r.id = to_id
    LEFT JOIN page_revisions old ON old.id = from_id AND old.layout_id = r.layout_id`;
  for (const { id, path, layoutId, fields, earlier } of arrivals) {
    for (const declared of declaredFields(live, layoutId)) {
      const { name } = declared;
      const valueIn = (values: PropertyValues): unknown =>
        Object.hasOwn(values, name) ? values[name] : undefined;
      if (earlier !== null && isDeepStrictEqual(valueIn(earlier), valueIn(fields))) continue;
      const problem = problemOf(() => {
        checkField(declared, valueIn(fields), `The page "${path}"`);
      });
      if (problem !== undefined) throw problem.with({ field: `fields.${name}`, page: { id, path } });
    }
  }
}

function checkField(declared: PropertyDefinition, value: unknown, owner: string): void {
  const { name, label = name, required, default: usual } = declared;
  if (value !== undefined) checkValue(declared, value, owner);
  else if (required === true && usual === undefined)
    throw new Fault('missing-property', `${owner} needs a value for its field "${label}".`);
}
