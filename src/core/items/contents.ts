/** What an author writes of each kind of item, for the operations that derive one revision from others. */
import type { Block } from '../blocks/blocks.js';
import { fieldsOf, type PageFields } from '../pages/page-store.js';
import { type ItemType, loaded } from '../templates/design.js';
import type { Work } from '../work/work.js';
import type { Provenance } from './items.js';
import { loadRevisions, type RevisionOf } from './load-revisions.js';
import { loadAssetSource } from './revision-store.js';
import type { ComponentRevision, LayoutRevision } from './revisions.js';

export interface ContentOf {
  layout: Pick<
    LayoutRevision,
    'parentId' | 'source' | 'sourceGenerated' | 'placeholderCount' | 'fields' | 'description' | 'codeBehind'
  >;
  component: Pick<ComponentRevision, 'source' | 'properties' | 'description' | 'codeBehind'>;
  asset: { readonly source: string; readonly description: string };
  /** Its blocks are by placeholder id. */
  page: Omit<PageFields, 'contents'> & { readonly contents: Readonly<Record<string, readonly Block[]>> };
}

/** Stores a revision and returns its id. Pointers are the caller's to move, and checks are left to a publish. */
export type AddRevision = <Type extends ItemType>(
  work: Work,
  item: { readonly type: Type; readonly id: string; readonly name: string },
  content: ContentOf[Type],
  provenance: Provenance,
) => Promise<string>;

export function layoutContentOf(layout: ContentOf['layout']): ContentOf['layout'] {
  const { parentId, source, sourceGenerated, placeholderCount, fields, description, codeBehind } = layout;
  return { parentId, source, sourceGenerated, placeholderCount, fields, description, codeBehind };
}

const READERS: {
  [Type in ItemType]: (revision: RevisionOf[Type], work: Work) => ContentOf[Type] | Promise<ContentOf[Type]>;
} = {
  layout: layoutContentOf,
  component: ({ source, properties, description, codeBehind }) => ({
    source,
    properties,
    description,
    codeBehind,
  }),
  asset: async ({ id, description }, { db }) => ({ source: await loadAssetSource(db, id), description }),
  page: pageContentOf,
};

export function pageContentOf(page: PageFields): ContentOf['page'] {
  const contents = Object.fromEntries(
    page.contents.map(({ placeholderId, blocks }) => [placeholderId, blocks]),
  );
  return { ...fieldsOf(page), contents };
}

export function pageFieldsOf(page: ContentOf['page']): PageFields {
  const contents = Object.entries(page.contents).map(([placeholderId, blocks]) => ({
    placeholderId,
    blocks,
  }));
  return { ...page, contents };
}

/** In the order of the ids. */
export async function loadContents<Type extends ItemType>(
  work: Work,
  type: Type,
  revisionIds: readonly string[],
): Promise<ContentOf[Type][]> {
  const revisions = await loadRevisions(work, type, revisionIds);
  const contents: ContentOf[Type][] = [];
  for (const id of revisionIds) contents.push(await READERS[type](loaded(revisions, id), work));
  return contents;
}
