import { randomUUID } from 'node:crypto';
import { findPage } from '../../core/pages/page-store.js';
import { topicsOfPaths, topicsOfTranslations } from '../../core/publishing/page-topics.js';
import type { Work } from '../../core/work/work.js';
import { Problem } from '../../platform/http/problem.js';

/** The same for a page and its translations. */
export async function translationGroupOf({ db }: Work, id: string): Promise<string> {
  return (await db.page.findUniqueOrThrow({ where: { id } })).translationGroup;
}

/** Makes the page a translation of another, or with null of none. This has no draft: it holds at once for what is live. */
export async function setTranslationOf(work: Work, pageId: string, otherId: string | null): Promise<void> {
  const ids = otherId === null ? [pageId] : [pageId, (await findPage(work, otherId)).id];
  const topics = await topicsOfTranslations(work, ids);
  const translationGroup = ids[1] === undefined ? randomUUID() : await translationGroupOf(work, ids[1]);
  const [changed] = await work.db.page.updateManyAndReturn({
    where: { id: pageId, NOT: { translationGroup } },
    data: { translationGroup, version: { increment: 1 } },
  });
  if (changed !== undefined)
    work.announce({ topics: [...topics, ...topicsOfPaths([changed.livePathKey ?? []].flat())] });
}

/** Refuses a page whose locale one of its translations has. */
export async function checkOnlyOneIn(work: Work, pageId: string, locale: string): Promise<void> {
  const translationGroup = await translationGroupOf(work, pageId);
  const other = await work.db.pageRevision.findFirst({
    where: { locale, draftOf: { translationGroup, deletedAt: null, NOT: { id: pageId } } },
  });
  if (other === null) return;
  throw Problem.of('locale-taken', `"${other.path}" is already this page in "${locale}".`, {
    field: 'locale',
    pageId: other.pageId,
  });
}
