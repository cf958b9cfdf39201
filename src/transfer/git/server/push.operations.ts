import { randomUUID } from 'node:crypto';
import { fingerprintOf, type ImpactPlan, planImpact } from '../../../changes/impact/impact-plan.js';
import { findNamed, itemsOf, lookUp } from '../../../core/items/named-items.js';
import { resolveMoves } from '../../../core/publishing/moves.js';
import { publishRelease } from '../../../core/publishing/release.js';
import { deleteItem } from '../../../core/publishing/single.js';
import type { Step } from '../../../core/publishing/steps.js';
import { releaseName } from '../../../core/publishing/stored-release.js';
import { type Design, loaded } from '../../../core/templates/design.js';
import { attempt } from '../../../core/work/attempt.js';
import type { Work } from '../../../core/work/work.js';
import { foldCase, listNames } from '../../../engine/index.js';
import { Problem } from '../../../platform/http/problem.js';
import { inOrderOfNeed } from './change-order.js';
import type { Change, CreatePush, PushResult } from './push.schemas.js';
import { recordCommit } from './pushed-commits.js';
import { versionOf } from './revision-content.js';
import { saveChanges } from './save-changes.js';

type Saved = PushResult['saved'];
type Moved = PushResult['moved'];

export interface Rehearsal {
  readonly siteId: string;
  readonly fingerprint: string;
  readonly plan: ImpactPlan;
  readonly moved: Moved;
  readonly refusal: Problem | undefined;
}

/** Saves every draft and publishes them as one release. */
export async function publishPush(work: Work, push: CreatePush): Promise<PushResult> {
  const before = await work.design();
  await saveChanges(work, push.changes);
  const { steps, moved } = await stepsOf(work, push.changes);
  const release = await publish(work, push, steps);
  const saved = [...formerNames(before, push.changes), ...(await savedBy(work, push.changes))];
  await record(work, push, [...saved, ...(await stillMatching(work, push))]);
  await recordCommit(work, push);
  return { release, saved, moved, run: null, refusal: null };
}

export async function pushDrafts(work: Work, push: CreatePush): Promise<PushResult> {
  const { drafts } = await work.design();
  const index = push.changes.findIndex(
    ({ name, item, content }) => content === null || (item && (drafts.item(item.id)?.name ?? name) !== name),
  );
  if (index >= 0) {
    const detail = 'Deleting and renaming change the live site, so they take the mode "publish".';
    throw Problem.of('invalid-request', detail, { field: `changes.${index}` });
  }
  await saveChanges(work, push.changes);
  const saved = await savedBy(work, push.changes);
  await record(work, push, saved);
  return { release: null, saved, moved: [], run: null, refusal: null };
}

/** Goes through the whole push and undoes it. The plan holds the drafts themselves, so it outlasts them. */
export async function rehearsePush(work: Work, push: CreatePush): Promise<Rehearsal> {
  let planned: Omit<Rehearsal, 'refusal'> | undefined;
  const failure = await attempt(work, false, async () => {
    await saveChanges(work, push.changes);
    const { steps, moved } = await stepsOf(work, push.changes);
    const fingerprint = await fingerprintOf(work, steps);
    planned = { siteId: work.site.id, fingerprint, moved, plan: await planImpact(work, steps) };
    await publish(work, push, steps);
  });
  const refusal = Problem.from(failure);
  if (failure !== undefined && (planned === undefined || refusal === undefined)) throw failure;
  return { ...(planned as Omit<Rehearsal, 'refusal'>), refusal };
}

async function stepsOf(work: Work, changes: readonly Change[]): Promise<{ steps: Step[]; moved: Moved }> {
  const steps: Step[] = [];
  const moved: Moved = [];
  for (const change of changes) {
    const { type, name, item, content } = change;
    const { id, draft } = await findNamed(work, type, item?.id ?? name);
    const due = type === 'layout' && content !== null ? await dueMoves(work, id, change.move) : [];
    moved.push(...due.map(([from, to]) => ({ layout: name, from, to })));
    const moves = await resolveMoves(work, id, Object.fromEntries(due));
    steps.push({ type, id, revisionId: content === null ? null : draft.id, moves });
  }
  return { steps, moved };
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

async function publish(work: Work, push: CreatePush, steps: readonly Step[]): Promise<PushResult['release']> {
  if (steps.length === 0) return null;
  const names = listNames(
    push.changes.map((change) => change.name),
    3,
  );
  const origin = push.commit === undefined ? '' : ` from commit ${push.commit.slice(0, 7)}`;
  const name = push.name ?? releaseName(`Push${origin}: ${names}`);
  const id = await publishRelease(work, {
    name,
    steps,
    allowUnplaced: push.allowUnplaced,
    overtake: push.overtake,
  });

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

async function savedBy(work: Work, changes: readonly Change[]): Promise<Saved> {
  const saved: Saved = [];
  for (const { type, name, content } of changes) {
    const version = content && (await versionOf(work, (await findNamed(work, type, name)).draft));
    saved.push({ type, name, digest: version?.digest ?? null });
  }
  return saved;
}

function formerNames({ drafts }: Design, changes: readonly Change[]): Saved {
  return changes.flatMap(({ type, name, item }) => {
    const former = item === undefined ? name : drafts.nameOf(item.id);
    return foldCase(former) === foldCase(name) ? [] : { type, name: former, digest: null };
  });
}

async function stillMatching(work: Work, { matches }: CreatePush): Promise<Saved> {
  const matching: Saved = [];
  for (const { type, name, digest } of matches) {
    const item = lookUp(await itemsOf(work, type), name);
    if (item?.published !== undefined && (await versionOf(work, item.published)).digest === digest)
      matching.push({ type, name: item.name, digest });
  }
  return matching;
}

async function record(work: Work, { mode, folder, commit, id }: CreatePush, saved: Saved): Promise<void> {
  const isDraft = mode === 'drafts';
  const shared = {
    siteId: work.site.id,
    isDraft,
    pushId: id ?? randomUUID(),
    folder,
    commit,
    pushedBy: work.actor.label,
  };
  const rows = saved.map((item) => ({ ...shared, ...item, key: foldCase(item.name) }));
  await work.db.$executeRaw`
    DELETE FROM pushed_items WHERE site_id = ${work.site.id}::uuid AND (is_draft OR ${!isDraft})
      AND (type, key) IN (SELECT * FROM jsonb_to_recordset(${JSON.stringify(rows)}::jsonb) AS saved(type text, key text))`;
  // Of two rows for a name that one item left and another took, the later holds.
  await work.db.pushedItem.createMany({ data: rows.reverse(), skipDuplicates: true });
}
