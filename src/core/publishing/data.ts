/** The part of a release that moves the pointers of data kinds. */
import { isDeepStrictEqual } from 'node:util';
import { inBatches } from '../../platform/database/database.js';
import type { Role } from '../../platform/http/actor.js';
import type { Problem } from '../../platform/http/problem.js';
import { loadDataRevisions, movePointers } from '../items/data-store.js';
import type { Kind, Named } from '../items/kind.js';
import { withArticle } from '../items/named-items.js';
import type { Portable } from '../items/portable.js';
import type { State } from '../references/dependants.js';
import type { Work } from '../work/work.js';
import { isChange, type Step, type TakenStep } from './steps.js';

/** One item's live content before and after a release. A side is absent if it is not live then. */
export interface DataChange<Content> {
  readonly id: string;
  readonly before: Content | undefined;
  readonly after: Content | undefined;
}

/** How a kind goes live. These run for a save, a restore, a prepared release and a rollback alike. */
export interface DataRules<Content> {
  /** The role that taking one off the site needs, if that is more than editing it. */
  readonly deletedBy?: Role;
  /** Otherwise, to unpublish one is to move it to the trash. */
  readonly canBeUnpublished?: boolean;
  /** With this, the kind also goes live from a folder or another server. */
  readonly portable?: Portable<Content>;
  /** Runs first in the release, once the pointers have moved. It announces what visitors will see. */
  apply(work: Work, changes: readonly DataChange<Content>[]): Promise<void> | void;
  /**
   * Runs last, when all of the release is live: for checks against the site that results, and for carrying names.
   * `states` are the versions of other items whose use of one keeps it from going.
   */
  settle?(work: Work, changes: readonly DataChange<Content>[], states: readonly State[]): Promise<void>;
}

type RuledKind = Kind & { readonly entry: DataRules<object>; keyTaken(holder: Named): Problem };

export interface DataPublished {
  readonly taken: readonly TakenStep[];
  settle(states: readonly State[]): Promise<void>;
}

export async function publishData(work: Work, steps: readonly Step[]): Promise<DataPublished> {
  const results: DataPublished[] = [];
  for (const kind of work.kinds) {
    const own = steps.filter(({ type }) => type === kind.type);
    if (own.length > 0) results.push(await publishKind(work, kind as RuledKind, own));
  }
  return {
    taken: results.flatMap(({ taken }) => taken),
    async settle(states) {
      for (const result of results) await result.settle(states);
    },
  };
}

async function publishKind(work: Work, kind: RuledKind, steps: readonly Step[]): Promise<DataPublished> {
  const { entry } = kind;
  const rows = new Map<string, { draftRevisionId: string | null; publishedRevisionId: string | null }>();
  for (const batch of inBatches(steps, 2_000))
    for (const row of await work.db.item.findMany({
      where: { id: { in: batch.map(({ id }) => id) } },
      select: { id: true, draftRevisionId: true, publishedRevisionId: true },
    }))
      rows.set(row.id, row);
  const taken = steps.map((step) => ({
    ...step,
    fromRevisionId: rows.get(step.id)?.publishedRevisionId ?? null,
  }));
  const changed = taken.filter(isChange);
  if (entry.deletedBy !== undefined && changed.some(({ revisionId }) => revisionId === null))
    work.requireRole(entry.deletedBy, `Deleting ${withArticle(kind.noun)}`);

  const draftOf = (id: string): string | null => rows.get(id)?.draftRevisionId ?? null;
  const revisions = await loadDataRevisions<object>(
    work.db,
    changed.flatMap(({ id, revisionId, fromRevisionId }) =>
      [revisionId, fromRevisionId, draftOf(id)].flatMap((one) => one ?? []),
    ),
  );
  const contentOf = (id: string | null): object | undefined => revisions.get(id ?? '')?.content;
  await movePointers(
    work,
    changed.map(({ id, revisionId, fromRevisionId }) => ({
      id,
      liveId: revisionId,
      // A draft with no work of its own follows, or its next publish would undo the release.
      draftId:
        draftOf(id) === fromRevisionId || isDeepStrictEqual(contentOf(draftOf(id)), contentOf(revisionId))
          ? (revisionId ?? undefined)
          : undefined,
      isDeleted: revisionId === null && entry.canBeUnpublished !== true,
    })),
  );
  await checkKeysDiffer(
    work,
    kind,
    changed.flatMap(({ revisionId }) => revisions.get(revisionId ?? '')?.key ?? []),
  );
  const changes = changed.map(({ id, revisionId, fromRevisionId }) => ({
    id,
    before: contentOf(fromRevisionId),
    after: contentOf(revisionId),
  }));
  if (changes.length > 0) await entry.apply(work, changes);
  return {
    taken,
    settle: async (states) => (changes.length > 0 ? entry.settle?.(work, changes, states) : undefined),
  };
}

/** Checked afterwards, so that the items of one release can swap their names. The holder is the one that had the key first. */
async function checkKeysDiffer(work: Work, kind: RuledKind, keys: readonly string[]): Promise<void> {
  const [holder] = await work.db.$queryRaw<Named[]>`
    SELECT holders.* FROM unnest(${keys}::text[]) AS wanted, LATERAL (
      SELECT (array_agg(id ORDER BY updated_at))[1] AS id, min(name) AS name FROM items
      WHERE site_id = ${work.site.id}::uuid AND type = ${kind.type} AND live_key = wanted HAVING count(*) > 1) holders LIMIT 1`;
  if (holder !== undefined) throw kind.keyTaken(holder);
}
