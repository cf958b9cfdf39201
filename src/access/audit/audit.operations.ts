import { type Db, escapeLike, type Prisma } from '../../platform/database/database.js';
import { type Actor, grantsOf, hasRole } from '../../platform/http/actor.js';
import { isId } from '../../platform/http/fields.js';
import { type List, toList } from '../../platform/http/paging.js';
import { requireSite } from '../sites.js';
import type { AuditEntry, AuditQuery } from './audit.schemas.js';

type Filter = Prisma.AuditEntryWhereInput;

export async function listAuditEntries(db: Db, reader: Actor, query: AuditQuery): Promise<List<AuditEntry>> {
  const { site, actor, action, subject, since, before, cursor } = query;
  const filters: Filter[] = [];
  const grants = grantsOf(reader);
  if (grants.role === null) filters.push({ site: { key: { in: [...grants.siteRoles.keys()] } } });
  if (!hasRole(grants, 'administrator')) filters.push({ siteId: { not: null } });
  if (site !== undefined) filters.push({ siteId: await requireSite(db, grants, site.toLowerCase(), 'site') });
  if (actor !== undefined)
    filters.push(isId(actor) ? { OR: [{ actorId: actor }, { tokenId: actor }] } : { actor });
  if (action !== undefined)
    filters.push({ OR: [{ action }, { action: { startsWith: `${escapeLike(action)}.` } }] });
  if (subject !== undefined) filters.push({ subjectId: subject });
  if (since !== undefined) filters.push({ createdAt: { gte: new Date(since) } });
  if (before !== undefined) filters.push({ createdAt: { lt: new Date(before) } });
  if (cursor !== undefined) filters.push({ id: { lt: BigInt(cursor) } });

  const rows = await db.auditEntry.findMany({
    where: { AND: filters },
    include: { site: { select: { key: true } } },
    orderBy: { id: 'desc' },
    take: query.limit + 1,
  });
  return toList(
    rows,
    query,
    ({ id }) => id,
    (row) => ({
      id: String(row.id),
      createdAt: row.createdAt.toISOString(),
      site: row.site?.key ?? null,
      actor: row.actor,
      actorId: row.actorId,
      tokenId: row.tokenId,
      action: row.action,
      subjectId: row.subjectId,
      details: row.details as AuditEntry['details'],
    }),
  );
}
