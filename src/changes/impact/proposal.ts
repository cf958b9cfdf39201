import { type DataChange, loadDataRevisions } from '../../core/items/data-store.js';
import { isDataType } from '../../core/items/kind.js';
import { loadRevision, type RevisionOf } from '../../core/items/load-revisions.js';
import type { PageRevision } from '../../core/items/revisions.js';
import { findPage } from '../../core/pages/page-store.js';
import { DataKind } from '../../core/publishing/data-kind.js';
import type { Step } from '../../core/publishing/steps.js';
import { checkOpen, findRelease, stepsOf } from '../../core/publishing/stored-release.js';
import { siteData } from '../../core/site/site.js';
import type { NamedType } from '../../core/templates/design.js';
import type { Choice, Choices, Library } from '../../core/templates/library.js';
import type { Work } from '../../core/work/work.js';
import { inBatches } from '../../platform/database/database.js';
import type { Scene } from './trial-jobs.js';

/** What publishing the draft of an item of that `type`, or a prepared "release", would do. */
export async function proposedSteps(work: Work, type: string, reference: string): Promise<Step[]> {
  if (type !== 'release') return [await draftStep(work, type, reference)];
  const release = await findRelease(work, reference);
  checkOpen(release);
  return stepsOf(work, release);
}

export async function draftStep(work: Work, type: string, reference: string): Promise<Step> {
  const kind = work.kind(type);
  const { id, draft } = await kind.find(work, reference);
  return { type: kind.type, id, revisionId: draft.id };
}

export type DataChanges = [DataKind<object>, DataChange<object>][];

/** What the steps would change of each data kind. */
export async function dataChanges(work: Work, steps: readonly Step[]): Promise<DataChanges> {
  const changes: DataChanges = [];
  for (const kind of work.kinds.filter((one): one is DataKind<object> => one instanceof DataKind)) {
    const wanted = new Map(
      steps.flatMap(({ type, id, revisionId }) => (type === kind.type ? [[id, revisionId ?? '']] : [])),
    );
    const revisions = await loadDataRevisions<object>(work.db, [...wanted.values()].filter(Boolean));
    for (const [...ids] of inBatches([...wanted.keys()], 2_000))
      for (const { id, published } of await kind.findAll(work, { id: { in: ids } }))
        changes.push([
          kind,
          { id, before: published?.content, after: revisions.get(wanted.get(id) ?? '')?.content },
        ]);
  }
  return changes;
}

/** The site before and after the steps. Of two steps for one item, the later counts. */
export async function sceneOf(
  work: Work,
  steps: readonly Step[],
  changes?: DataChanges,
): Promise<Scene<Library>> {
  const { baseline } = await work.design();
  const site = (changes ?? (await dataChanges(work, steps))).reduce(
    (so, [{ entry }, change]) => entry.siteWith?.(so, change) ?? so,
    work.site,
  );
  const choicesOf = async <Type extends NamedType>(type: Type): Promise<Choice<RevisionOf[Type]>[]> => {
    const choices = [];
    for (const { id, revisionId } of steps.filter((step) => step.type === type)) {
      const revision = revisionId === null ? undefined : await loadRevision(work, type, revisionId);
      choices.push({ id, name: baseline.nameOf(id), revision });
    }
    return choices;
  };
  return {
    sites: { before: siteData(work.site), after: siteData(site) },
    dataSteps: [
      ...new Map(steps.filter(({ type }) => isDataType(type)).map((step) => [step.id, step])).values(),
    ],
    before: baseline,
    after: baseline.with({
      layouts: await choicesOf('layout'),
      components: await choicesOf('component'),
      assets: await choicesOf('asset'),
    }),
    now: Date.now(),
    basePath: work.basePath,
    moves: Object.fromEntries(steps.flatMap(({ id, moves }) => (moves === undefined ? [] : [[id, moves]]))),
  };
}

export function forThread(scene: Scene<Library>): Scene<Choices> {
  return { ...scene, before: scene.before.choices, after: scene.after.choices };
}

/** A page before and after the steps. One that they leave alone is its live version, or its draft if asked or if it has none. */
export async function pageUnder(
  work: Work,
  steps: readonly Step[],
  pageId: string,
  state?: 'published' | 'draft',
): Promise<{ before?: PageRevision; after?: PageRevision }> {
  const { id, draft, published } = await findPage(work, pageId);
  const step = steps.findLast((candidate) => candidate.id === id);
  if (step === undefined) {
    const revision = state === 'draft' ? draft : (published ?? draft);
    return { before: revision, after: revision };
  }
  return {
    before: published,
    after: step.revisionId === null ? undefined : await loadRevision(work, 'page', step.revisionId),
  };
}
