import { randomUUID } from 'node:crypto';
import { findPage } from '../../core/pages/page-store.js';
import { topicsOfPaths, topicsOfTranslations } from '../../core/publishing/page-topics.js';
import type { Work } from '../../core/work/work.js';
import { Prisma } from '../../platform/database/database.js';
import { Problem } from '../../platform/http/problem.js';

/** The condition that the page `p` is that page, or one of its translations. */
export function isTranslationOf(pageId: string): Prisma.Sql {
  return Prisma.sql`p.deleted_at IS NULL AND p.translation_group = (SELECT translation_group FROM pages WHERE id = ${pageId}::uuid)`;
}

/** Makes the page a translation of another, or with null of none. This has no draft: it holds at once for what is live. */
export async function setTranslationOf(work: Work, pageId: string, otherId: string | null): Promise<void> {
  const ids = otherId === null ? [pageId] : [pageId, (await findPage(work, otherId)).id];
  const topics = await topicsOfTranslations(work, ids);
  const [changed] = await work.db.$queryRaw<{ liveKey: string | null }[]>`
    UPDATE pages SET translation_group = chosen, version = version + 1
    FROM coalesce((SELECT translation_group FROM pages WHERE id = ${ids[1] ?? null}::uuid), ${randomUUID()}::uuid) AS chosen
    WHERE id = ${pageId}::uuid AND translation_group <> chosen RETURNING live_path_key AS "liveKey"`;
  if (changed !== undefined)
    work.announce({ topics: [...topics, ...topicsOfPaths([changed.liveKey ?? []].flat())] });
}

/** Refuses a page whose locale one of its translations has. */
export async function checkOnlyOneIn(work: Work, pageId: string, locale: string): Promise<void> {
  const [other] = await work.db.$queryRaw<{ id: string; path: string }[]>`
    SELECT p.id, r.path FROM pages p JOIN page_revisions r ON r.id = p.draft_revision_id
    WHERE ${isTranslationOf(pageId)} AND p.id <> ${pageId}::uuid AND r.locale = ${locale} LIMIT 1`;
  if (other === undefined) return;
  throw Problem.of('locale-taken', `"${other.path}" is already this page in "${locale}".`, {
    field: 'locale',
    pageId: other.id,
  });
}
