import { nearestName, type PropertyDefinition } from '../../engine/index.js';
import { isNumbered, type LayoutRevision } from '../items/revisions.js';
import type { Library } from './library.js';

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
  const [dropped, added] = [namedOnlyIn(before, after), namedOnlyIn(after, before)];
  return pairNames(namesOf(before.placeholders), namesOf(after.placeholders), dropped, added);
}

export interface PropertyRename extends RenameSuggestion {
  /** Given if it is this option of `from` that has become `to`. */
  option?: string;
}

/** The same for a component's properties or a layout's fields, the fields of their lists and their options. */
export function suggestPropertyRenames(
  before: readonly PropertyDefinition[] = [],
  after: readonly PropertyDefinition[] = [],
): PropertyRename[] {
  const pair = (old: readonly string[] = [], next: readonly string[] = []): RenameSuggestion[] => {
    const [dropped, added] = [onlyIn(old, next), onlyIn(next, old)];
    const likely = pairNames(old, next, dropped, added);
    // What is left over is paired in order, since a rename that goes unnoticed hides content.
    return [
      ...likely,
      ...[...dropped].slice(0, added.size).map((from, index) => ({ from, to: [...added][index] ?? '' })),
    ];
  };
  const inner = before.flatMap(({ name, fields, options }) => {
    const kept = after.find((property) => property.name === name);
    return [
      ...suggestPropertyRenames(fields, kept?.fields).map((rename) => ({
        ...rename,
        from: `${name}.${rename.from}`,
      })),
      ...pair(options, kept?.options).map(({ from, to }) => ({ from: name, option: from, to })),
    ];
  });
  return [...pair(namesOf(before), namesOf(after)), ...inner];
}

/** Takes the names that it pairs out of `dropped` and `added`. */
function pairNames(
  before: readonly string[],
  after: readonly string[],
  dropped: Set<string>,
  added: Set<string>,
): RenameSuggestion[] {
  const suggestions: RenameSuggestion[] = [];
  const pairBy = (choose: (from: string) => string | undefined): void => {
    for (const from of dropped) {
      const to = choose(from);
      if (to === undefined || !added.delete(to)) continue;
      dropped.delete(from);
      suggestions.push({ from, to });
    }
  };
  // A rewrite of a large layout is no rename, and comparing all its names would take long.
  if (dropped.size * added.size > 400) return [];
  pairBy((from) => nearestName(from, [...added]));
  pairBy((from) => after[before.indexOf(from)]);
  if (dropped.size === 1 && added.size === 1) pairBy(() => [...added][0]);
  return suggestions;
}

function namesOf(named: readonly { readonly name: string }[]): string[] {
  return named.map(({ name }) => name);
}

function onlyIn(names: readonly string[], others: readonly string[]): Set<string> {
  return new Set(names.filter((name) => !others.includes(name)));
}

export function suggestRenamesBetween(
  before: Library,
  after: Library,
): (RenameSuggestion & { layout: string })[] {
  return [...after.layouts.values()].flatMap(({ id, name, revision }) =>
    suggestRenames(before.layouts.get(id)?.revision, revision).map((rename) => ({ layout: name, ...rename })),
  );
}

function namedOnlyIn(revision: LayoutRevision, other: LayoutRevision): Set<string> {
  const otherIds = new Set(other.placeholders.map(({ id }) => id));
  return new Set(
    namesOf(revision.placeholders.filter((one) => !otherIds.has(one.id) && !isNumbered(one, revision))),
  );
}
