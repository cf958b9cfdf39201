/** What an old revision says, in terms of the site as it is now: its names, its paths and its trash. */
import { Problem } from '../api/problem.js';
import { moveContent } from '../catalog/page-definition.js';
import type { LayoutRevision, PageRevision } from '../catalog/revisions.js';
import type { PageFields } from '../editing/page-store.js';
import { currentPlaceholders } from '../editing/placeholders.js';
import type { Work } from '../editing/work.js';
import { sourceWithCurrentNames } from '../layouts/current-names.js';
import type { LayoutFields } from '../layouts/layout-revisions.js';
import { claimPath } from '../pages/page-paths.js';
import { checkLocale } from '../pages/page.operations.js';

export async function layoutFieldsToday(work: Work, revision: LayoutRevision): Promise<LayoutFields> {
  if (revision.parentId !== null) await checkNotTrashed(work, revision.parentId);
  return { ...revision, source: (await sourceWithCurrentNames(work, revision)) ?? revision.source };
}

export async function pageFieldsToday(
  work: Work,
  revision: PageRevision,
  path = revision.path,
): Promise<PageFields> {
  await checkNotTrashed(work, revision.layoutId);
  checkLocale(work, revision.locale);
  return {
    ...revision,
    path: await claimPath(work, path, revision.pageId),
    contents: await contentsToday(work, revision),
  };
}

export async function contentsToday(
  work: Work,
  { contents }: PageRevision,
): Promise<PageRevision['contents']> {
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
