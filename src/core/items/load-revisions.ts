import { type ComposedType, loaded } from '../templates/design.js';
import type { Work } from '../work/work.js';
import { tablesOf } from './kind.js';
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
  const loaders: { [Kind in ComposedType]: () => Promise<Map<string, RevisionOf[Kind]>> } = {
    layout: () => store.layouts.load(db, ids),
    component: () => store.components.load(db, ids),
    asset: () => store.assets.load(db, ids),
    page: () => loadPageRevisions(db, ids),
  };
  return loaders[type]();
}

export async function revisionByNumber<Type extends ComposedType>(
  work: Work,
  type: Type,
  itemId: string,
  number: number,
): Promise<RevisionOf[Type] | undefined> {
  const { revisions, owner } = tablesOf(type);
  const [row] = await work.db.$queryRaw<{ id: string }[]>`
    SELECT id FROM ${revisions} WHERE ${owner} = ${itemId}::uuid AND number = ${number}`;
  return row === undefined ? undefined : loadRevision(work, type, row.id);
}
