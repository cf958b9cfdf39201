/** The part of a release that moves the pointers of data kinds. */
import type { Problem } from '../../platform/http/problem.js';
import { type DataChange, movePointers } from '../items/data-store.js';
import type { DataType, Kind, Named } from '../items/kind.js';
import { withArticle } from '../items/named-items.js';
import type { State } from '../references/dependants.js';
import { loaded } from '../templates/design.js';
import type { Work } from '../work/work.js';
import type { DataEntry } from './data-entry.js';
import type { Step, TakenStep } from './steps.js';

type RuledKind = Kind & {
  readonly type: DataType;
  readonly entry: DataEntry<object>;
  keyTaken(holder: Named): Problem;
};

/** `settle` is for when all of the release is live. */
export async function publishData(
  work: Work,
  steps: readonly Step[],
): Promise<{ taken: TakenStep[]; settle(states: readonly State[]): Promise<void> }> {
  const [taken, applied] = [[] as TakenStep[], new Map<RuledKind, DataChange<object>[]>()];
  for (const kind of work.kinds as RuledKind[]) {
    const { type, entry } = kind;
    const own = new Map(steps.flatMap((step) => (step.type === type ? [[step.id, step]] : [])));
    const pointers = Array.from(own.values(), ({ id, revisionId: liveId }) => ({
      id,
      liveId,
      isDeleted: liveId === null && entry.canBeUnpublished !== true,
    }));
    const changes = (await movePointers(work, type, pointers)).filter(({ id, fromRevisionId }) => {
      const { revisionId } = loaded(own, id);
      taken.push({ type, id, revisionId, fromRevisionId });
      return revisionId !== fromRevisionId;
    });
    if (changes.length === 0) continue;
    if (entry.deletedBy !== undefined && changes.some(({ after }) => after === undefined))
      work.requireRole(entry.deletedBy, `Deleting ${withArticle(kind.noun)}`);
    if (entry.renamedBy !== undefined && changes.some(({ before, newKey }) => before && newKey !== null))
      work.requireRole(entry.renamedBy, `Renaming ${withArticle(kind.noun)}`);
    const newKeys = changes.flatMap(({ newKey }) => newKey ?? []);
    if (newKeys.length > 0) await checkKeysDiffer(work, kind, newKeys);
    await entry.apply(work, changes);
    applied.set(kind, changes);
  }
  return {
    taken,
    async settle(states) {
      for (const [{ entry }, changes] of applied) await entry.settle?.(work, changes, states);
    },
  };
}

/** Checked afterwards, so that the items of one release can swap their names. The holder is the one that had the key first. */
async function checkKeysDiffer(work: Work, kind: RuledKind, keys: readonly string[]): Promise<void> {
  const [holder] = await work.db.$queryRaw<Named[]>`
    SELECT (array_agg(id ORDER BY updated_at))[1] AS id, min(name) AS name FROM items
    WHERE site_id = ${work.site.id}::uuid AND type = ${kind.type} AND live_key = ANY(${keys}::text[])
    GROUP BY live_key HAVING count(*) > 1 LIMIT 1`;
  if (holder !== undefined) throw kind.keyTaken(holder);
}
