/** The links that people pass on, which are listed and audited. */
import { z } from 'zod';
import type { Work } from '../../core/work/work.js';
import type { Prisma } from '../../platform/database/database.js';
import { type Actor, hasRole } from '../../platform/http/actor.js';
import { Id, isId, Timestamp } from '../../platform/http/fields.js';
import { type List, listOf, pagedQuery, toList } from '../../platform/http/paging.js';
import { notFound, Problem } from '../../platform/http/problem.js';
import { insertLink, type Link, PREVIEW_LIMITS, type View, workingLinks } from './link-store.js';

export const PreviewLinkQuery = pagedQuery(/^\d{1,14} [\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/).extend({
  page: Id.optional().describe("Only this page's."),
});

export const PreviewLink = z
  .object({
    id: Id,
    page: z.object({ id: Id, path: z.string(), title: z.string() }),
    shows: z
      .enum(['page', 'some-drafts', 'all-drafts', 'release'])
      .describe("`page` is the page's own draft and no other."),
    createdBy: z.string(),
    createdAt: Timestamp,
    expiresAt: Timestamp,
    revocable: z.boolean().describe('Whether the caller may revoke it.'),
  })
  .meta({ id: 'PreviewLink' });
export const PreviewLinkList = listOf(PreviewLink);

export type PreviewLinkQuery = z.infer<typeof PreviewLinkQuery>;
export type PreviewLink = z.infer<typeof PreviewLink>;

const WITH_PAGE = { page: { select: { draft: { select: { path: true, title: true } } } } } as const;

type Row = Omit<Prisma.PreviewLinkGetPayload<{ include: typeof WITH_PAGE }>, 'reach'>;

export async function shareLink(
  work: Work,
  page: { readonly id: string; readonly path: string },
  view: View,
  seconds: number,
): Promise<Link> {
  const shared = { siteId: work.site.id, purpose: 'shared' } as const;
  const count = await work.db.previewLink.count({ where: { ...shared, expiresAt: { gt: new Date() } } });
  if (count >= PREVIEW_LIMITS.sharedLinks) {
    const most = PREVIEW_LIMITS.sharedLinks.toLocaleString('en');
    throw Problem.of('limit-reached', `A site may have ${most} preview links. Revoke some first.`);
  }
  const link = await insertLink(work.db, work.actor, { ...shared, pageId: page.id, view, seconds });
  await work.audit('preview.create', link.id, { name: page.path, expiresAt: link.expiresAt.toISOString() });
  return link;
}

/** Newest first. */
export async function listLinks(work: Work, query: PreviewLinkQuery): Promise<List<PreviewLink>> {
  const [time, id] = query.cursor?.split(' ') ?? [];
  const createdAt = new Date(Number(time));
  const rows = await work.db.previewLink.findMany({
    where: {
      ...workingLinks(work.site.id),
      purpose: 'shared',
      pageId: query.page,
      ...(id !== undefined && { OR: [{ createdAt: { lt: createdAt } }, { createdAt, id: { lt: id } }] }),
    },
    include: WITH_PAGE,
    omit: { reach: true },
    orderBy: [{ createdAt: 'desc' }, { id: 'desc' }],
    take: query.limit + 1,
  });
  return toList(
    rows,
    query,
    (row) => `${row.createdAt.getTime()} ${row.id}`,
    (row) => present(work.actor, row),
  );
}

export async function revokeLink(work: Work, id: string): Promise<void> {
  const where = { id, siteId: work.site.id, purpose: 'shared' } as const;
  const row = isId(id) ? await work.db.previewLink.findFirst({ where, include: WITH_PAGE }) : null;
  if (row === null) throw notFound('preview link', id);
  if (!isMaker(work.actor, row)) work.requireRole('editor', "Revoking someone else's preview link");
  await work.db.previewLink.deleteMany({ where });
  await work.audit('preview.revoke', row.id, { name: row.page?.draft?.path, createdBy: row.createdBy });
}

function isMaker({ userId, tokenId }: Actor, link: Row): boolean {
  return userId === undefined ? link.tokenId === tokenId : link.userId === userId;
}

function present(actor: Actor, row: Row): PreviewLink {
  return {
    id: row.id,
    page: { id: row.pageId ?? '', path: '', title: '', ...row.page?.draft },
    shows: summaryOf(row),
    createdBy: row.createdBy,
    createdAt: row.createdAt.toISOString(),
    expiresAt: row.expiresAt.toISOString(),
    revocable: isMaker(actor, row) || hasRole(actor, 'editor'),
  };
}

function summaryOf({ view, pageId }: Row): PreviewLink['shows'] {
  const { drafts, release } = view as View;
  if (drafts === 'all') return 'all-drafts';
  if (release !== undefined) return 'release';
  return drafts.length === 1 && drafts[0]?.[1] === pageId ? 'page' : 'some-drafts';
}
