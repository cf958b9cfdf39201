/** What an old revision says, in terms of the site as it is now: its names, its paths and its trash. */
import { claimPath } from '../../content/pages/page-paths.js';
import { checkLocale } from '../../content/pages/page.operations.js';
import { pageContentOf, pageFieldsOf } from '../../core/items/contents.js';
import type { ComponentRevision, LayoutRevision, PageRevision } from '../../core/items/revisions.js';
import { moveContent } from '../../core/pages/page-definition.js';
import type { PageFields } from '../../core/pages/page-store.js';
import { withLaterRenames } from '../../core/renames/carry-rename.js';
import { currentPlaceholders } from '../../core/templates/placeholders.js';
import type { Work } from '../../core/work/work.js';
import type { ComponentFields } from '../../design/components/component-revisions.js';
import { sourceWithCurrentNames } from '../../design/layouts/current-names.js';
import type { LayoutFields } from '../../design/layouts/layout-revisions.js';
import { Problem } from '../../platform/http/problem.js';

export async function layoutFieldsToday(
  work: Work,
  id: string,
  revision: LayoutRevision,
): Promise<LayoutFields> {
  if (revision.parentId !== null) await checkNotTrashed(work, revision.parentId);
  const source = (await sourceWithCurrentNames(work, revision)) ?? revision.source;
  return withLaterRenames(work, { type: 'layout', id, number: revision.number }, { ...revision, source });
}

export function componentFieldsToday(
  work: Work,
  id: string,
  revision: ComponentRevision,
): Promise<ComponentFields> {
  return withLaterRenames(work, { type: 'component', id, number: revision.number }, revision);
}

export async function pageFieldsToday(
  work: Work,
  revision: PageRevision,
  path = revision.path,
): Promise<PageFields> {
  await checkNotTrashed(work, revision.layoutId);
  checkLocale(work, revision.locale);
  const item = { type: 'page', id: revision.pageId, number: revision.number } as const;
  const renamed = pageFieldsOf(await withLaterRenames(work, item, pageContentOf(revision)));
  return {
    ...renamed,
    path: await claimPath(work, path, revision.pageId),
    contents: await contentsToday(work, renamed),
  };
}

export async function contentsToday(work: Work, { contents }: PageFields): Promise<PageRevision['contents']> {
  const current = await currentPlaceholders(
    work,
    contents.map(({ placeholderId }) => placeholderId),
    false,
  );
  return moveContent(
    contents,
    new Map([...current].flatMap(([id, now]) => (now.id === id ? [] : [[id, now.id]]))),
  );
}

async function checkNotTrashed(work: Work, layoutId: string): Promise<void> {
  const trashed = await work.db.layout.findFirst({ where: { id: layoutId, deletedAt: { not: null } } });
  if (trashed === null) return;
  const detail = `This needs the layout "${trashed.name}", which is in the trash. Restore that first.`;
  throw Problem.of('wrong-state', detail, {
    trashed: { type: 'layout', id: trashed.id, name: trashed.name },
  });
}
