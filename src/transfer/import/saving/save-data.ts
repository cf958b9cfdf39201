import { randomUUID } from 'node:crypto';
import { canonical } from '../../../core/blocks/pair-up.js';
import type { DataKind, Edit } from '../../../core/publishing/data-kind.js';
import type { Step } from '../../../core/publishing/steps.js';
import type { Work } from '../../../core/work/work.js';
import type { ImportedType, Outcome } from '../import.schemas.js';
import { count, type Job, list } from '../job.js';
import { decide, type EarlierItems, isDue, rememberItems, rememberPrivacy } from './earlier-items.js';

export interface WantedData<Content> {
  /** What it was made from. */
  readonly file: string;
  readonly content: Content;
  /** It is saved, but not published. */
  readonly isPrivate?: boolean;
}

/** Saves items of a data kind as drafts, unless a person has made or changed them. Returns the steps for the release. */
export async function saveData<Content extends object>(
  job: Job,
  work: Work,
  earlier: EarlierItems,
  kind: DataKind<Content>,
  given: readonly WantedData<Content>[],
): Promise<Step[]> {
  const { type } = kind;
  const wanted = new Map(given.map((one) => [kind.keyOf(one.content) ?? '', one]));
  const holders = await kind.findByKeys(work, [...wanted.keys()]);
  const changedIds = earlier.all.flatMap((one) =>
    one.type === type && (one.isEdited || one.isDeleted) ? one.revisionId : [],
  );
  const importedContents = await kind.loadContents(work, changedIds);
  const imported = new Map(changedIds.map((id, index) => [id, importedContents[index]]));

  const steps: Step[] = [];
  const edits: (Edit<Content> & { key: string; goesLive: boolean })[] = [];
  for (const [key, { file, content, isPrivate = false }] of wanted) {
    const [holder, remembered] = [holders.get(key), earlier.get(type, key)];
    const id = holder?.id ?? remembered?.itemId ?? randomUUID();
    const before = remembered?.itemId === id && !remembered.isRolledBack ? remembered : undefined;
    const name = kind.entry.nameOf(content);
    const isSame = canonical(content) === canonical(holder?.draft.content);
    const isKept =
      before === undefined
        ? holder !== undefined && !isSame && keepsOwn(job, file, `${kind.noun} "${name}"`)
        : !isSame &&
          decide(job, file, canonical(content) !== canonical(imported.get(before.revisionId)), before) ===
            'kept';
    const outcome: Outcome = isKept ? 'kept' : isSame ? 'unchanged' : holder ? 'updated' : 'created';
    const goesLive = !isPrivate && isDue(job, outcome, before);

    if (outcome === 'created' || outcome === 'updated')
      edits.push({ id, key, content, goesLive, note: file === '' ? 'Imported' : `Imported from ${file}` });
    else if (goesLive && before !== undefined) {
      const revisionId = isKept ? before.revisionId : (holder?.draft.id ?? null);
      if (revisionId !== before.liveId) steps.push({ type, id: before.itemId, revisionId });
    }
    if (isPrivate && typeof before?.liveId === 'string' && !before.isPublishedAnyway)
      steps.push({ type, id: before.itemId, revisionId: null });
    if (type === 'menu') list(job, { type: 'menu', id, name, file, outcome });
    else count(job, type as ImportedType, outcome);
  }

  const saved = await kind.saveDrafts(work, edits);
  await rememberItems(
    work,
    saved.map(({ id, revisionId }, index) => ({
      type,
      key: edits[index]?.key ?? '',
      itemId: id,
      revisionId,
    })),
  );
  await rememberPrivacy(
    work,
    type,
    new Map(Array.from(wanted, ([key, one]) => [key, one.isPrivate === true])),
  );
  return steps.concat(saved.filter((_, index) => edits[index]?.goesLive));
}

/** For an item that no import made. */
function keepsOwn({ report, options }: Job, file: string, subject: string): boolean {
  const result = options.overwrite
    ? 'That is replaced, and stays in its history.'
    : 'That is kept. To replace it, import with overwrite.';
  report.warn('changed-since-import', { file }, `The ${subject} was there before the import. ${result}`);
  return options.overwrite !== true;
}
