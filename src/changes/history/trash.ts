import { acrossKinds, type ItemType, isDataType, type Trashed } from '../../core/items/kind.js';
import { withArticle } from '../../core/items/named-items.js';
import { route } from '../../core/work/routes.js';
import type { Work } from '../../core/work/work.js';
import { Prisma } from '../../platform/database/database.js';
import { isId } from '../../platform/http/fields.js';
import { type List, type Paging, TextPagedQuery, toList } from '../../platform/http/paging.js';
import { notFound, Problem } from '../../platform/http/problem.js';
import { Restored, RestoreFromTrash, type TrashItem, TrashList } from './history.schemas.js';

interface TrashRow extends Trashed {
  readonly type: ItemType;
  readonly deletedAt: Date;
  /** Sorts by time, and is unique. */
  readonly key: string;
}

function findTrashed(work: Work, where: Prisma.Sql, limit: number): Promise<TrashRow[]> {
  const trash = acrossKinds(
    ({ items, revisions, type, name }) => Prisma.sql`
      SELECT ${type} AS type, ${name} AS name, i.id, r.id AS "draftId", i.deleted_at AS "deletedAt",
        (to_char(i.deleted_at AT TIME ZONE 'UTC', 'YYYYMMDDHH24MISSMS') || i.id) COLLATE "C" AS key
      FROM ${items} i JOIN ${revisions} r ON r.id = i.draft_revision_id
      WHERE i.site_id = ${work.site.id}::uuid AND i.deleted_at IS NOT NULL`,
  );
  return work.db.$queryRaw`SELECT * FROM (${trash}) trash WHERE ${where} ORDER BY key DESC LIMIT ${limit}`;
}

/** Most recently deleted first. */
async function listTrash(work: Work, paging: Paging): Promise<List<TrashItem>> {
  const rows = await findTrashed(work, Prisma.sql`key < ${paging.cursor ?? '~'}`, paging.limit + 1);
  return toList(rows, paging, 'key', ({ type, id, name, deletedAt }) => ({
    type,
    id,
    name,
    deletedAt: deletedAt.toISOString(),
  }));
}

/** Brings an item back with its history: as an unpublished draft, unless its kind is live on save. */
async function restoreFromTrash(work: Work, id: string, input: RestoreFromTrash): Promise<Restored> {
  const [item] = isId(id) ? await findTrashed(work, Prisma.sql`id = ${id}::uuid`, 1) : [];
  if (item === undefined) throw notFound('item in the trash with the id', id);
  const { type } = item;
  const kind = work.kind(type);
  const field = type === 'page' ? 'path' : isDataType(type) ? undefined : 'name';
  const stranger = (['name', 'path'] as const).find((given) => given !== field && input[given] !== undefined);
  if (stranger !== undefined) {
    const detail = `You cannot give ${withArticle(kind.noun)} a ${stranger} as you restore it.`;
    throw Problem.of('invalid-request', detail, { field: stranger });
  }
  work.requireRole(kind.editedBy, `Restoring ${withArticle(kind.noun)}`);
  await kind.undelete(work, item, field && input[field]);
  const { name } = await kind.find(work, item.id);
  await work.audit(`${type}.undelete`, item.id, { name });
  return { type, id: item.id, name };
}

export const TRASH_ROUTES = [
  route({
    id: 'listTrash',
    at: 'GET trash',
    summary: 'List what was deleted, newest first',
    role: 'viewer',
    answer: TrashList,
    query: TextPagedQuery,
    run: (work, { query }) => listTrash(work, query),
  }),
  route({
    id: 'restoreFromTrash',
    at: 'POST trash/:id/restore',
    summary: 'Bring a deleted item back',
    description:
      'It takes the role that edits the item. A layout, component, asset, page or file comes back as a draft.',
    role: 'editor',
    answer: Restored,
    problems: [
      'not-found',
      'name-taken',
      'invalid-path',
      'path-taken',
      'reserved-path',
      'wrong-state',
      'template',
    ],
    body: RestoreFromTrash,
    run: (work, { reference, body }) => restoreFromTrash(work, reference, body),
  }),
];
