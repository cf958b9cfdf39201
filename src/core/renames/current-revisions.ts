import { foldCase } from '../../engine/index.js';
import { inBatches, Prisma } from '../../platform/database/database.js';
import { paced } from '../../platform/threads/turns.js';
import { type ContentOf, loadContents } from '../items/contents.js';
import { PINNED_REVISIONS } from '../items/scheduled.js';
import { pointsAt } from '../references/points-at.js';
import { TABLES } from '../templates/design.js';
import type { Work } from '../work/work.js';
import { type Change, RENAMED_TYPES, type RenamedType } from './rename-content.js';

const BATCH = 200;

/** A draft, a live revision, or one that an open release holds. */
export interface Current<Type extends RenamedType = RenamedType> {
  readonly type: Type;
  readonly id: string;
  /** A page's is its path. */
  readonly name: string;
  readonly revisionId: string;
  readonly origin: number;
  readonly isDraft: boolean;
  readonly isLive: boolean;
  readonly content: ContentOf[Type];
}

/** In batches of one type, oldest first: those of every layout and component, and of the pages that may hold the name. */
export async function* currentRevisions(work: Work, pages: Prisma.Sql): AsyncGenerator<Current[]> {
  for (const type of RENAMED_TYPES) {
    const { items, revisions, owner } = TABLES[type];
    const rows = await work.db.$queryRaw<Omit<Current, 'content'>[]>`
      SELECT ${type}::text AS type, i.id, ${Prisma.raw(type === 'page' ? 'r.path' : 'i.name')} AS name, r.id AS "revisionId", r.origin,
        r.id = i.draft_revision_id AS "isDraft", r.id IS NOT DISTINCT FROM i.published_revision_id AS "isLive"
      FROM ${items} i JOIN ${revisions} r ON r.${owner} = i.id
      WHERE i.site_id = ${work.site.id}::uuid AND r.id IN (
          SELECT unnest(ARRAY[draft_revision_id, published_revision_id]) FROM ${items}
          WHERE site_id = ${work.site.id}::uuid AND deleted_at IS NULL UNION ${PINNED_REVISIONS})
        AND ${type === 'page' ? pages : Prisma.sql`true`}
      ORDER BY i.id, r.number`;
    for await (const batch of paced(inBatches(rows, BATCH))) {
      const contents = await loadContents(
        work,
        type,
        batch.map(({ revisionId }) => revisionId),
      );
      yield batch.map((row, index) => ({ ...row, content: contents[index] as Current['content'] }));
    }
  }
}

/** A condition on the page revision `r`. */
export function hasTemplateBlock(): Prisma.Sql {
  return Prisma.sql`EXISTS (SELECT FROM page_contents WHERE revision_id = r.id AND blocks @> '[{"type": "template"}]')`;
}

/** The same, met by every revision that the change could alter. */
export function mayHold({ kind, component, path, to }: Change): Prisma.Sql {
  if (kind === 'property' || kind === 'component')
    return pointsAt('r.id', [{ type: 'component', key: component ?? foldCase(path[0] ?? '') }]);
  const names = kind === 'field' ? [path[0], to] : [];
  return Prisma.sql`(jsonb_exists_any(r.fields, ${names}::text[]) OR ${hasTemplateBlock()})`;
}
