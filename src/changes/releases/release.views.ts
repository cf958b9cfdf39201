import { type ItemType, isDataType } from '../../core/items/kind.js';
import {
  findRelease,
  isOpen,
  optionsOf,
  RELEASE_DETAILS,
  type StoredRelease,
} from '../../core/publishing/stored-release.js';
import type { Work } from '../../core/work/work.js';
import type { Prisma } from '../../platform/database/database.js';
import { type List, type Paging, toList } from '../../platform/http/paging.js';
import { isOvertaken, itemStates } from './item-states.js';
import type { Release, ReleaseItem, ReleaseQuery, ReleaseSummary } from './release.schemas.js';

const ITEMS_SHOWN = 100;

export async function readRelease(work: Work, id: string): Promise<Release> {
  const release = await findRelease(work, id);
  const { items } = await listReleaseItems(work, id, { limit: ITEMS_SHOWN });
  return { ...summarise(release, await countItems(work, [release])), items };
}

/** Newest first. */
export async function listReleases(work: Work, query: ReleaseQuery): Promise<List<ReleaseSummary>> {
  const { cursor, item, type, limit } = query;
  const releases = await work.db.release.findMany({
    where: {
      siteId: work.site.id,
      number: cursor === undefined ? undefined : { lt: BigInt(cursor) },
      items: (item ?? type) === undefined ? undefined : { some: { itemId: item, type } },
      ...statusCondition(query.status),
    },
    include: RELEASE_DETAILS,
    orderBy: { number: 'desc' },
    take: limit + 1,
  });
  const counts = await countItems(work, releases);
  return toList(releases, query, 'number', (release) => summarise(release, counts));
}

export async function listReleaseItems(work: Work, id: string, paging: Paging): Promise<List<ReleaseItem>> {
  const release = await findRelease(work, id);
  const states = await itemStates(work, release.id, paging.cursor, paging.limit + 1);
  return toList(states, paging, 'key', (state) => ({
    type: state.type,
    id: state.id,
    name: state.name,
    action: state.toId === null ? 'unpublish' : 'publish',
    revision: state.toNumber,
    previousRevision: state.fromNumber,
    overtaken: isOpen(release) && isOvertaken(state),
  }));
}

function statusCondition(status: ReleaseQuery['status']): Prisma.ReleaseWhereInput {
  const standing = { rolledBackBy: { is: null }, undoneWithId: null };
  if (status === 'rolled-back') return { NOT: standing };
  return status === 'published' ? { status, ...standing } : { status };
}

type Counts = (releaseId: string) => Pick<ReleaseSummary, 'itemCount' | 'otherChanges'>;

async function countItems(work: Work, releases: readonly StoredRelease[]): Promise<Counts> {
  const where = { releaseId: { in: releases.map(({ id }) => id) } };
  const groups = await work.db.releaseItem.groupBy({
    by: ['releaseId', 'type'],
    where,
    _count: true,
    orderBy: { type: 'asc' },
  });
  return (id) => {
    const own = groups.flatMap(({ releaseId, type: kind, _count: count }) =>
      releaseId === id ? { kind, count } : [],
    );
    return {
      itemCount: own.reduce((total, { count }) => total + count, 0),
      otherChanges: own.filter(({ kind }) => isDataType(kind as ItemType)),
    };
  };
}

function summarise(release: StoredRelease, counts: Counts): ReleaseSummary {
  const { id, name, status, version, createdBy } = release;
  const rolledBackBy = release.rolledBackBy?.id ?? release.undoneWithId;
  return {
    id,
    name,
    status: rolledBackBy === null ? status : 'rolled-back',
    version,
    ...counts(id),
    at: release.scheduledAt?.toISOString() ?? null,
    releasedAt: release.releasedAt?.toISOString() ?? null,
    createdAt: release.createdAt.toISOString(),
    createdBy,
    allowUnplaced: optionsOf(release).allowUnplaced === true,
    rollbackOf: release.rollbackOfId,
    rolledBackBy,
    failure: release.failure as ReleaseSummary['failure'],
  };
}
