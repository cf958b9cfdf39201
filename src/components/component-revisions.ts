import { inField } from '../api/problem.js';
import { loaded } from '../catalog/catalog.js';
import type { ComponentRevision } from '../catalog/revisions.js';
import type { Prisma } from '../database/database.js';
import { checkAgainstEither, componentKeysOf } from '../editing/component-uses.js';
import { type Provenance, setDraft, stampRevision } from '../editing/items.js';
import { checkCodeInSource } from '../editing/named-code.js';
import type { Work } from '../editing/work.js';
import {
  checkComponentCycle,
  checkComponentUses,
  checkValue,
  compileComponent,
  Fault,
  type PropertyDefinition,
} from '../engine/index.js';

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
  const compiled = inField('source', () => compileComponent(name, source, properties));
  const columns = {
    ...(await stampRevision(work, 'component', id, provenance)),
    source,
    description,
    codeBehind,
  };
  const componentKeys = componentKeysOf(compiled.components);
  const revision = { ...columns, properties, componentKeys };

  const drafts = catalog.drafts.with({ components: [{ id, name, revision }] });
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

function checkDeclarations(properties: readonly PropertyDefinition[], field: string): void {
  for (const [index, property] of properties.entries()) {
    const { name, type, options, fields } = property;
    const refuse = (problem: string): Fault =>
      new Fault('invalid-property', `The property "${name}" ${problem}.`);
    if (fields !== undefined) checkDeclarations(fields, `${field}.${index}.fields`);
    inField(`${field}.${index}`, () => {
      if (properties.findIndex((other) => other.name === name) < index) throw refuse('is declared twice');
      if (type === 'choice' && options === undefined) throw refuse('is a choice, so it needs "options"');
      if (type !== 'choice' && options !== undefined)
        throw refuse('has "options", so its type must be "choice"');
      if (type !== 'list' && fields !== undefined) throw refuse('has "fields", so its type must be "list"');
      if (property.default !== undefined && property.default !== null)
        checkValue(property, property.default, 'The default');
    });
  }
}
