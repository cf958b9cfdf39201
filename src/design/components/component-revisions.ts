import type { ContentOf } from '../../core/items/contents.js';
import { type Provenance, setDraft, stampRevision } from '../../core/items/items.js';
import type { ComponentRevision } from '../../core/items/revisions.js';
import { referencesOfComponent } from '../../core/references/index-revisions.js';
import { storeReferences } from '../../core/references/references.js';
import { analyseAhead, compileAhead } from '../../core/templates/compile-ahead.js';
import { checkDeclarations } from '../../core/templates/declarations.js';
import { loaded } from '../../core/templates/design.js';
import { checkCodeInSource } from '../../core/templates/named-code.js';
import { checkAgainstEither } from '../../core/templates/trials.js';
import type { Work } from '../../core/work/work.js';
import {
  checkComponentCycle,
  checkComponentUses,
  compileComponent,
  type CompiledTemplate,
} from '../../engine/index.js';
import type { Prisma } from '../../platform/database/database.js';
import { inField } from '../../platform/http/problem.js';

export type ComponentFields = ContentOf['component'];

interface ComponentIdentity {
  readonly id: string;
  readonly name: string;
}

/** Checks the fields, stores them as a revision and makes it the draft. Every edit of a component ends here. */
export async function saveComponentDraft(
  work: Work,
  { id, name }: ComponentIdentity,
  fields: ComponentFields,
  provenance: Provenance = {},
): Promise<void> {
  checkDeclarations(fields.properties, 'properties');
  const design = await work.design();
  const { revision, compiled } = await buildComponentRevision(work, { id, name }, fields, provenance);

  const drafts = design.drafts.with({ components: [{ id, name, revision }] });
  await compileAhead(drafts, [id]);
  inField('source', () => {
    checkComponentCycle(loaded(drafts.components, id), drafts);
    checkAgainstEither(design, (library) => {
      checkComponentUses(compiled, library);
    });
    checkCodeInSource(work, 'component', compiled, fields.codeBehind);
  });

  await insertComponentRevision(work, id, revision);
  await setDraft(work, 'component', id, revision.id);
}

export async function buildComponentRevision(
  work: Work,
  { id, name }: ComponentIdentity,
  { source, properties, description, codeBehind }: ComponentFields,
  provenance: Provenance,
): Promise<{ revision: ComponentRevision; compiled: CompiledTemplate }> {
  await analyseAhead(source, properties);
  const compiled = inField('source', () => compileComponent(name, source, properties));
  const stamp = await stampRevision(work, 'component', id, provenance);
  const references = await referencesOfComponent({ source, properties });
  return { revision: { ...stamp, source, properties, description, codeBehind, references }, compiled };
}

export async function insertComponentRevision(
  work: Work,
  id: string,
  revision: ComponentRevision,
): Promise<void> {
  const { properties, references, ...columns } = revision;
  const stored = properties as unknown as Prisma.InputJsonArray;
  await work.db.componentRevision.createMany({ data: { ...columns, componentId: id, properties: stored } });
  await storeReferences(work, [{ itemType: 'component', itemId: id, revisionId: revision.id, references }]);
}
