import { withArticle } from '../../core/items/named-items.js';
import type { Step } from '../../core/publishing/steps.js';
import type { Work } from '../../core/work/work.js';
import { checkNoCodeReturns } from './returning-code.js';

/** A release takes the role that edits each kind of item in it. */
export function checkMayRelease(work: Work, items: readonly Pick<Step, 'type'>[]): void {
  for (const type of new Set(items.map((item) => item.type))) {
    const { editedBy, noun } = work.kind(type);
    work.requireRole(editedBy, `A release that holds ${withArticle(noun)}`);
  }
}

/** For revisions that are not the drafts of today, and so may bring back what the actor could not write. */
export async function checkMayPublish(work: Work, steps: readonly Step[]): Promise<void> {
  checkMayRelease(work, steps);
  await checkNoCodeReturns(
    work,
    steps.flatMap(({ type, revisionId }) => (type === 'page' ? (revisionId ?? []) : [])),
  );
}
