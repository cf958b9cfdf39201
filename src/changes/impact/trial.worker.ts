import { LRUCache } from 'lru-cache';
import type { ComponentRevision, LayoutRevision } from '../../core/items/revisions.js';
import { type Choice, type Choices, Library } from '../../core/templates/library.js';
import { answerJobs } from '../../platform/threads/job-thread.js';
import { type Scene, TRIAL_JOBS } from './trial-jobs.js';

export interface TrialRequest {
  readonly job: keyof typeof TRIAL_JOBS;
  readonly scene: Scene<Choices>;
  readonly input: unknown;
}

/** Each message brings copies. Going back to the first copy of a revision finds its compiled template again. */
const known = new LRUCache<string, LayoutRevision | ComponentRevision>({
  maxSize: 20_000_000,
  sizeCalculation: ({ source }) => 1_000 + source.length,
});

function reuse<Revision extends LayoutRevision | ComponentRevision>(
  choice: Choice<Revision>,
): Choice<Revision> {
  if (choice.revision === undefined) return choice;
  const revision = (known.get(choice.revision.id) as Revision | undefined) ?? choice.revision;
  known.set(revision.id, revision);
  return { ...choice, revision };
}

function toLibrary({ layouts, components, assets }: Choices): Library {
  return new Library({ layouts: layouts.map(reuse), components: components.map(reuse), assets });
}

answerJobs(({ job, scene, input }: TrialRequest) => {
  const libraries = { before: toLibrary(scene.before), after: toLibrary(scene.after) };
  return TRIAL_JOBS[job]({ ...scene, ...libraries }, input as never);
});
