import { type ComposedType, loaded } from '../templates/design.js';
import type { Work } from '../work/work.js';
import { loadPageRevisions } from './revision-store.js';
import type { AssetRevision, ComponentRevision, LayoutRevision, PageRevision } from './revisions.js';

export interface RevisionOf {
  layout: LayoutRevision;
  component: ComponentRevision;
  asset: AssetRevision;
  page: PageRevision;
}

export async function loadRevision<Type extends ComposedType>(
  work: Work,
  type: Type,
  id: string,
): Promise<RevisionOf[Type]> {
  return loaded(await loadRevisions(work, type, [id]), id);
}

export function loadRevisions<Type extends ComposedType>(
  work: Work,
  type: Type,
  ids: readonly string[],
): Promise<Map<string, RevisionOf[Type]>> {
  const { db, store } = work;
  const known: ComposedType = type;
  const loading = known === 'page' ? loadPageRevisions(db, ids) : store[`${known}s`].load(db, ids);
  return loading as Promise<Map<string, RevisionOf[Type]>>;
}
