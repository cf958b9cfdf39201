import { randomUUID } from 'node:crypto';
import type { z } from 'zod';
import { type ItemState, PublishChoices, type SaveChoices, type Status } from '../../platform/http/fields.js';
import { Problem } from '../../platform/http/problem.js';
import { checkVersion, type Versioned } from '../../platform/http/versions.js';
import type { ComposedType, Item, NamedType } from '../templates/design.js';
import type { Work } from '../work/work.js';
import { type Kind, tablesOf } from './kind.js';
import type { Revision } from './revisions.js';
/** What layouts, components, assets and pages have in common as things that are edited. */

export type RevisionStamp = Omit<Revision, 'description' | 'codeBehind'>;

/** Why a revision exists, when it is not a plain edit. */
export interface Provenance {
  readonly note?: string;
  /** Given for a copy that the server derives, which stands for the same edit as its original. */
  readonly origin?: number;
}

export async function stampRevision(
  work: Work,
  type: ComposedType,
  itemId: string,
  { note = '', origin }: Provenance,
): Promise<RevisionStamp> {
  const { revisions, owner } = tablesOf(type);
  const [next] = await work.db.$queryRaw<{ number: number }[]>`
    SELECT coalesce(max(number), 0) + 1 AS number FROM ${revisions} WHERE ${owner} = ${itemId}::uuid`;
  const number = next?.number ?? 1;
  const [createdBy, createdAt] = [work.actor.label, new Date().toISOString()];
  return { id: randomUUID(), number, origin: origin ?? number, note, createdBy, createdAt };
}

export async function setDraft(work: Work, type: NamedType, id: string, revisionId: string): Promise<void> {
  await work.db.$executeRaw`
    UPDATE ${tablesOf(type).items} SET draft_revision_id = ${revisionId}::uuid, updated_at = now(),
      version = version + (draft_revision_id IS NOT NULL)::int
    WHERE id = ${id}::uuid`;
  work.forgetDesign();
}

type Numbered = Pick<Revision, 'number' | 'createdBy'>;

export function statusOf({
  draft,
  published,
}: Pick<Item<Numbered>, 'draft' | 'published'>): z.infer<typeof Status> {
  if (published === undefined) return 'draft';
  return published.number === draft.number ? 'published' : 'changed';
}

export function stateOf(item: Item<Numbered>): Omit<z.infer<typeof ItemState>, 'scheduled'> {
  return {
    id: item.id,
    status: statusOf(item),
    version: item.version,
    revision: item.draft.number,
    publishedRevision: item.published?.number ?? null,
    createdAt: item.createdAt.toISOString(),
    updatedAt: item.updatedAt.toISOString(),
    updatedBy: item.draft.createdBy,
  };
}

/** Refuses a call that was made against an older version of the item, with what the caller needs for a merge. */
export async function checkCurrent<Found extends Item<Numbered>>(
  work: Work,
  kind: Kind,
  item: Found,
  choices?: SaveChoices,
): Promise<Found> {
  await checkVersion(work.call, stateOf(item), {
    current: () => kind.read(work, item.id, choices) as Promise<Versioned>,
    async base(number) {
      // What is live on save is read as it is live, and the number is the draft's.
      if (kind.isLiveOnSave === true) return undefined;
      const { revisions, owner } = tablesOf(kind.type);
      const [row] = await work.db.$queryRaw<{ id: string }[]>`
        SELECT id FROM ${revisions} WHERE ${owner} = ${item.id}::uuid AND number = ${number}`;
      return row && kind.show(work, row.id);
    },
  });
  return item;
}

/** The first of "about-copy", "about-copy-2", … that is free. */
export async function nameForCopy(
  original: string,
  isTaken: (name: string) => boolean | Promise<boolean>,
): Promise<string> {
  for (let attempt = 1; ; attempt++) {
    const name = `${original}-copy${attempt === 1 ? '' : `-${attempt}`}`;
    if (!(await isTaken(name))) return name;
  }
}

/** Refuses fields that only a publish reads, on a save that does not publish: ignoring them would mislead. */
export function checkChoicesUsed(
  input: PublishChoices & { publish?: boolean | undefined },
  fields = PublishChoices.keyof().options,
): void {
  const field = fields.find((name) => input[name] !== undefined);
  if (field === undefined || input.publish === true) return;
  throw Problem.of('invalid-request', `"${field}" applies to a publish. Send it with "publish": true.`, {
    field,
  });
}
