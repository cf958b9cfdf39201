import { z } from 'zod';
import { route } from '../../core/work/routes.js';
import { type Db, escapeLike, type Prisma } from '../../platform/database/database.js';
import { type Actor, grantsOf, hasRole } from '../../platform/http/actor.js';
import { Id, isId, Timestamp } from '../../platform/http/fields.js';
import { type List, listOf, NumberPagedQuery, toList } from '../../platform/http/paging.js';
import { Moment } from '../access.fields.js';
import { requireSite } from '../sites.js';

const Text = z.string().min(1).max(300);

const AuditQuery = NumberPagedQuery.extend({
  site: Text.optional().describe("A site's key. All of yours, and what belongs to none, if absent."),
  actor: Text.optional().describe("A user's or a token's id, or the exact text of `actor`."),
  action: Text.optional().describe('Such as `layout.create`, or `layout` for all of its actions.'),
  subject: Id.optional().describe('The id of what was acted on.'),
  since: Moment.optional().describe('Entries at or after this time.'),
  before: Moment.optional().describe('Entries before this time.'),
});

const AuditEntry = z
  .object({
    id: z.string(),
    createdAt: Timestamp,
    site: z.string().nullable().describe("The site's key. Null for users, links, sign-ins and tokens."),
    actor: z.string().describe('Their name at the time.'),
    actorId: Id.nullable().describe("The user's id, or else the API token's. Null if there was neither."),
    tokenId: Id.nullable().describe('The API token that was used.'),
    action: z.string().describe('A noun and a verb, such as `layout.create`.'),
    subjectId: Id.nullable().describe('What was acted on. For a link or a sign-in, its user.'),
    details: z.looseObject({ name: z.string().optional().describe("The subject's name at the time.") }),
  })
  .meta({ id: 'AuditEntry' });

const AuditList = listOf(AuditEntry);

type AuditQuery = z.infer<typeof AuditQuery>;
type AuditEntry = z.infer<typeof AuditEntry>;

export const AUDIT_ROUTES = [
  route({
    id: 'listAuditEntries',
    at: 'GET audit',
    summary: 'List changes, newest first',
    description:
      'Those of the sites on which you have a role. Only administrators of every site get the entries about users, links, sign-ins and tokens.',
    role: 'viewer',
    answer: AuditList,
    problems: ['site-not-found'],
    query: AuditQuery,
    handle: ({ call, query, database }) => listAuditEntries(database.client, call.actor, query),
  }),
];

type Filter = Prisma.AuditEntryWhereInput;

async function listAuditEntries(db: Db, reader: Actor, query: AuditQuery): Promise<List<AuditEntry>> {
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
  if (since !== undefined) filters.push({ createdAt: { gte: new Date(since) } });
  if (before !== undefined) filters.push({ createdAt: { lt: new Date(before) } });
  if (cursor !== undefined) filters.push({ id: { lt: BigInt(cursor) } });

  const rows = await db.auditEntry.findMany({
    where: { subjectId: subject, AND: filters },
    include: { site: { select: { key: true } } },
    orderBy: { id: 'desc' },
    take: query.limit + 1,
  });
  return toList(rows, query, 'id', (row) => ({
    id: String(row.id),
    createdAt: row.createdAt.toISOString(),
    site: row.site?.key ?? null,
    actor: row.actor,
    actorId: row.actorId,
    tokenId: row.tokenId,
    action: row.action,
    subjectId: row.subjectId,
    details: row.details as AuditEntry['details'],
  }));
}
