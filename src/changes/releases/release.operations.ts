import { editDraft } from '../../content/pages/page.operations.js';
import type { ItemType } from '../../core/items/kind.js';
import { findPage } from '../../core/pages/page-store.js';
import { resolveMoves } from '../../core/publishing/moves.js';
import { prepareRelease, storeItems } from '../../core/publishing/release.js';
import type { Step } from '../../core/publishing/steps.js';
import {
  checkOpen,
  findRelease,
  optionsOf,
  releaseName,
  type ReleaseOptions,
  stepsOf,
  type StoredRelease,
} from '../../core/publishing/stored-release.js';
import type { Work } from '../../core/work/work.js';
import { listNames } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import { Problem } from '../../platform/http/problem.js';
import { checkVersion } from '../../platform/http/versions.js';
import { goLive, rehearse } from './go-live.js';
import { checkMayPublish, checkMayRelease } from './release-roles.js';
import type {
  CreateRelease,
  ItemInput,
  Release,
  ReleaseChoices,
  RollbackChoices,
  UpdateRelease,
} from './release.schemas.js';
import { readRelease } from './release.views.js';
import { rollBack } from './rollback.js';
import { noteSchedule } from './scheduler.js';

/** A time just gone is taken for "now". One long gone is a slip, and must not publish anything. */
const CLOCK_TOLERANCE_MS = 60_000;

type NamedStep = Step & { readonly name: string };

export async function createRelease(work: Work, input: CreateRelease): Promise<Release> {
  const { at, allowUnplaced, overtake, breakLinks } = input;
  const steps = await pinItems(work, input.items);
  const itemNames = steps.map((step) => step.name);
  const name = input.name ?? releaseName(`Release of ${listNames(itemNames, 3)}`);
  const options: ReleaseOptions = { allowUnplaced, overtake, breakLinks, moves: movesOf(steps) };
  const id = await prepareRelease(work, name, steps, options, scheduleOf(at ?? null));
  if (at !== undefined) {
    await rehearse(work, id);
    await noteSchedule(work);
  }
  if (at === undefined && input.publish === true) await goLive(work, await findRelease(work, id));
  else await work.audit(at === undefined ? 'release.create' : 'release.schedule', id, { name, at });
  return readRelease(work, id);
}

/** New items are pinned at their present drafts. A failed release becomes a draft, unless it is given a new time. */
export async function updateRelease(work: Work, id: string, input: UpdateRelease): Promise<Release> {
  const release = await releaseToChange(work, id);
  checkOpen(release);
  const options = { ...optionsOf(release) };
  options.allowUnplaced = input.allowUnplaced ?? options.allowUnplaced;
  options.breakLinks = input.breakLinks ?? options.breakLinks;
  options.overtake = input.overtake ?? options.overtake;
  if (input.items !== undefined) {
    const steps = await pinItems(work, input.items);
    options.moves = movesOf(steps);
    await work.db.releaseItem.deleteMany({ where: { releaseId: id } });
    await storeItems(work, id, steps);
  }
  const keepsSchedule = input.at === undefined && release.status === 'scheduled';
  const { name = release.name, at = null } = input;
  await work.db.release.updateMany({
    where: { id },
    data: {
      name,
      options,
      failure: Prisma.DbNull,
      version: { increment: 1 },
      ...(keepsSchedule ? {} : scheduleOf(at)),
    },
  });
  if (keepsSchedule || at !== null) {
    await checkMayPublish(work, await stepsOf(work, release));
    await rehearse(work, id);
    await noteSchedule(work);
  }
  await work.audit(at === null ? 'release.update' : 'release.schedule', id, { name, at });
  return readRelease(work, id);
}

export async function publishPrepared(work: Work, id: string, choices: ReleaseChoices): Promise<Release> {
  const release = await releaseToChange(work, id);
  checkOpen(release);
  await checkMayPublish(work, await stepsOf(work, release));
  await goLive(work, release, choices);
  return readRelease(work, id);
}

export async function cancelRelease(work: Work, id: string): Promise<void> {
  const release = await releaseToChange(work, id);
  checkOpen(release);
  await work.db.release.updateMany({
    where: { id },
    data: { status: 'cancelled', version: { increment: 1 } },
  });
  await work.audit('release.cancel', id, { name: release.name });
}

/** Returns the release that undoes it. */
export async function rollBackRelease(work: Work, id: string, choices: RollbackChoices): Promise<Release> {
  await rollBack(work, await releaseToChange(work, id), choices);
  const undone = await work.db.release.update({
    where: { id },
    data: { version: { increment: 1 } },
    include: { rolledBackBy: true },
  });
  return readRelease(work, undone.rolledBackBy?.id ?? '');
}

/** Finds the release, and refuses an old version of it or an actor who may not publish all it holds. */
async function releaseToChange(work: Work, id: string): Promise<StoredRelease> {
  const release = await findRelease(work, id);
  const kinds = await work.db.releaseItem.groupBy({ by: 'type', where: { releaseId: release.id } });
  checkMayRelease(work, kinds as { type: ItemType }[]);
  if (optionsOf(release).rename !== undefined) work.requireRole('designer', 'A release that renames');
  await checkVersion(work.call, release, { current: () => readRelease(work, id) });
  return release;
}

function scheduleOf(at: string | null): { status: 'draft' | 'scheduled'; scheduledAt: Date | null } {
  if (at === null) return { status: 'draft', scheduledAt: null };
  if (Date.parse(at) >= Date.now() - CLOCK_TOLERANCE_MS)
    return { status: 'scheduled', scheduledAt: new Date(at) };
  throw Problem.of('invalid-request', `${at} has passed. Give a later time, or publish now.`, {
    field: 'at',
  });
}

function movesOf(steps: readonly Step[]): ReleaseOptions['moves'] {
  return Object.fromEntries(
    steps.flatMap(({ id, moves }) => (moves === undefined ? [] : [[id, Object.entries(moves)]])),
  );
}

async function pinItems(work: Work, items: readonly ItemInput[]): Promise<NamedStep[]> {
  checkMayRelease(work, items);
  const steps = new Map<string, NamedStep>();
  for (const [index, item] of items.entries()) {
    try {
      const step = await pinItem(work, item);
      if (steps.has(step.id))
        throw Problem.of('invalid-request', `The ${step.type} "${step.name}" is listed twice.`);
      steps.set(step.id, step);
    } catch (error) {
      throw Problem.from(error)?.with({ field: `items.${index}` }) ?? error;
    }
  }
  return [...steps.values()];
}

async function pinItem(
  work: Work,
  { type, id: reference, action, version, move }: ItemInput,
): Promise<NamedStep> {
  if (move !== undefined && ((type !== 'layout' && type !== 'page') || action === 'unpublish')) {
    throw Problem.of('invalid-move', '"move" applies to a layout or a page that is being published.');
  }
  const kind = work.kind(type);
  let item = await kind.find(work, reference);
  const { name } = item;
  if (version !== undefined && version !== item.version) {
    const detail = `The ${kind.noun} "${name}" is at version ${item.version}, not ${version}. Look at it again first.`;
    throw Problem.of('version-conflict', detail, {
      item: { type, id: item.id, name, version: item.version },
    });
  }
  if (type === 'page' && move !== undefined) {
    await editDraft(work, await findPage(work, reference), { move });
    item = await kind.find(work, reference);
  }
  const moves = type === 'layout' ? await resolveMoves(work, item.id, move) : undefined;
  return { type, id: item.id, name, revisionId: action === 'publish' ? item.draft.id : null, moves };
}
