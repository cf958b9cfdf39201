import { inField } from '../api/problem.js';
import { loaded } from '../catalog/catalog.js';
import { analyseAhead, compileAhead } from '../catalog/compile-ahead.js';
import type { ComponentRevision } from '../catalog/revisions.js';
import type { Prisma } from '../database/database.js';
import { checkAgainstEither, componentKeysOf } from '../editing/component-uses.js';
import { checkDeclarations } from '../editing/declarations.js';
import { type Provenance, setDraft, stampRevision } from '../editing/items.js';
import { checkCodeInSource } from '../editing/named-code.js';
import type { Work } from '../editing/work.js';
import { checkComponentCycle, checkComponentUses, compileComponent } from '../engine/index.js';

export type ComponentFields = Pick<ComponentRevision, 'source' | 'properties' | 'description' | 'codeBehind'>;

/** Checks the fields, stores them as a revision and makes it the draft. Every edit of a component ends here. */
export async function saveComponentDraft(
  work: Work,
  { id, name }: { readonly id: string; readonly name: string },
  { source, properties, description, codeBehind }: ComponentFields,
  provenance: Provenance = {},
): Promise<void> {
  checkDeclarations(properties, 'properties');
  const catalog = await work.catalog();
  await analyseAhead(source, properties);
  const compiled = inField('source', () => compileComponent(name, source, properties));
  const columns = {
    ...(await stampRevision(work, 'component', id, provenance)),
    source,
    description,
    codeBehind,
  };
  const componentKeys = componentKeysOf(compiled);
  const revision = { ...columns, properties, componentKeys };

  const drafts = catalog.drafts.with({ components: [{ id, name, revision }] });
  await compileAhead(drafts, [id]);
  inField('source', () => {
    checkComponentCycle(loaded(drafts.components, id), drafts);
    checkAgainstEither(catalog, (library) => {
      checkComponentUses(compiled, library);
    });
    checkCodeInSource(work, 'component', compiled, codeBehind);
  });

  const stored = properties as unknown as Prisma.InputJsonArray;
  await work.db.componentRevision.createMany({ data: { ...columns, componentId: id, properties: stored } });
  await work.db.componentUse.createMany({
    data: componentKeys.map((componentKey) => ({ componentKey, componentRevisionId: revision.id })),
  });
  await setDraft(work, 'component', id, revision.id);
}
