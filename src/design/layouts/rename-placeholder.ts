import { loadRevision } from '../../core/items/load-revisions.js';
import { isNumbered, type LayoutRevision, type Placeholder } from '../../core/items/revisions.js';
import { carryContent } from '../../core/publishing/moves.js';
import { publishRelease } from '../../core/publishing/release.js';
import type { Step } from '../../core/publishing/steps.js';
import { optionsOf, RELEASE_DETAILS } from '../../core/publishing/stored-release.js';
import { refuseForRoutes } from '../../core/references/dependants.js';
import { type Current, currentRevisions, replaceRevisions } from '../../core/renames/carry-rename.js';
import { includesName } from '../../core/site/layout-routes.js';
import type { LayoutItem } from '../../core/templates/design.js';
import { currentPlaceholders } from '../../core/templates/placeholders.js';
import { readSource } from '../../core/templates/source-jobs.js';
import type { Work } from '../../core/work/work.js';
import { checkPlaceholderName, foldCase, nearestName } from '../../engine/index.js';
import { inField, notFound, Problem } from '../../platform/http/problem.js';

/** One of the placeholders that the layout has in its draft or live. */
export function findPlaceholder({ name: layout, draft, published }: LayoutItem, name: string): Placeholder {
  const all = [...draft.placeholders, ...(published?.placeholders ?? [])];
  const found = all.find(({ id, key }) => key === foldCase(name) || id === name);
  if (found !== undefined) return found;
  throw notFound(`placeholder in the layout "${layout}" named`, name, nearestName(name, all));
}

/**
 * Renames a placeholder everywhere at once: in the layout and its children, whether draft, live or scheduled.
 * Pages hold their content under its id, so they are not rewritten, and what is served stays the same.
 */
export async function renamePlaceholder(
  work: Work,
  layout: LayoutItem,
  placeholder: Placeholder,
  to: string,
  rollbackOfId?: string,
): Promise<void> {
  const { id, name: from } = placeholder;
  if (to === from) return;
  const namesake = await work.db.placeholder.findFirst({
    where: { layoutId: layout.id, key: foldCase(to), id: { not: id } },
  });
  checkRename(layout, placeholder, to, namesake?.id);
  if (foldCase(to) !== placeholder.key) checkNoRouteFills(work, layout, from);

  // The usual case of a suggested rename: the draft's source has the new name already.
  const mergedId = namesake !== null && declares(layout.draft, namesake.id) ? namesake.id : undefined;
  if (namesake !== null) await stepAside(work, namesake, mergedId === undefined ? null : id);
  await work.db.placeholder.updateMany({ where: { id }, data: { name: to, key: foldCase(to) } });

  const note = `"${from}" renamed to "${to}" in the layout "${layout.name}"`;
  const steps = await rewriteLayouts(work, layout.id, [id, namesake?.id ?? id], note);
  if (mergedId !== undefined) {
    await retargetMoves(work, layout.id, mergedId, id);
    await carryContent(
      work,
      { layoutId: layout.id, moves: new Map([[mergedId, id]]), note, draftsOnly: true },
      new Map(),
    );
  }
  await work.audit('placeholder.rename', layout.id, { name: layout.name, from, to });
  if (steps.length === 0 && rollbackOfId === undefined) return;
  const rename = { layoutId: layout.id, placeholderId: id, from, to };
  const name = `Rename "${from}" to "${to}" in the layout "${layout.name}"`;
  await publishRelease(work, { name, steps, options: { rename }, rollbackOfId });
}

function declares(revision: LayoutRevision | undefined, id: string | undefined): boolean {
  return revision?.placeholders.some((placeholder) => placeholder.id === id) ?? false;
}

function checkRename(
  { name, draft, published }: LayoutItem,
  placeholder: Placeholder,
  to: string,
  namesakeId?: string,
): void {
  inField('to', () => {
    checkPlaceholderName(to);
  });
  if (
    [draft, published].some(
      (revision) => revision && declares(revision, placeholder.id) && isNumbered(placeholder, revision),
    )
  ) {
    const detail = `"${placeholder.name}" is named by placeholderCount. Declare a named placeholder, and publish with "move".`;
    throw Problem.of('invalid-rename', detail);
  }
  if (declares(published, namesakeId) || (declares(draft, namesakeId) && declares(draft, placeholder.id))) {
    throw Problem.of('name-taken', `The layout "${name}" already has a placeholder "${to}".`, {
      field: 'to',
    });
  }
}

function checkNoRouteFills(
  { application }: Work,
  { name, published }: LayoutItem,
  placeholder: string,
): void {
  if (published === undefined) return;
  const routes = application.routes.filter(
    (route) => foldCase(route.layout) === foldCase(name) && includesName(route.placeholders, placeholder),
  );
  refuseForRoutes(routes, `The placeholder "${placeholder}" of the layout "${name}" cannot be renamed`);
}

/** Frees a name that another placeholder has had. That one keeps its content, under a name of its own. */
async function stepAside(work: Work, { id, name }: Placeholder, mergedIntoId: string | null): Promise<void> {
  const parked = `${name.slice(0, 80).replace(/\p{Cs}$/u, '')}-former-${id.slice(0, 8)}`;
  await work.db.placeholder.updateMany({
    where: { id },
    data: { name: parked, key: foldCase(parked), mergedIntoId },
  });
}

/** A prepared release's moves into the merged placeholder now go to the renamed one, whose own content stays. */
async function retargetMoves(work: Work, layoutId: string, mergedId: string, id: string): Promise<void> {
  const where = { siteId: work.site.id, releasedAt: null, items: { some: { itemId: layoutId } } };
  for (const release of await work.db.release.findMany({ where, include: RELEASE_DETAILS })) {
    const options = optionsOf(release);
    const own = options.moves?.[layoutId] ?? [];
    if (!own.some(([, to]) => to === mergedId)) continue;
    const kept = own
      .filter(([from]) => from !== id)
      .map(([from, to]) => [from, to === mergedId ? id : to] as const);
    const moves = { ...options.moves, [layoutId]: kept };
    await work.db.release.updateMany({ where: { id: release.id }, data: { options: { ...options, moves } } });
  }
}

/** Copies each current revision that declares or fills one of `ids`, with the names that they have now. */
async function rewriteLayouts(
  work: Work,
  ownerId: string,
  ids: readonly string[],
  note: string,
): Promise<Step[]> {
  const steps: Step[] = [];
  for await (const batch of currentRevisions(
    work,
    [{ type: 'layout', key: ownerId }],
    [ownerId],
    ['layout'],
  )) {
    const copies: Current[] = [];
    for (const layout of batch) {
      const original = await loadRevision(work, 'layout', layout.revisionId);
      if (![...original.placeholders, ...original.contents].some(({ id }) => ids.includes(id))) continue;
      const source = (await sourceWithCurrentNames(work, original, ids)) ?? original.source;
      copies.push({ ...layout, content: { ...original, source } });
    }
    steps.push(...(await replaceRevisions(work, copies, note)));
  }
  return steps;
}

/**
 * The source of an old revision, with the names that its placeholders and its parent's have since been given.
 * Undefined if no rename has touched it. Only those in `respelled` are changed for letter case alone.
 */
export async function sourceWithCurrentNames(
  work: Work,
  revision: LayoutRevision,
  respelled: readonly string[] = [],
): Promise<string | undefined> {
  const renamesOf = async (placeholders: readonly Placeholder[]): Promise<Map<string, string>> => {
    const current = await currentPlaceholders(
      work,
      placeholders.map(({ id }) => id),
    );
    return new Map(
      placeholders.flatMap(({ id, key }) => {
        const now = current.get(id);
        return now === undefined || (now.id === id && now.key === key && !respelled.includes(id))
          ? []
          : [[key, now.name]];
      }),
    );
  };
  const [own, parent] = [await renamesOf(revision.placeholders), await renamesOf(revision.contents)];
  return own.size + parent.size === 0
    ? undefined
    : readSource('renameInSource', revision.source, { own, parent });
}
