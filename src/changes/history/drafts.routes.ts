import { z } from 'zod';
import { stateOf } from '../../core/items/items.js';
import { type DataType, isDataType } from '../../core/items/kind.js';
import { scheduleOf } from '../../core/items/scheduled.js';
import { route } from '../../core/work/routes.js';
import { escapeLike } from '../../platform/database/database.js';
import { ItemState } from '../../platform/http/fields.js';
import { listOf, pagedQuery, toList } from '../../platform/http/paging.js';
import { KindName } from '../kinds.js';

const WaitingDraft = ItemState.extend({ type: KindName, name: z.string() }).meta({ id: 'WaitingDraft' });

export const DRAFTS_ROUTE = route({
  id: 'listDrafts',
  at: 'GET drafts',
  summary: 'List the waiting drafts of the kinds that are live on save',
  role: 'viewer',
  answer: listOf(WaitingDraft),
  query: pagedQuery(z.regexes.guid).extend({
    type: KindName.refine(isDataType, 'This kind has a list of its own, with a status filter').optional(),
    status: z.enum(['draft', 'changed']).optional(),
    q: z.string().max(200).optional().describe('Part of the name.'),
  }),
  async run(work, { query }) {
    const { item } = work.db;
    const rows = await item.findMany({
      where: {
        siteId: work.site.id,
        type: query.type,
        name: { contains: escapeLike(query.q ?? ''), mode: 'insensitive' },
        key: { not: null },
        liveKey: query.status && (query.status === 'draft' ? null : { not: null }),
        OR: [
          { publishedRevisionId: null },
          { NOT: { draftRevisionId: { equals: item.fields.publishedRevisionId } } },
        ],
        id: { gt: query.cursor },
      },
      include: { draft: { omit: { content: true } }, published: { omit: { content: true } } },
      orderBy: { id: 'asc' },
      take: query.limit + 1,
    });
    const schedule = await scheduleOf(work, 'item' as DataType, rows);
    return toList(rows, query, 'id', ({ draft, published, ...row }) => ({
      ...stateOf({ ...row, draft: draft as NonNullable<typeof draft>, published: published ?? undefined }),
      type: row.type as DataType,
      name: row.name,
      scheduled: schedule(row.id),
    }));
  },
});
