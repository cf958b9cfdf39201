import { acrossKinds } from '../../core/items/kind.js';
import { optionsOf, type StoredRelease } from '../../core/publishing/stored-release.js';
import type { Work } from '../../core/work/work.js';
import { listNames } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import { Problem } from '../../platform/http/problem.js';
import type { ItemState } from './item-states.js';

const MOST_LISTED = 100;

interface LaterRelease {
  readonly id: string;
  readonly name: string;
  readonly releasedAt: Date;
  readonly createdBy: string;
}

/** One release's change to one item. Two revisions have the same state if a rename is all that tells them apart. */
interface Change {
  readonly itemId: string;
  readonly releaseId: string;
  readonly fromState: string;
  readonly toState: string;
}

/** The changes that have gone live since a release, and still stand. A change and its undoing cancel out. */
export class LaterChanges {
  /** By item, oldest first. */
  readonly #standing = new Map<string, Change[]>();

  private constructor(
    /** Oldest first, renames included. */
    readonly releases: readonly StoredRelease[],
    changes: readonly Change[],
  ) {
    for (const change of changes) {
      const earlier = this.#standing.get(change.itemId) ?? [];
      const undone = earlier.findIndex(({ fromState }) => fromState === change.toState);
      if (undone >= 0) earlier.length = undone;
      else if (change.fromState !== change.toState) earlier.push(change);
      this.#standing.set(change.itemId, earlier);
    }
  }

  static async since(work: Work, { id, releasedAt }: StoredRelease): Promise<LaterChanges> {
    const releases = await work.db.release.findMany({
      where: { siteId: work.site.id, releasedAt: { gte: releasedAt ?? undefined }, id: { not: id } },
      include: { rolledBackBy: { select: { id: true } } },
      orderBy: [{ releasedAt: 'asc' }, { number: 'asc' }],
    });
    const ids = releases.flatMap((release) => (optionsOf(release).rename === undefined ? release.id : []));
    const changes = await work.db.$queryRaw<Change[]>`
      SELECT * FROM (${acrossKinds(({ items, revisions, owner }) => {
        // A page whose content a layout's release has moved keeps its origin, yet has changed.
        const stateOf = (column: string): Prisma.Sql => Prisma.sql`coalesce((
          SELECT r.origin || ' ' || coalesce(to_jsonb(r) ->> 'copied_for_id', '') FROM ${revisions} r
          WHERE r.id = ri.${Prisma.raw(column)} AND r.${owner} = i.id), '')`;
        return Prisma.sql`
          SELECT i.id AS "itemId", later.id AS "releaseId", later.place::int,
            ${stateOf('from_revision_id')} AS "fromState", ${stateOf('to_revision_id')} AS "toState"
          FROM unnest(${ids}::uuid[]) WITH ORDINALITY AS later(id, place)
          JOIN release_items ri ON ri.release_id = later.id JOIN ${items} i ON i.id = ri.item_id`;
      })}) changes ORDER BY place`;
    return new LaterChanges(releases, changes);
  }

  hasChanged(itemId: string): boolean {
    return this.#of(itemId).length > 0;
  }

  /** For those of the items that have changed, the change before which each was as the release left it. */
  firstChanges(itemIds: readonly string[]): Change[] {
    return [...new Set(itemIds)].flatMap((id) => this.#of(id).slice(0, 1));
  }

  /** The releases that have nothing left standing once these items go back, oldest first. */
  releasesUndoneBy(items: readonly ItemState[]): string[] {
    const undoing = new Set(items.map(({ id }) => id));
    const kept = [...this.#standing].flatMap(([itemId, changes]) => (undoing.has(itemId) ? [] : changes));
    const keptIds = new Set(kept.map(({ releaseId }) => releaseId));
    return this.releasesOf(items).flatMap(({ id }) => (keptIds.has(id) ? [] : id));
  }

  /** Lists all that stands in the way. `cause` is the refusal that the release's own items met, if they are unchanged. */
  refusal(items: readonly ItemState[], cause?: Problem, releases = this.releasesOf(items)): Problem {
    const summary = ({ id, name, releasedAt, createdBy }: StoredRelease): LaterRelease => ({
      id,
      name,
      releasedAt: releasedAt ?? new Date(),
      createdBy,
    });
    const conflicts = items.slice(0, MOST_LISTED).map((item) => {
      const { type, id, name, trashed } = item;
      const latest = this.releasesOf([item]).at(-1) ?? releases.at(-1);
      return { type, id, name, trashed, release: latest === undefined ? null : summary(latest) };
    });
    const members = {
      conflicts,
      conflictCount: items.length,
      laterReleases: releases.toReversed().slice(0, MOST_LISTED).map(summary),
      laterReleaseCount: releases.length,
    };
    const [itemNames, releaseNames] = [items, releases.toReversed()].map((all) => listNames(all, 3));
    const advice =
      `Later changes to ${itemNames} stand in the way: ${releaseNames}. ` +
      'Roll those back first, newest first, or send "withLater": true to undo them too.';
    return (cause ?? Problem.of('later-change', 'This cannot be rolled back alone.')).with(members, advice);
  }

  #of(itemId: string): readonly Change[] {
    return this.#standing.get(itemId) ?? [];
  }

  /** Those whose changes to the items stand, oldest first. */
  releasesOf(items: readonly ItemState[]): StoredRelease[] {
    const ids = new Set(items.flatMap(({ id }) => this.#of(id).map(({ releaseId }) => releaseId)));
    return this.releases.filter(({ id }) => ids.has(id));
  }
}
