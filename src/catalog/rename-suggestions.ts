import { nearestName } from '../engine/index.js';
import type { Library } from './library.js';
import { isNumbered, type LayoutRevision, type Placeholder } from './revisions.js';

export interface RenameSuggestion {
  from: string;
  to: string;
}

/** Pairs names that an edit dropped with names that it added. These are only ever offered, never applied. */
export function suggestRenames(
  before: LayoutRevision | undefined,
  after: LayoutRevision,
): RenameSuggestion[] {
  if (before === undefined || before.id === after.id) return [];
  const dropped = namedOnlyIn(before, after);
  const added = namedOnlyIn(after, before);
  const suggestions: RenameSuggestion[] = [];
  const pairBy = (choose: (from: Placeholder) => Placeholder | undefined): void => {
    for (const from of dropped) {
      const to = choose(from);
      if (to === undefined || !added.delete(to)) continue;
      dropped.delete(from);
      suggestions.push({ from: from.name, to: to.name });
    }
  };
  // A rewrite of a large layout is no rename, and comparing all its names would take long.
  if (dropped.size * added.size > 400) return [];
  pairBy((from) => {
    const nearest = nearestName(
      from.name,
      Array.from(added, ({ name }) => name),
    );
    return [...added].find(({ name }) => name === nearest);
  });
  pairBy((from) => after.placeholders[before.placeholders.indexOf(from)]);
  if (dropped.size === 1 && added.size === 1) pairBy(() => [...added][0]);
  return suggestions;
}

export function suggestRenamesBetween(
  before: Library,
  after: Library,
): (RenameSuggestion & { layout: string })[] {
  return [...after.layouts.values()].flatMap(({ id, name, revision }) =>
    suggestRenames(before.layouts.get(id)?.revision, revision).map((rename) => ({ layout: name, ...rename })),
  );
}

function namedOnlyIn(revision: LayoutRevision, other: LayoutRevision): Set<Placeholder> {
  const otherIds = new Set(other.placeholders.map(({ id }) => id));
  return new Set(revision.placeholders.filter((one) => !otherIds.has(one.id) && !isNumbered(one, revision)));
}
