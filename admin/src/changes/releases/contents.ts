import { countOf } from '../../app/kinds';
import { count } from '../../ui/words';
import type { ReleaseSummary } from './status';

/** "12 items", or "40 redirects" where all are of one kind that is live on save. */
export function contentsText(release: ReleaseSummary): string {
  const type = onlyKindOf(release);
  return type === undefined ? count(release.itemCount, 'item') : countOf(release.itemCount, type);
}

function onlyKindOf({ itemCount, otherChanges: [first] }: ReleaseSummary): string | undefined {
  return first?.count === itemCount ? first.kind : undefined;
}

/** Each save of a menu or an upload is a release. Those that one person made in a row, of one kind, form one run. */
export function inRuns(releases: readonly ReleaseSummary[]): [ReleaseSummary, ...ReleaseSummary[]][] {
  const runOf = (release: ReleaseSummary): string =>
    release.status === 'published' &&
    release.rollbackOf === null &&
    release.at === null &&
    onlyKindOf(release) !== undefined
      ? `${onlyKindOf(release) ?? ''} ${release.createdBy}`
      : release.id;
  const runs: [ReleaseSummary, ...ReleaseSummary[]][] = [];
  for (const release of releases) {
    const run = runs.at(-1);
    if (run !== undefined && runOf(run[0]) === runOf(release)) run.push(release);
    else runs.push([release]);
  }
  return runs;
}
