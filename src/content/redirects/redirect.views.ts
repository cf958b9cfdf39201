import { isoTime } from '../../core/items/revision-store.js';
import type { Work } from '../../core/work/work.js';
import { foldCase } from '../../engine/index.js';
import { escapeLike, Prisma } from '../../platform/database/database.js';
import { isId } from '../../platform/http/fields.js';
import { type List, toList } from '../../platform/http/paging.js';
import { notFound } from '../../platform/http/problem.js';
import type { Redirect, RedirectQuery } from './redirect.schemas.js';

type Row = Redirect & { key: string };

export async function listRedirects(work: Work, query: RedirectQuery): Promise<List<Redirect>> {
  const { cursor = '', q = '', limit } = query;
  const [inKey, inTarget] = [foldCase(q), q].map((text) => `%${escapeLike(text)}%`);
  const matches = Prisma.sql`(from_key LIKE ${inKey} OR coalesce(r.path, d.url) ILIKE ${inTarget})`;
  const rows = await findRedirects(work, Prisma.sql`from_key > ${cursor} AND ${matches}`, limit + 1);
  return toList(rows, query, ({ key }) => key, present);
}

export async function readRedirect(work: Work, id: string): Promise<Redirect> {
  const [row] = isId(id) ? await findRedirects(work, Prisma.sql`d.id = ${id}::uuid`, 1) : [];
  if (row === undefined) throw notFound('redirect with the id', id);
  return present(row);
}

export async function redirectFrom(work: Work, pathKey: string): Promise<Redirect | undefined> {
  return (await findRedirects(work, Prisma.sql`from_key = ${pathKey}`, 1)).map(present)[0];
}

function findRedirects(work: Work, where: Prisma.Sql, limit: number): Promise<Row[]> {
  return work.db.$queryRaw`
    SELECT d.id, from_key AS key, from_path AS from, coalesce(r.path, d.url) AS to, d.page_id AS page, permanent, automatic,
      in_place AS "inPlace",
      CASE WHEN EXISTS (SELECT FROM pages WHERE site_id = d.site_id AND live_path_key = from_key) THEN 'shadowed'
        WHEN d.page_id IS NOT NULL AND p.published_revision_id IS NULL THEN 'waiting' ELSE 'active' END AS state,
      ${isoTime('d.created_at')} AS "createdAt", d.version
    FROM redirects d LEFT JOIN pages p ON p.id = d.page_id
    LEFT JOIN page_revisions r ON r.id = coalesce(p.published_revision_id, p.draft_revision_id)
    WHERE d.site_id = ${work.site.id}::uuid AND ${where} ORDER BY from_key LIMIT ${limit}`;
}

function present({
  id,
  from,
  to,
  page,
  permanent,
  automatic,
  inPlace,
  state,
  createdAt,
  version,
}: Row): Redirect {
  return { id, from, to, page, permanent, automatic, inPlace, state, createdAt, version };
}
