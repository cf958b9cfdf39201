import { count } from '../../ui/words';
import type { ReleaseSummary } from './status';

const AND = new Intl.ListFormat('en-GB');

/** "12 items, 40 files and 1 menu" */
export function contentsText({ itemCount, otherChanges }: ReleaseSummary): string {
  const others = otherChanges.map((change) => count(change.count, change.kind));
  return AND.format(itemCount === 0 && others.length > 0 ? others : [count(itemCount, 'item'), ...others]);
}

export function changeCount({ itemCount, otherChanges }: ReleaseSummary): number {
  return otherChanges.reduce((sum, change) => sum + change.count, itemCount);
}
