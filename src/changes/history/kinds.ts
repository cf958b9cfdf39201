import { templateSourcesIn } from '../../core/blocks/blocks.js';
import type { z } from 'zod';
import { designersChange } from '../../content/pages/page-code.js';
import { pageToChange, savePageDraft } from '../../content/pages/page.operations.js';
import { Page, PageContent } from '../../content/pages/page.schemas.js';
import { pageContent, readPage } from '../../content/pages/page.views.js';
import { setDraft } from '../../core/items/items.js';
import type { RevisionOf } from '../../core/items/load-revisions.js';
import { findLayout, findNamed } from '../../core/items/named-items.js';
import { findPage, setPageDraft } from '../../core/pages/page-store.js';
import type { NamedOperations, UsedType } from '../../core/publishing/named-operations.js';
import type { Item, ItemType } from '../../core/templates/design.js';
import { checkNewCodeBehind, checkNewPageNames } from '../../core/templates/named-code.js';
import type { Work } from '../../core/work/work.js';
import { assetOperations } from '../../design/assets/asset.operations.js';
import { Asset, AssetContent } from '../../design/assets/asset.schemas.js';
import { componentOperations } from '../../design/components/component.operations.js';
import { Component, ComponentContent } from '../../design/components/component.schemas.js';
import { saveLayoutDraft } from '../../design/layouts/layout-revisions.js';
import { layoutToChange } from '../../design/layouts/layout.operations.js';
import { Layout, LayoutContent } from '../../design/layouts/layout.schemas.js';
import { layoutContent, readLayout } from '../../design/layouts/layout.views.js';
import type { Role } from '../../platform/http/actor.js';
import { componentFieldsToday, contentsToday, layoutFieldsToday, pageFieldsToday } from './old-revisions.js';

/** What history needs to know of one type of item. */
export interface Kind<Type extends ItemType> {
  readonly type: Type;
  readonly editedBy: Role;
  readonly resourceSchema: z.ZodObject;
  readonly contentSchema: z.ZodObject;
  find(work: Work, reference: string): Promise<Item<RevisionOf[Type]>>;
  /** As `find`, and checks the caller's version. */
  findToChange(work: Work, reference: string): Promise<Item<RevisionOf[Type]>>;
  read(work: Work, id: string): Promise<object>;
  content(work: Work, revision: RevisionOf[Type]): Promise<object>;
  /** Makes a copy of the revision the draft, and returns the item's name. */
  restore(work: Work, id: string, revision: RevisionOf[Type], note: string, path?: string): Promise<string>;
  /** Makes the revision itself the draft, with no checks. */
  setDraft(work: Work, id: string, revision: RevisionOf[Type]): Promise<void>;
}

export const LAYOUTS: Kind<'layout'> = {
  type: 'layout',
  editedBy: 'designer',
  resourceSchema: Layout,
  contentSchema: LayoutContent,
  find: findLayout,
  findToChange: layoutToChange,
  read: readLayout,
  content: async (work, revision) => layoutContent(revision, await work.design()),
  async restore(work, id, revision, note) {
    const layout = await findLayout(work, id);
    checkNewCodeBehind(work, 'layout', revision, layout.draft);
    await saveLayoutDraft(work, layout, await layoutFieldsToday(work, id, revision), { note });
    return layout.name;
  },
  setDraft: (work, id, revision) => setDraft(work, 'layout', id, revision.id),
};

const components = namedKind(componentOperations, Component, ComponentContent);

export const COMPONENTS: Kind<'component'> = {
  ...components,
  restore: async (work, id, revision, note) =>
    components.restore(work, id, { ...revision, ...(await componentFieldsToday(work, id, revision)) }, note),
};

export const ASSETS = namedKind(assetOperations, Asset, AssetContent);

function namedKind<Type extends UsedType, Content extends object>(
  operations: NamedOperations<Type, Content, object>,
  resourceSchema: z.ZodObject,
  contentSchema: z.ZodObject,
): Kind<Type> {
  const { type, kind } = operations;
  return {
    type,
    editedBy: 'designer',
    resourceSchema,
    contentSchema,
    find: (work, reference) => findNamed(work, type, reference),
    findToChange: (work, reference) => operations.findToChange(work, reference),
    read: (work, id) => operations.read(work, id),
    content: (work, revision) => kind.contentOf(work, revision),
    async restore(work, id, revision, note) {
      const item = await findNamed(work, type, id);
      const [old, current] = [await kind.contentOf(work, revision), await kind.contentOf(work, item.draft)];
      await kind.saveDraft(work, item, old, current, { note });
      return item.name;
    },
    setDraft: (work, id, revision) => setDraft(work, type, id, revision.id),
  };
}

export const PAGES: Kind<'page'> = {
  type: 'page',
  editedBy: 'editor',
  resourceSchema: Page,
  contentSchema: PageContent,
  find: findPage,
  findToChange: pageToChange,
  read: readPage,
  content: async (work, revision) =>
    pageContent(work, { ...revision, contents: await contentsToday(work, revision) }),
  async restore(work, id, revision, note, path) {
    const { draft, published = draft } = await findPage(work, id);
    const fields = await pageFieldsToday(work, revision, path);
    const current = new Set(templateSourcesIn([...draft.contents, ...published.contents]));
    if (templateSourcesIn(fields.contents).some((source) => !current.has(source))) {
      work.requireRole('designer', 'Bringing back a template block');
    }
    if ([draft, published].every((now) => designersChange(now, revision) !== undefined))
      work.requireRole('designer', "Bringing back a page's earlier code-behind or options");
    checkNewPageNames(work, revision, draft);
    await savePageDraft(work, id, fields, { note });
    return fields.path;
  },
  setDraft: (work, id, revision) => setPageDraft(work, id, revision.id, revision.path),
};
