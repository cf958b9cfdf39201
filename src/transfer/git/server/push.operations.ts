import { randomUUID } from 'node:crypto';
import { fingerprintOf, type ImpactPlan, planImpact } from '../../../changes/impact/impact-plan.js';
import type { PageTrials } from '../../../changes/impact/trial-jobs.js';
import { findNamed } from '../../../core/items/named-items.js';
import type { DataKind } from '../../../core/publishing/data-kind.js';
import { resolveMoves } from '../../../core/publishing/moves.js';
import { prepareRelease, publishRelease } from '../../../core/publishing/release.js';
import { deleteItem } from '../../../core/publishing/single.js';
import { isTemplateStep, type Step } from '../../../core/publishing/steps.js';
import { releaseName } from '../../../core/publishing/stored-release.js';
import { type Design, loaded } from '../../../core/templates/design.js';
import { attempt, type Work } from '../../../core/work/work.js';
import { foldCase, listNames } from '../../../engine/index.js';
import { Problem } from '../../../platform/http/problem.js';
import { digestOf, hasSource, itemKey, keyOf, PORTABLE } from './content.js';
import type { Holdings } from './holdings.js';
import { type Change, COPY, type CreatePush, NO_RESULT, type PushResult } from './push.schemas.js';
import { inOrderOfNeed, saveChanges } from './save-changes.js';
import { recordCommit } from './site-items.js';

type Saved = (PushResult['saved'][number] & { readonly sent?: string | undefined })[];
type Moved = PushResult['moved'];

/** A push whose drafts are saved. */
interface Staged extends Pick<PushResult, 'moved' | 'warnings'> {
  readonly steps: readonly Step[];
  /** The keys of the changes that the next push is to offer again. */
  readonly unfinished: ReadonlySet<string>;
}

export interface Rehearsal extends Pick<PushResult, 'moved' | 'warnings'> {
  readonly siteId: string;
  readonly fingerprint: string;
  readonly plan: ImpactPlan;
  readonly refusal: Problem | undefined;
}

/** Saves every draft, and then publishes them as one release, leaves that release waiting, or does no more. */
export async function applyPush(site: Holdings, push: CreatePush): Promise<PushResult> {
  const { work } = site;
  const { mode, changes } = push;
  const renamed = formerNames(await work.design(), changes);
  if (mode !== 'publish' && (renamed.length > 0 || changes.some(({ content }) => content === null))) {
    const detail = 'Deleting and renaming change the live site, so they take the mode "publish".';
    throw Problem.of('invalid-request', detail, { field: 'changes' });
  }
  const { steps, moved, warnings, unfinished } = await stage(site, push);
  const release =
    mode === 'drafts' || steps.length === 0
      ? null
      : await (mode === 'prepare' ? prepare : publish)(work, push, steps);
  const saved = [...renamed, ...(await savedBy(site, push, unfinished))];
  await record(work, push, [...saved, ...(mode === 'publish' ? await stillMatching(site, push) : [])]);
  if (mode === 'publish') await recordCommit(work, push);
  return {
    ...NO_RESULT,
    release,
    moved,
    warnings,
    saved: saved.map(({ type, name, digest }) => ({ type, name, digest })),
  };
}

/** Goes through the whole push and undoes it. The plan holds the templates' drafts themselves, so it outlasts them. */
export async function rehearsePush(site: Holdings, push: CreatePush): Promise<Rehearsal> {
  const { work } = site;
  let planned: Omit<Rehearsal, 'refusal'> | undefined;
  const failure = await attempt(work, false, async () => {
    const { steps, moved, warnings } = await stage(site, push);
    const [fingerprint, plan] = [
      await fingerprintOf(work, steps),
      await planImpact(work, steps.filter(isTemplateStep)),
    ];
    planned = { siteId: work.site.id, fingerprint, moved, warnings, plan: withoutPagesOf(steps, plan) };
    if (steps.length > 0) await publish(work, push, steps);
  });
  const refusal = Problem.from(failure);
  if (failure !== undefined && (planned === undefined || refusal === undefined)) throw failure;
  return { ...(planned as Omit<Rehearsal, 'refusal'>), refusal };
}

/** The revisions that a copy saves are gone when the trials run, and those that it replaces need not fit its design. */
function withoutPagesOf(steps: readonly Step[], plan: ImpactPlan): ImpactPlan {
  const copied = new Set(steps.flatMap(({ type, id }) => (type === 'page' ? id : [])));
  if (copied.size === 0) return plan;
  const batches = plan.batches
    .map((batch) => (JSON.parse(batch) as PageTrials[]).filter(({ id }) => !copied.has(id)))
    .filter((pages) => pages.length > 0);
  return { ...plan, total: batches.flat().length, batches: batches.map((pages) => JSON.stringify(pages)) };
}

async function stage(site: Holdings, push: CreatePush): Promise<Staged> {
  const { work } = site;
  const [steps, moved, warnings, unfinished] = [
    [] as Step[],
    [] as Moved,
    new Set<string>(),
    new Set<string>(),
  ];
  const saved = await saveChanges(site, push, (change, message, isUnfinished) => {
    warnings.add(message);
    if (isUnfinished === true) unfinished.add(itemKey(change));
  });
  for (const [{ type, name, content, move }, own] of saved)
    for (const step of own) {
      const due = type === 'layout' && content !== null ? await dueMoves(work, step.id, move) : [];
      moved.push(...due.map(([from, to]) => ({ layout: name, from, to })));
      steps.push({ ...step, moves: await resolveMoves(work, step.id, Object.fromEntries(due)) });
    }
  return { steps, moved, warnings: [...warnings], unfinished };
}

/** A folder goes on naming a move after it has been made, for the next server that it is pushed to. */
async function dueMoves(
  work: Work,
  id: string,
  move: Record<string, string> = {},
): Promise<[string, string][]> {
  const { live, drafts } = await work.design();
  const draft = loaded(drafts.layouts, id);
  const dropped = live.layouts
    .get(id)
    ?.placeholders.filter((one) => draft.placeholderById(one.id) === undefined);
  return Object.entries(move).filter(([from]) => dropped?.some(({ key }) => key === foldCase(from)));
}

function nameOf({ name, changes, commit, folder }: CreatePush): string {
  const origin =
    folder === COPY ? 'Copy' : commit === undefined ? 'Push' : `Push from commit ${commit.slice(0, 7)}`;
  return name ?? releaseName(`${origin}: ${listNames(changes, 3)}`);
}

/** A release that already waits with the same revisions is not made again. */
async function prepare(work: Work, push: CreatePush, steps: readonly Step[]): Promise<PushResult['release']> {
  const waiting = await work.db.release.findMany({
    where: {
      siteId: work.site.id,
      status: { in: ['draft', 'scheduled'] },
      items: { some: { itemId: steps[0]?.id ?? '' } },
    },
    include: { items: true },
  });
  const same = waiting.find(({ items }) => {
    const held = new Set(items.map(({ toRevisionId }) => toRevisionId));
    return steps.every(({ revisionId }) => held.has(revisionId));
  });
  if (same !== undefined) return { id: same.id, name: same.name };
  const [name, { allowUnplaced, overtake }] = [nameOf(push), push];
  const id = await prepareRelease(work, name, steps, { allowUnplaced, overtake });
  await work.audit('release.create', id, { name });
  return { id, name };
}

async function publish(work: Work, push: CreatePush, steps: readonly Step[]): Promise<PushResult['release']> {
  const [name, { allowUnplaced, overtake }] = [nameOf(push), push];
  const id = await publishRelease(work, { name, steps, allowUnplaced, overtake });

  // A release leaves a draft behind, or an item that can be unpublished.
  for (const { type, id: itemId } of steps.filter(
    (step) => step.revisionId === null && PORTABLE.has(step.type),
  )) {
    const kind = work.kind(type) as DataKind<object>;
    await kind.save(work, [], { overtake }, name, await kind.findAll(work, { id: itemId }));
  }
  const { drafts } = await work.design();
  const gone = new Map(
    steps.flatMap((step) => {
      const item = step.revisionId === null ? drafts.item(step.id) : undefined;
      return item === undefined ? [] : [[item.id, item] as const];
    }),
  );
  const needs = new Map(Array.from(gone, ([itemId, item]) => [itemId, drafts.needsOf(item.needs)]));
  for (const itemId of inOrderOfNeed(needs).reverse()) {
    const { type } = loaded(gone, itemId);
    await deleteItem(work, type, await findNamed(work, type, itemId), push);
  }
  return { id, name };
}

async function savedBy(
  site: Holdings,
  { changes, mode }: CreatePush,
  unfinished: ReadonlySet<string>,
): Promise<Saved> {
  const [holdings, saved] = [await site.find(changes), [] as Saved];
  for (const change of changes) {
    const { type, name, content } = change;
    const { live, draft = live } = holdings.get(itemKey(change)) ?? {};
    const state = mode === 'publish' ? live : draft;
    const digest = state === undefined ? null : (await site.versionOf(type, state)).digest;
    const isSettled = content !== null && !hasSource(type) && !unfinished.has(itemKey(change));
    saved.push({ type, name, digest, sent: isSettled ? digestOf(type, content) : undefined });
  }
  return saved;
}

function formerNames({ drafts }: Design, changes: readonly Change[]): Saved {
  return changes.flatMap(({ type, name, item }) => {
    const former = drafts.item(item?.id ?? '')?.name ?? name;
    return foldCase(former) === foldCase(name) ? [] : { type, name: former, digest: null };
  });
}

async function stillMatching(site: Holdings, { matches }: CreatePush): Promise<Saved> {
  const [holdings, matching] = [await site.find(matches), [] as Saved];
  for (const match of matches) {
    const { name = '', live } = holdings.get(itemKey(match)) ?? {};
    if (live !== undefined && (await site.versionOf(match.type, live)).digest === match.digest)
      matching.push({ ...match, name });
  }
  return matching;
}

async function record(work: Work, { mode, folder, commit, id }: CreatePush, saved: Saved): Promise<void> {
  const isDraft = mode !== 'publish';
  const shared = {
    siteId: work.site.id,
    isDraft,
    pushId: id ?? randomUUID(),
    folder,
    commit,
    pushedBy: work.actor.label,
  };
  const rows = saved.map((item) => ({ ...shared, ...item, key: keyOf(item) }));
  await work.db.$executeRaw`
    DELETE FROM pushed_items WHERE site_id = ${work.site.id}::uuid AND (is_draft OR ${!isDraft})
      AND (type, key) IN (SELECT * FROM jsonb_to_recordset(${JSON.stringify(rows)}::jsonb) AS saved(type text, key text))`;
  // Of two rows for a name that one item left and another took, the later holds.
  await work.db.pushedItem.createMany({ data: rows.reverse(), skipDuplicates: true });
}
