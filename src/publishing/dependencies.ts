import { Problem } from '../api/problem.js';
import type { Catalog } from '../catalog/catalog.js';
import { listNames } from '../engine/index.js';

/** Refuses to publish `subject` unless all it builds on is live. Lists everything that would have to go with it. */
export function checkLive(catalog: Catalog, subject: string, neededIds: readonly (string | null)[]): void {
  const { live, drafts } = catalog;
  const isMissing = (id: string | null): id is string =>
    id !== null && !live.layouts.has(id) && !live.components.has(id);
  const missingIds = new Set(neededIds.filter(isMissing));
  if (missingIds.size === 0) return;

  const missing = [];
  for (const id of missingIds) {
    const layout = drafts.layouts.get(id);
    const item = layout ?? drafts.components.get(id);
    if (item === undefined) {
      throw Problem.of('not-published', `${subject} needs a layout or component that is in the trash.`, {
        trashed: id,
      });
    }
    missing.push({ type: layout === undefined ? 'component' : 'layout', id, name: item.name });
    for (const next of [layout?.revision.parentId ?? null, ...item.revision.componentIds]) {
      if (isMissing(next)) missingIds.add(next);
    }
  }
  const names = listNames(missing.map(({ name }) => name));
  throw Problem.of(
    'not-published',
    `${subject} needs ${names} to be published, before it or in the same release.`,
    { missing },
  );
}
