import { ANY_NAME, foldCase } from '../../engine/index.js';
import { inBatches } from '../../platform/database/database.js';
import { paced } from '../../platform/threads/turns.js';
import { type ContentOf, loadContents } from '../items/contents.js';
import { tablesOf } from '../items/kind.js';
import { PINNED_REVISIONS } from '../items/scheduled.js';
import { completeReferences } from '../references/index-revisions.js';
import { type Reference, targetOf } from '../references/references.js';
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

/** In batches of one type, oldest first: those that have one of the references, and those of the given items. */
export async function* currentRevisions(
  work: Work,
  references: readonly Reference[],
  itemIds: readonly string[],
  types: readonly RenamedType[] = RENAMED_TYPES,
): AsyncGenerator<Current[]> {
  await completeReferences(work);
  for (const type of types) {
    const { items, revisions, owner, name } = tablesOf(type);
    const rows = await work.db.$queryRaw<Omit<Current, 'content'>[]>`
      SELECT ${type}::text AS type, i.id, ${name} AS name, r.id AS "revisionId", r.origin,
        r.id = i.draft_revision_id AS "isDraft", r.id IS NOT DISTINCT FROM i.published_revision_id AS "isLive"
      FROM ${items} i JOIN ${revisions} r ON r.${owner} = i.id
      WHERE i.site_id = ${work.site.id}::uuid
        AND (deleted_at IS NULL AND r.id IN (draft_revision_id, published_revision_id) OR r.id IN (${PINNED_REVISIONS}))
        AND r.id IN (SELECT revision_id FROM revision_references WHERE targets && ${references.map(targetOf)}::text[]
          UNION ALL SELECT id FROM ${revisions} WHERE ${owner} = ANY(${itemIds}::uuid[]))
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

/** Every current revision that the change could alter, and perhaps a few more. */
export function revisionsNaming(work: Work, change: Change): AsyncGenerator<Current[]> {
  const { kind, component = '', path, to, ownerId = '' } = change;
  const [name = ''] = path;
  if (kind === 'property') return currentRevisions(work, [{ type: 'component', key: component }], [ownerId]);
  const keys = kind === 'field' || kind === 'setting' ? [name, to, ANY_NAME] : [foldCase(name)];
  return currentRevisions(
    work,
    keys.map((key) => ({ type: kind, key })),
    [],
  );
}
