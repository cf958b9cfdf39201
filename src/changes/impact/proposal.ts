import { loadRevision, type RevisionOf } from '../../core/items/load-revisions.js';
import { findNamed } from '../../core/items/named-items.js';
import type { PageRevision } from '../../core/items/revisions.js';
import { findPage } from '../../core/pages/page-store.js';
import type { Step } from '../../core/publishing/steps.js';
import { checkOpen, findRelease, stepsOf } from '../../core/publishing/stored-release.js';
import { siteData } from '../../core/site/site.js';
import type { ItemType, NamedType } from '../../core/templates/design.js';
import type { Choice, Choices, Library } from '../../core/templates/library.js';
import type { Work } from '../../core/work/work.js';
import type { Scene } from './trial-jobs.js';

export type ProposalType = NamedType | 'release';

/** What publishing the draft of a layout, component or asset, or a prepared release, would do. */
export async function proposedSteps(work: Work, type: ProposalType, reference: string): Promise<Step[]> {
  if (type !== 'release') return [await draftStep(work, type, reference)];
  const release = await findRelease(work, reference);
  checkOpen(release);
  return stepsOf(work, release);
}

export async function draftStep(work: Work, type: ItemType, reference: string): Promise<Step> {
  const { id, draft } = await (type === 'page'
    ? findPage(work, reference)
    : findNamed(work, type, reference));
  return { type, id, revisionId: draft.id };
}

/** The site before and after the steps. Of two steps for one item, the later counts. */
export async function sceneOf(work: Work, steps: readonly Step[]): Promise<Scene<Library>> {
  const { baseline } = await work.design();
  const choicesOf = async <Type extends NamedType>(type: Type): Promise<Choice<RevisionOf[Type]>[]> => {
    const choices = [];
    for (const { id, revisionId } of steps.filter((step) => step.type === type)) {
      const revision = revisionId === null ? undefined : await loadRevision(work, type, revisionId);
      choices.push({ id, name: baseline.nameOf(id), revision });
    }
    return choices;
  };
  return {
    site: siteData(work.site),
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
