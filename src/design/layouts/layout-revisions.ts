import { randomUUID } from 'node:crypto';
import type { ContentOf } from '../../core/items/contents.js';
import { type Provenance, setDraft, stampRevision } from '../../core/items/items.js';
import type { Named } from '../../core/items/kind.js';
import { BARE_LAYOUT, type LayoutRevision, type Placeholder } from '../../core/items/revisions.js';
import { referencesOfLayout } from '../../core/references/index-revisions.js';
import { storeReferences } from '../../core/references/references.js';
import { analyseAhead } from '../../core/templates/compile-ahead.js';
import { checkDeclarations } from '../../core/templates/declarations.js';
import { type Design, loaded } from '../../core/templates/design.js';
import { checkCodeInSource } from '../../core/templates/named-code.js';
import { checkAgainstEither, checkChain } from '../../core/templates/trials.js';
import type { Work } from '../../core/work/work.js';
import {
  checkComponentUses,
  checkContents,
  compileLayout,
  listPlaceholders,
  type Name,
} from '../../engine/index.js';
import type { Prisma } from '../../platform/database/database.js';
import { inField } from '../../platform/http/problem.js';

export type LayoutFields = ContentOf['layout'];

/** Checks the fields, stores them as a revision and makes it the draft. Every edit of a layout ends here. */
export async function saveLayoutDraft(
  work: Work,
  layout: Named,
  fields: LayoutFields,
  provenance: Provenance = {},
): Promise<void> {
  checkDeclarations(fields.fields, 'fields');
  const design = await work.design();
  checkParent(design, layout, fields.parentId);
  const revision = await buildLayoutRevision(work, layout, fields, provenance);
  inField('source', () => {
    checkSource(work, design, layout, revision);
  });
  await insertLayoutRevision(work, layout.id, revision);
  await setDraft(work, 'layout', layout.id, revision.id);
}

/** Stores a revision that is checked only for what its source alone can show. Returns its id. */
export async function addLayoutRevision(
  work: Work,
  layout: Named,
  fields: LayoutFields,
  provenance: Provenance,
): Promise<string> {
  const revision = await buildLayoutRevision(work, layout, fields, provenance);
  await insertLayoutRevision(work, layout.id, revision);
  return revision.id;
}

/** Compiles the source and works out the metadata that is stored beside it. */
async function buildLayoutRevision(
  work: Work,
  layout: Named,
  { parentId, source, sourceGenerated, placeholderCount, fields, description, codeBehind }: LayoutFields,
  provenance: Provenance,
): Promise<LayoutRevision> {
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
  return {
    ...(await stampRevision(work, 'layout', layout.id, provenance)),
    parentId,
    source,
    sourceGenerated,
    placeholderCount,
    fields,
    description,
    codeBehind,
    placeholders: await declarePlaceholders(work, layout.id, names),
    contents,
    references: await referencesOfLayout({ source, fields, parentId, contents }),
  };
}

async function insertLayoutRevision(work: Work, layoutId: string, revision: LayoutRevision): Promise<void> {
  const { placeholders, contents, references, ...columns } = revision;
  const revisionId = revision.id;
  const fields = revision.fields as unknown as Prisma.InputJsonArray;
  await work.db.layoutRevision.createMany({ data: { ...columns, fields, layoutId } });
  const toRow = ({ id, name }: Placeholder): Prisma.LayoutRevisionContentCreateManyInput => ({
    revisionId,
    placeholderId: id,
    name,
  });
  await work.db.layoutRevisionPlaceholder.createMany({
    data: placeholders.map((one, index) => ({ ...toRow(one), position: index + 1 })),
  });
  if (contents.length > 0) await work.db.layoutRevisionContent.createMany({ data: contents.map(toRow) });
  await storeReferences(work, [{ itemType: 'layout', itemId: layoutId, revisionId, references }]);
  work.store.layouts.remember(revision);
}

/** Refuses a parent that would make a cycle among the drafts, or a chain too deep for any descendant. */
export function checkParent({ drafts }: Design, { id, name }: Named, parentId: string | null): void {
  const library = drafts.with({ layouts: [{ id, name, revision: { ...BARE_LAYOUT, parentId } }] });
  inField('parent', () => {
    for (const affected of library.withDependants([id]).keys())
      checkChain(library, loaded(library.layouts, affected));
  });
}

function checkSource(work: Work, design: Design, { id, name }: Named, revision: LayoutRevision): void {
  const layout = loaded(design.drafts.with({ layouts: [{ id, name, revision }] }).layouts, id);
  checkAgainstEither(design, (library) => {
    checkContents(layout, library);
  });
  checkAgainstEither(design, (library) => {
    checkComponentUses(layout.compiled(), library);
  });
  checkCodeInSource(work, 'layout', layout.compiled(), revision.codeBehind);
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
