import type { Prisma } from '../../platform/database/database.js';
import { isId } from '../../platform/http/fields.js';
import { notFound, Problem } from '../../platform/http/problem.js';
import type { Work } from '../work/work.js';
import type { Step, TakenStep } from './steps.js';

export const LONGEST_RELEASE_NAME = 200;

export const RELEASE_DETAILS = { rolledBackBy: { select: { id: true } } } as const;

export type StoredRelease = Prisma.ReleaseGetPayload<{ include: typeof RELEASE_DETAILS }>;

/** What a release remembers of a rename, so that it can be undone. */
export type RenameRecord = { layoutId: string; placeholderId: string; from: string; to: string };

/** The same of a property or a field. It is empty for a menu or a setting, which no release changes. */
export type CarriedRename =
  { ownerId: string; path: string[]; option?: string | undefined; to: string } | Record<string, never>;

/** The `options` column. */
export type ReleaseOptions = {
  allowUnplaced?: boolean;
  overtake?: boolean;
  breakLinks?: boolean;
  /** By layout id. Pairs, since Postgres would reorder an object's keys, and the order is that of the content. */
  moves?: Record<string, [from: string, to: string][]>;
  rename?: RenameRecord | CarriedRename;
  /** The id of the import that made it. */
  import?: string;
};

/** Cuts a name that the server has made to the length that a request may give. */
export function releaseName(text: string): string {
  return text.slice(0, LONGEST_RELEASE_NAME).toWellFormed();
}

export function optionsOf(release: StoredRelease): ReleaseOptions {
  return release.options as ReleaseOptions;
}

export async function findRelease(work: Work, id: string): Promise<StoredRelease> {
  const where = { id, siteId: work.site.id };
  const release = isId(id) ? await work.db.release.findFirst({ where, include: RELEASE_DETAILS }) : null;
  if (release === null) throw notFound('release with the id', id);
  return release;
}

/** It has neither gone live nor been cancelled. */
export function isOpen({ status }: StoredRelease): boolean {
  return status !== 'published' && status !== 'cancelled';
}

export function checkOpen(release: StoredRelease): void {
  if (isOpen(release)) return;
  const { name, status } = release;
  throw Problem.of('wrong-state', `The release "${name}" is already ${status}.`);
}

export async function stepsOf(work: Work, release: StoredRelease): Promise<TakenStep[]> {
  const items = await work.db.releaseItem.findMany({
    where: { releaseId: release.id },
    orderBy: { itemId: 'asc' },
  });
  return items.map(({ type, itemId: id, toRevisionId: revisionId, fromRevisionId }) => ({
    type: type as Step['type'],
    id,
    revisionId,
    fromRevisionId,
    moves: movesFor(release, id),
  }));
}

export function movesFor(release: StoredRelease, layoutId: string): Step['moves'] {
  const pairs = optionsOf(release).moves?.[layoutId];
  return pairs && Object.fromEntries(pairs);
}
