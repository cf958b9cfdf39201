import { Prisma } from '../../platform/database/database.js';
import type { DeleteQuery, LinkChoice, PublishChoices } from '../../platform/http/fields.js';
import { Problem } from '../../platform/http/problem.js';
import { type Head, type ItemType, type Named, tablesOf } from '../items/kind.js';
import { checkUnused } from '../references/dependants.js';
import type { ComposedType } from '../templates/design.js';
import type { Work } from '../work/work.js';
import { leaveSchedule, separateFix } from './holds.js';
import { resolveMoves } from './moves.js';
import { publishRelease } from './release.js';
import { releaseName } from './stored-release.js';
/** Publishing, unpublishing and deleting one item, each as a release of one. */

export async function publishItem(
  work: Work,
  type: ItemType,
  { id, name, draft, published }: Head,
  { move, allowUnplaced, overtake, liveOnly }: PublishChoices = {},
): Promise<void> {
  if (overtake === true && liveOnly === true)
    throw Problem.of('invalid-request', 'Send "overtake" or "liveOnly", not both.', { field: 'liveOnly' });
  const moves = type === 'layout' ? await resolveMoves(work, id, move) : undefined;
  if (draft.id === published?.id && moves === undefined) return;
  const revisionId = liveOnly === true ? await separateFix(work, type, id, draft.id) : draft.id;
  await publishRelease(work, {
    name: releaseName(`${revisionId === draft.id ? 'Publish' : 'Fix'} the ${work.kind(type).noun} "${name}"`),
    steps: [{ type, id, revisionId, moves }],
    allowUnplaced,
    overtake,
  });
}

export async function unpublishItem(
  work: Work,
  type: ItemType,
  { id, name, published }: Head,
  { breakLinks }: LinkChoice = {},
): Promise<void> {
  if (published === undefined) return;
  await publishRelease(work, {
    name: releaseName(`Unpublish the ${type} "${name}"`),
    steps: [{ type, id, revisionId: null }],
    keepsLinks: breakLinks !== true,
  });
}

/** Keeps the item and its history, and frees its name or path. */
export async function deleteItem(
  work: Work,
  type: ComposedType,
  subject: Head,
  { overtake, breakLinks }: DeleteQuery & LinkChoice,
): Promise<void> {
  const { id, name } = subject;
  if (type !== 'page') await checkUnused(work, { type, id, name }, 'any', 'deleted');
  await leaveSchedule(work, { type, id, name }, overtake === true);
  await unpublishItem(work, type, subject, { breakLinks });
  await moveToTrash(work, type, subject);
}

/** With no checks. It waits there under `name`. */
export async function moveToTrash(work: Work, type: ComposedType, { id, name }: Named): Promise<void> {
  const freed = type === 'page' ? Prisma.sql`draft_path_key = NULL` : Prisma.sql`key = NULL, name = ${name}`;
  await work.db.$executeRaw`
    UPDATE ${tablesOf(type).items} SET ${freed}, deleted_at = now(), updated_at = now(), version = version + 1
    WHERE id = ${id}::uuid`;
  work.forgetDesign();
  await work.audit(`${type}.delete`, id, { name });
}
