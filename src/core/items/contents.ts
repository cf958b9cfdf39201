/** What an author writes of each kind of item, for the operations that derive one revision from others. */
import type { Block } from '../blocks/blocks.js';
import { fieldsOf, type PageFields } from '../pages/page-store.js';
import type { ComposedType } from '../templates/design.js';
import type { Work } from '../work/work.js';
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

export function layoutContentOf(layout: ContentOf['layout']): ContentOf['layout'] {
  const { parentId, source, sourceGenerated, placeholderCount, fields, description, codeBehind } = layout;
  return { parentId, source, sourceGenerated, placeholderCount, fields, description, codeBehind };
}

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
export function loadContents<Type extends ComposedType>(
  work: Work,
  type: Type,
  revisionIds: readonly string[],
): Promise<ContentOf[Type][]> {
  return work.kind(type).loadContents(work, revisionIds) as Promise<ContentOf[Type][]>;
}
