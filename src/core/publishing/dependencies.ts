import { listNames } from '../../engine/index.js';
import { Problem } from '../../platform/http/problem.js';
import type { Design, NamedType } from '../templates/design.js';

export interface Dependency {
  type: NamedType;
  id: string;
  name: string;
}

/** Those of the needed items that are not live, and what their drafts need in turn. */
export function unpublishedNeeds({ live, drafts }: Design, neededIds: readonly string[]): Dependency[] {
  const missing: Dependency[] = [];
  const ids = new Set(neededIds);
  for (const id of ids) {
    if (live.item(id) !== undefined) continue;
    const draft = drafts.item(id);
    // Components and assets are looked up by name, so only a layout can be needed and gone.
    missing.push({ type: draft?.type ?? 'layout', id, name: drafts.nameOf(id) });
    for (const next of draft === undefined ? [] : drafts.needsOf(draft.needs)) ids.add(next);
  }
  return missing;
}

/** Refuses to publish `subject` unless all it builds on is live. Lists everything that would have to go with it. */
export function checkLive(design: Design, subject: string, neededIds: readonly string[]): void {
  const missing = unpublishedNeeds(design, neededIds);
  if (missing.length === 0) return;
  const detail = missing.some(({ id, name }) => id === name)
    ? `${subject} needs a layout that is in the trash. Restore and publish that first.`
    : `${subject} needs ${listNames(missing)} to be published, before it or in the same release.`;
  throw Problem.of('not-published', detail, { missing });
}
