/** Renames what a component or a layout declares: a property or a field, a field of a list's items, or an option. */
import { foldCase, formerName, nearestName } from '../../engine/index.js';
import { inField, notFound, Problem } from '../../platform/http/problem.js';
import { PropertyName, type RenameProperty } from '../../platform/http/properties.js';
import { parseInput } from '../../platform/http/validation.js';
import { declaredBy } from '../items/revisions.js';
import { declaredFields } from '../pages/page-details.js';
import type { ComponentItem, Design, LayoutItem } from '../templates/design.js';
import type { Work } from '../work/work.js';
import { carryRename, currentRevisions, findReaders, type Reader, refuseFor } from './carry-rename.js';
import { type Change, declares, reversed } from './rename-content.js';

/** `{{component}}` takes these for itself. */
const RESERVED = ['controlId', 'clientIdMode'];

/** `name` is a property's, or "list.field". */
export async function renameProperty(
  work: Work,
  owner: ComponentItem | LayoutItem,
  name: string,
  { to, option }: RenameProperty,
  rollbackOfId?: string,
): Promise<void> {
  const isComponent = 'properties' in owner.draft;
  const [type, kind] = isComponent ? (['component', 'property'] as const) : (['layout', 'field'] as const);
  const rename = { kind, path: name.split('.'), option, to };
  const subject = `${option === undefined ? '' : `the option "${option}" of `}the ${kind} "${name}" of the ${type} "${owner.name}"`;
  const [draft, live] = [declaredBy(owner.draft), declaredBy(owner.published)];
  const joins = declares(draft, reversed(rename)) && !declares(draft, rename);
  if (
    !declares(draft, rename) &&
    !declares(live, rename) &&
    !(joins && (await onceDeclared(work, owner, rename)))
  ) {
    const suggestion = nearestName(name, draft);
    throw notFound(
      `${option === undefined ? kind : 'option'} in the ${type} "${owner.name}" named`,
      option ?? name,
      suggestion,
    );
  }
  if (to === formerName(rename)) return;
  if (option === undefined) inField('to', () => parseInput(PropertyName, to));
  if (isComponent && name === formerName(rename) && RESERVED.includes(to))
    throw Problem.of(
      'invalid-rename',
      `Templates use "${to}" to name the control, so no property can have it.`,
      { field: 'to' },
    );

  const { change, holderIds } = isComponent
    ? {
        change: { ...rename, joins, ownerId: owner.id, component: foldCase(owner.name) },
        holderIds: new Set([owner.id]),
      }
    : await planField(work, owner.id, { ...rename, joins }, declares(live, rename));
  await checkNameFree(work, change, holderIds);
  if (rename.path.length > 1 || option !== undefined) {
    refuseFor(
      (await findReaders(work, change)).filter(({ isEntangled }) => isEntangled),
      `There is no way to rename ${subject} everywhere`,
      'These pass its value to a component, or pass it a value that comes from elsewhere. Write the value out there first.',
    );
  }
  await work.audit(`${kind}.rename`, owner.id, { name: owner.name, from: option ?? name, to });
  await carryRename(work, change, {
    subject,
    record: { ownerId: owner.id, path: rename.path, option, to },
    rollbackOfId,
  });
}

async function onceDeclared(work: Work, { id }: { id: string }, { path, option }: Change): Promise<boolean> {
  const pattern = path.reduceRight<object>(
    (inner, name, index) => (index === path.length - 1 ? { name, ...inner } : { name, fields: [inner] }),
    option === undefined ? {} : { options: [option] },
  );
  const wanted = { array_contains: [pattern] };
  const components = await work.db.componentRevision.count({
    where: { componentId: id, properties: wanted },
  });
  return components + (await work.db.layoutRevision.count({ where: { layoutId: id, fields: wanted } })) > 0;
}

async function checkNameFree(work: Work, change: Change, holderIds: ReadonlySet<string>): Promise<void> {
  for await (const batch of currentRevisions(work, [], [...holderIds])) {
    for (const { type, name, content } of batch) {
      const declared = 'source' in content ? declaredBy(content) : [];
      if (declares(declared, reversed(change)) && (change.joins !== true || declares(declared, change)))
        throw Problem.of('name-taken', `The ${type} "${name}" already has "${change.to}".`, { field: 'to' });
    }
  }
}

/**
 * A field is renamed in every layout that shares it through its chain. Another layout's field of the same name is
 * left alone, unless one template reads both: to that template they are one field, so both are renamed.
 */
async function planField(
  work: Work,
  ownerId: string,
  rename: Change,
  isLive: boolean,
): Promise<{ change: Change; holderIds: Set<string> }> {
  const design = await work.design();
  const [name = ''] = rename.path;
  const isWholeField = rename.path.length === 1 && rename.option === undefined;
  const [withOld, withNew] = [layoutsWith(design, name), isWholeField ? layoutsWith(design, rename.to) : []];
  const plan = (roots: readonly string[]): { change: Change; holderIds: Set<string>; rivalIds: string[] } => {
    const holderIds = withDescendants(design, roots);
    const above = withAncestors(design, holderIds);
    const rivalIds = [...withOld, ...withNew].filter((id) => !above.has(id));
    const sparedIds = [...withAncestors(design, rivalIds)].filter((id) => !above.has(id));
    const clashing = withNew.filter((id) => above.has(id));
    return { change: { ...rename, sparedIds }, holderIds: new Set([...holderIds, ...clashing]), rivalIds };
  };
  const sharedReaders = async ({ change, rivalIds }: ReturnType<typeof plan>): Promise<Reader[]> => {
    if (rivalIds.length === 0) return [];
    const aboveRivals = withAncestors(design, rivalIds);
    return (await findReaders(work, change)).filter(
      ({ type, id, reaches }) => reaches.includes('other') || type === 'component' || aboveRivals.has(id),
    );
  };

  let planned = plan([ownerId, ...withOld.filter((id) => withAncestors(design, [ownerId]).has(id))]);
  if (planned.rivalIds.some((id) => withOld.includes(id)) && (await sharedReaders(planned)).length > 0)
    planned = plan([ownerId, ...withOld]);
  const refusal = `The field "${name}" cannot be given the name "${rename.to}"`;
  const rivalIds = planned.rivalIds.filter((id) => withNew.includes(id));
  if (rename.joins === true) return planned;
  refuseFor(
    await sharedReaders({ ...planned, rivalIds }),
    refusal,
    `These would then show the field of that name that the layout "${design.drafts.nameOf(rivalIds[0] ?? '')}" has. Choose another name.`,
  );
  if (isWholeField && isLive) {
    const readers = (await findReaders(work, reversed(planned.change))).filter((reader) => reader.isLive);
    refuseFor(
      readers,
      refusal,
      'These read that name already, so pages would begin to show the field there. Change them first, or choose another name.',
    );
  }
  return planned;
}

function layoutsWith({ layouts, drafts, live }: Design, name: string): string[] {
  return layouts
    .map(({ id }) => id)
    .filter((id) =>
      [drafts, live].some((library) => declares(declaredFields(library, id), { path: [name] })),
    );
}

function withDescendants({ drafts, live }: Design, ids: readonly string[]): Set<string> {
  return new Set([drafts, live].flatMap((library) => [...library.withDependants(ids).keys()]));
}

function withAncestors({ drafts, live }: Design, ids: Iterable<string>): Set<string> {
  const all = new Set(ids);
  for (const id of all)
    for (const { layouts } of [drafts, live]) all.add(layouts.get(id)?.revision.parentId ?? id);
  return all;
}
