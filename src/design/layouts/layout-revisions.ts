import { randomUUID } from 'node:crypto';
import { type ContentOf, layoutContentOf } from '../../core/items/contents.js';
import { type Provenance, stampRevision } from '../../core/items/items.js';
import type { Named } from '../../core/items/kind.js';
import { BARE_LAYOUT, type Placeholder } from '../../core/items/revisions.js';
import { referencesOfLayout } from '../../core/references/index-revisions.js';
import { storeReferences } from '../../core/references/references.js';
import { analyseAhead } from '../../core/templates/compile-ahead.js';
import { type Design, loaded } from '../../core/templates/design.js';
import { checkChain } from '../../core/templates/trials.js';
import type { Work } from '../../core/work/work.js';
import { compileLayout, listPlaceholders, type Name } from '../../engine/index.js';
import type { Prisma } from '../../platform/database/database.js';
import { inField } from '../../platform/http/problem.js';

export type LayoutFields = ContentOf['layout'];

/** Compiles the source, and stores it with the metadata that a master registers its names from. Returns the revision's id. */
export async function addLayoutRevision(
  work: Work,
  layout: Named,
  content: LayoutFields,
  provenance: Provenance,
): Promise<string> {
  const { parentId, source, placeholderCount } = content;
  await analyseAhead(source, parentId === null ? 'root' : 'nested');
  const compiled = inField('source', () => compileLayout(layout.name, source, parentId !== null));
  const names = inField('source', () =>
    listPlaceholders(compiled.declarations, placeholderCount, compiled.source),
  );
  const parentIds = parentId === null ? new Map<string, string>() : await placeholderIds(work, parentId);
  const contents = compiled.contents.flatMap(({ placeholder }) => {
    const id = parentIds.get(placeholder.key);
    return id === undefined ? [] : { id, ...placeholder };
  });
  const placeholders = await declarePlaceholders(work, layout.id, names);
  const columns = {
    ...layoutContentOf(content),
    ...(await stampRevision(work, 'layout', layout.id, provenance)),
  };
  const revisionId = columns.id;
  const fields = content.fields as unknown as Prisma.InputJsonArray;
  await work.db.layoutRevision.createMany({ data: { ...columns, fields, layoutId: layout.id } });
  // Prisma would hold visitors up for a third of a second over 2,000 placeholders.
  await work.db.$executeRaw`
    WITH declared AS (
      INSERT INTO layout_revision_placeholders (revision_id, placeholder_id, name, position)
      SELECT ${revisionId}::uuid, * FROM ROWS FROM (json_to_recordset(${JSON.stringify(placeholders)}::json) AS (id uuid, name text)) WITH ORDINALITY
    ) INSERT INTO layout_revision_contents (revision_id, placeholder_id, name)
    SELECT ${revisionId}::uuid, * FROM json_to_recordset(${JSON.stringify(contents)}::json) AS filled(id uuid, name text)`;
  const references = await referencesOfLayout({ ...content, contents });
  await storeReferences(work, [{ itemType: 'layout', itemId: layout.id, revisionId, references }]);
  return work.store.layouts.remember({ ...columns, placeholders, contents, references }).id;
}

/** Refuses a parent that would make a cycle among the drafts, or a chain too deep for any descendant. */
export function checkParent({ drafts }: Design, { id, name }: Named, parentId: string | null): void {
  const library = drafts.with({ layouts: [{ id, name, revision: { ...BARE_LAYOUT, parentId } }] });
  inField('parent', () => {
    for (const affected of library.withDependants([id]).keys())
      checkChain(library, loaded(library.layouts, affected));
  });
}

/** Gives each name the id that it has had before in this layout, or a new one in the lineage of a namesake. */
async function declarePlaceholders(
  work: Work,
  layoutId: string,
  names: readonly Name[],
): Promise<Placeholder[]> {
  const known = await placeholderIds(work, layoutId);
  const placeholders = names.map(({ name, key }) => ({ id: known.get(key) ?? randomUUID(), name, key }));
  await work.db.$executeRaw`
    INSERT INTO placeholders (layout_id, id, name, key, lineage)
    SELECT ${layoutId}::uuid, *, coalesce((
      SELECT lineage FROM placeholders namesake JOIN layouts l ON l.id = layout_id
      WHERE given.id <> ALL(${[...known.values()]}::uuid[]) AND site_id = ${work.site.id}::uuid AND namesake.key = given.key
        AND lineage NOT IN (SELECT lineage FROM placeholders WHERE layout_id = ${layoutId}::uuid)
      ORDER BY l.deleted_at IS NOT NULL, l.created_at, l.id LIMIT 1), id::text)
    FROM jsonb_to_recordset(${JSON.stringify(placeholders)}::jsonb) AS given(id uuid, name text, key text)
    ON CONFLICT (id) DO UPDATE SET name = excluded.name, merged_into_id = NULL
      WHERE placeholders.name <> excluded.name OR placeholders.merged_into_id IS NOT NULL`;
  return placeholders;
}

async function placeholderIds(work: Work, layoutId: string): Promise<Map<string, string>> {
  const rows = await work.db.placeholder.findMany({ where: { layoutId }, select: { id: true, key: true } });
  return new Map(rows.map(({ key, id }) => [key, id]));
}
