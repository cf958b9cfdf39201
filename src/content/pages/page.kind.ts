import { templateSourcesIn } from '../../core/blocks/blocks.js';
import { type ContentOf, pageContentOf, pageFieldsOf } from '../../core/items/contents.js';
import { type Kind, RESTORED_FROM_TRASH } from '../../core/items/kind.js';
import { loadRevision } from '../../core/items/load-revisions.js';
import { checkLayoutNotTrashed } from '../../core/items/named-items.js';
import { loadPageRevisions } from '../../core/items/revision-store.js';
import type { PageRevision } from '../../core/items/revisions.js';
import { moveContent } from '../../core/pages/page-definition.js';
import { findPage, insertPageRevisions, type PageFields, setPageDraft } from '../../core/pages/page-store.js';
import { deleteItem } from '../../core/publishing/single.js';
import { withLaterRenames } from '../../core/renames/carry-rename.js';
import { loaded } from '../../core/templates/design.js';
import { checkNewPageNames } from '../../core/templates/named-code.js';
import { currentPlaceholders } from '../../core/templates/placeholders.js';
import type { Work } from '../../core/work/work.js';
import { descendantsAlong } from './move-pages.js';
import { designersChange } from './page-fields.js';
import { claimPath } from './page-paths.js';
import { checkLocale, pageToChange, savePageDraft, withName } from './page.operations.js';
import { Page, PageContent } from './page.schemas.js';
import { pageContent, readPage } from './page.views.js';

export const pageKind: Kind<ContentOf['page']> = {
  type: 'page',
  noun: 'page',
  route: 'pages/:id',
  editedBy: 'editor',
  problems: [
    'invalid-path',
    'reserved-path',
    'path-taken',
    'not-published',
    'content-would-be-unplaced',
    'invalid-move',
    'unknown-theme',
    'image-not-found',
    'form-not-found',
    'unknown-locale',
    'locale-taken',
    'invalid-html',
    'request-too-large',
    'template',
  ],
  resourceSchema: Page,
  contentSchema: PageContent,
  find: async (work, id) => withName(await findPage(work, id)),
  findToChange: async (work, id) => withName(await pageToChange(work, id)),
  read: readPage,
  stepsAlong: descendantsAlong,
  delete: async (work, id, choices) =>
    deleteItem(work, 'page', withName(await pageToChange(work, id)), choices),
  async show(work, id) {
    const revision = await loadRevision(work, 'page', id);
    return pageContent(work, { ...revision, contents: await contentsToday(work, revision) });
  },
  async loadContents(work, ids) {
    const revisions = await loadPageRevisions(work.db, ids);
    return ids.map((id) => pageContentOf(loaded(revisions, id)));
  },
  async addRevision(work, { id: pageId }, content, provenance) {
    const [id = ''] = await insertPageRevisions(work, [{ ...pageFieldsOf(content), ...provenance, pageId }]);
    return id;
  },
  async setDraft(work, id, revisionId) {
    await setPageDraft(work, id, revisionId, (await loadRevision(work, 'page', revisionId)).path);
  },
  async restore(work, id, revisionId, note, path) {
    const revision = await loadRevision(work, 'page', revisionId);
    const { draft, published = draft } = await findPage(work, id);
    const fields = await fieldsToday(work, revision, path);
    const current = new Set(templateSourcesIn([...draft.contents, ...published.contents]));
    if (templateSourcesIn(fields.contents).some((source) => !current.has(source)))
      work.requireRole('designer', 'Bringing back a template block');
    if ([draft, published].every((now) => designersChange(now, revision) !== undefined))
      work.requireRole('designer', "Bringing back a page's earlier code-behind or options");
    checkNewPageNames(work, revision, draft);
    await savePageDraft(work, id, fields, { note });
  },
  async undelete(work, { id, draftId }, path) {
    const fields = await fieldsToday(work, await loadRevision(work, 'page', draftId), path);
    await work.db.page.updateMany({ where: { id }, data: { deletedAt: null } });
    await savePageDraft(work, id, fields, { note: RESTORED_FROM_TRASH });
  },
};

/** What an old revision says, in terms of the site as it is: its names, its paths and its trash. */
async function fieldsToday(work: Work, revision: PageRevision, path = revision.path): Promise<PageFields> {
  await checkLayoutNotTrashed(work, revision.layoutId);
  checkLocale(work, revision.locale);
  const item = { type: 'page', id: revision.pageId, number: revision.number } as const;
  const renamed = pageFieldsOf(await withLaterRenames(work, item, pageContentOf(revision)));
  return {
    ...renamed,
    path: await claimPath(work, path, revision.pageId),
    contents: await contentsToday(work, renamed),
  };
}

async function contentsToday(work: Work, { contents }: PageFields): Promise<PageRevision['contents']> {
  const ids = contents.map(({ placeholderId }) => placeholderId);
  const current = await currentPlaceholders(work, ids, false);
  return moveContent(
    contents,
    new Map([...current].flatMap(([id, now]) => (now.id === id ? [] : [[id, now.id]]))),
  );
}
