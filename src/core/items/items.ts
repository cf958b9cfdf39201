import { randomUUID } from 'node:crypto';
import type { z } from 'zod';
import type { Db, Prisma } from '../../platform/database/database.js';
import { type ItemState, PublishChoices, type SaveChoices, type Status } from '../../platform/http/fields.js';
import { Problem } from '../../platform/http/problem.js';
import { checkVersion, type Versioned } from '../../platform/http/versions.js';
import type { ComposedType, Item, NamedType } from '../templates/design.js';
import type { Work } from '../work/work.js';
import { isDataType, type Kind } from './kind.js';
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
  const [newest] = await listRevisionIds(work, type, itemId, { take: 1 });
  const number = (newest?.number ?? 0) + 1;
  const [createdBy, createdAt] = [work.actor.label, new Date().toISOString()];
  return { id: randomUUID(), number, origin: origin ?? number, note, createdBy, createdAt };
}

/** Newest first. */
export function listRevisionIds(
  { db }: Work,
  type: ComposedType,
  itemId: string,
  { number, take }: { number?: number; take?: number } = {},
): Promise<{ id: string; number: number }[]> {
  // The four tables of revisions agree in these columns.
  const table = db[`${type}Revision`] as unknown as Db['pageRevision'];
  const where = { [`${type}Id`]: itemId, number };
  return table.findMany({ where, select: { id: true, number: true }, orderBy: { number: 'desc' }, take });
}

/** The tables of layouts, components and assets have the same columns. */
export function rowsOf({ db }: Work, type: NamedType): Db['component'] {
  return db[type] as unknown as Db['component'];
}

/** Changes the row of a layout, component or asset, which gives it a new version. */
export async function updateNamed(
  work: Work,
  type: NamedType,
  id: string,
  columns: Prisma.ComponentUncheckedUpdateManyInput,
): Promise<void> {
  await rowsOf(work, type).updateMany({ where: { id }, data: { ...columns, version: { increment: 1 } } });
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
      if (isDataType(kind.type)) return undefined;
      const [row] = await listRevisionIds(work, kind.type, item.id, { number });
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
