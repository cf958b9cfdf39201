import { randomUUID } from 'node:crypto';
import { inBatches } from '../../platform/database/database.js';
import { isDataType } from '../items/kind.js';
import { checkUnused, CURRENT_STATES } from '../references/dependants.js';
import { siteData } from '../site/site.js';
import { TOPICS } from '../site/topics.js';
import type { Work } from '../work/work.js';
import { publishData } from './data.js';
import { type HoldChoices, settleHolds } from './holds.js';
import { checkLinksKept } from './inbound-links.js';
import { passOnLineages } from './lineages.js';
import { carryContent } from './moves.js';
import { handOverOldAddresses } from './old-addresses.js';
import { topicsOfCode, topicsOfLayouts, topicsOfSteps } from './page-topics.js';
import { publishPages } from './pages.js';
import { trySamplePages } from './sample-pages.js';
import { indexAfterLayouts } from './search-index.js';
import { isChange, isTemplateStep, type Step, type TakenStep } from './steps.js';
import type { ReleaseOptions, StoredRelease } from './stored-release.js';
import {
  checkNoValuesHidden,
  type Stranded,
  strandedByLayouts,
  strandedRoutes,
  strandingProblem,
} from './stranding.js';
import { publishTemplates } from './templates.js';

export interface ReleaseRequest extends HoldChoices {
  readonly name: string;
  readonly steps: readonly Step[];
  /** True accepts all stranded content; a function, the stored pages' content that it is true of. */
  readonly allowUnplaced?:
    boolean | ((content: Pick<Stranded, 'pageId' | 'layoutId'>) => boolean) | undefined;
  /** Of a release that was prepared earlier, or that other rows already refer to. */
  readonly id?: string;
  /** The steps only move what is live, and the caller has made the same change to open releases. */
  readonly isCarried?: boolean;
  /** Refuses to take a page off the site while something live links to it. */
  readonly keepsLinks?: boolean;
  readonly rollbackOfId?: string;
  readonly options?: ReleaseOptions;
}

/**
 * The only way anything goes live or stops being live. It moves the pointers, then checks the site that
 * results; a refusal undoes the transaction, so visitors get all of a release or none. Returns its id.
 */
export async function publishRelease(work: Work, request: ReleaseRequest): Promise<string> {
  const { id: releaseId = randomUUID() } = request;
  if (request.isCarried !== true) await settleHolds(work, request.steps, request);
  const dataSteps = request.steps.filter(({ type }) => isDataType(type));
  const data = await publishData(work, dataSteps);
  const composed =
    dataSteps.length < request.steps.length ? await publishComposed(work, releaseId, request) : [];
  await record(work, releaseId, request, [...composed, ...data.taken]);
  work.announce({ releaseId, topics: [] });
  // A rollback leaves drafts as they are, so no draft can stand in its way.
  await data.settle(request.rollbackOfId === undefined ? CURRENT_STATES : ['live', 'scheduled']);
  return releaseId;
}

/** The layouts, components, assets and pages of a release. */
async function publishComposed(work: Work, releaseId: string, request: ReleaseRequest): Promise<TakenStep[]> {
  const isRename = request.options?.rename !== undefined;
  const before = (await work.design()).live;
  const templates = await publishTemplates(work, request.steps.filter(isTemplateStep));
  await passOnLineages(work, templates, before);
  const goingLive = new Map(
    request.steps.flatMap(({ type, id, revisionId }) => (type === 'page' ? [[id, revisionId]] : [])),
  );
  if (request.isCarried !== true && request.rollbackOfId === undefined)
    for (const { id, revisionId } of (await work.kind('page').stepsAlong?.(work, request.steps)) ?? [])
      goingLive.set(id, revisionId);
  for (const step of templates) await applyMove(work, releaseId, step, goingLive);
  const pages = await publishPages(work, goingLive, before, isRename || request.rollbackOfId !== undefined);

  for (const { type, id, revisionId } of templates)
    if (revisionId === null)
      await checkUnused(work, { type, id, name: before.nameOf(id) }, 'live', 'unpublished', before);
  const { allowUnplaced = false } = request;
  if (allowUnplaced !== true) {
    const accepts = allowUnplaced || ((): boolean => false);
    const refused = [...(await strandedByLayouts(work, before)), ...pages.stranded].filter(
      (one) => !accepts(one),
    );
    const routes = await strandedRoutes(work, before);
    if (refused.length + routes.length > 0) throw await strandingProblem(work, refused, routes, before);
    if (!isRename) await checkNoValuesHidden(work, before, accepts);
  }
  const [{ live }, site] = [await work.design(), siteData(work.site)];
  const [changed, changedPages] = [templates.filter(isChange), pages.taken.filter(isChange)];
  if (changed.length > 0) {
    const affectedIds = [...live.withDependants(changed.map(({ id }) => id)).keys()];
    await trySamplePages(work, affectedIds, { site, library: before }, { site, library: live });
  }
  const goneIds = changedPages.flatMap(({ id, revisionId }) => (revisionId === null ? id : []));
  await handOverOldAddresses(work, goneIds);
  if (request.keepsLinks === true && goneIds.length > 0) await checkLinksKept(work, goneIds);
  if (!isRename) await indexAfterLayouts(work, before);

  work.announce({
    topics: [
      ...changed.map(({ type, id }) => TOPICS.item(type, id)),
      ...changedPages.map(({ id }) => TOPICS.item('page', id)),
      ...pages.pathKeys.map(TOPICS.address),
      ...(await topicsOfSteps(work, changedPages)),
      ...topicsOfLayouts(before, live),
      ...topicsOfCode(before, live),
    ],
  });
  return [...templates, ...pages.taken];
}

async function applyMove(
  work: Work,
  releaseId: string,
  { type, id, revisionId, moves = {} }: Step,
  goingLive: Map<string, string | null>,
): Promise<void> {
  if (type !== 'layout' || revisionId === null || Object.keys(moves).length === 0) return;
  const name = (await work.design()).live.nameOf(id);
  const note = `Content moved when the layout "${name}" was published`;
  await carryContent(
    work,
    { layoutId: id, moves: new Map(Object.entries(moves)), note, releaseId },
    goingLive,
  );
}

async function record(
  work: Work,
  id: string,
  request: ReleaseRequest,
  steps: readonly TakenStep[],
): Promise<void> {
  const { name, rollbackOfId, allowUnplaced } = request;
  const options: ReleaseOptions = { ...request.options, allowUnplaced: allowUnplaced === true };
  await work.db.$executeRaw`
    INSERT INTO releases (id, site_id, name, status, options, rollback_of_id, created_by, released_at)
    VALUES (${id}::uuid, ${work.site.id}::uuid, ${name}, 'published', ${JSON.stringify(options)}::jsonb,
      ${rollbackOfId ?? null}::uuid, ${work.actor.label}, clock_timestamp())
    ON CONFLICT (id) DO UPDATE
      SET status = 'published', failure = NULL, options = excluded.options,
        released_at = excluded.released_at, version = releases.version + 1`;
  await storeItems(work, id, steps);
  await work.audit(rollbackOfId === undefined ? 'release.publish' : 'release.rollback', id, {
    name,
    itemCount: steps.length,
    ...(rollbackOfId === undefined ? {} : { rollbackOf: rollbackOfId }),
  });
}

/** Stores a release that waits to be published, and returns its id. */
export async function prepareRelease(
  work: Work,
  name: string,
  steps: readonly Step[],
  options: ReleaseOptions,
  schedule: Partial<Pick<StoredRelease, 'status' | 'scheduledAt'>> = {},
): Promise<string> {
  const id = randomUUID();
  await work.db.release.createMany({
    data: {
      id,
      siteId: work.site.id,
      name,
      options,
      createdBy: work.actor.label,
      status: 'draft',
      ...schedule,
    },
  });
  await storeItems(work, id, steps);
  return id;
}

export async function storeItems(work: Work, releaseId: string, steps: readonly Step[]): Promise<void> {
  for (const batch of inBatches(steps, 2_000)) {
    await work.db.$executeRaw`
      INSERT INTO release_items (release_id, type, item_id, from_revision_id, to_revision_id)
      SELECT ${releaseId}::uuid, * FROM jsonb_to_recordset(${JSON.stringify(batch)}::jsonb)
        AS step(type text, id uuid, "fromRevisionId" uuid, "revisionId" uuid)
      ON CONFLICT (release_id, item_id) DO UPDATE
        SET from_revision_id = excluded.from_revision_id, to_revision_id = excluded.to_revision_id`;
  }
}
