import { setDraft } from '../../core/items/items.js';
import { isNumbered, type LayoutRevision, type Placeholder } from '../../core/items/revisions.js';
import { PINNED_REVISIONS } from '../../core/items/scheduled.js';
import { carryContent, repin } from '../../core/publishing/moves.js';
import { publishRelease } from '../../core/publishing/release.js';
import type { Step } from '../../core/publishing/steps.js';
import { optionsOf, RELEASE_DETAILS } from '../../core/publishing/stored-release.js';
import { refuseForRoutes } from '../../core/references/dependants.js';
import { includesName } from '../../core/site/routes.js';
import { type LayoutItem, loaded } from '../../core/templates/design.js';
import type { Work } from '../../core/work/work.js';
import { checkPlaceholderName, foldCase, nearestName } from '../../engine/index.js';
import { inField, notFound, Problem } from '../../platform/http/problem.js';
import { sourceWithCurrentNames } from './current-names.js';
import { buildLayoutRevision, insertLayoutRevision } from './layout-revisions.js';

/** One of the placeholders that the layout has in its draft or live. */
export function findPlaceholder({ name: layout, draft, published }: LayoutItem, name: string): Placeholder {
  const all = [...draft.placeholders, ...(published?.placeholders ?? [])];
  const found = all.find(({ id, key }) => key === foldCase(name) || id === name);
  if (found !== undefined) return found;
  throw notFound(
    `placeholder in the layout "${layout}" named`,
    name,
    nearestName(
      name,
      all.map((one) => one.name),
    ),
  );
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

interface Mention {
  readonly revisionId: string;
  readonly layoutId: string;
  readonly name: string;
  readonly isDraft: boolean;
  readonly isLive: boolean;
}

/** Copies each current revision that declares or fills one of `ids`, with the names that they have now. */
async function rewriteLayouts(
  work: Work,
  ownerId: string,
  ids: readonly string[],
  note: string,
): Promise<Step[]> {
  const mentions = await work.db.$queryRaw<Mention[]>`
    SELECT r.id AS "revisionId", l.id AS "layoutId", l.name, r.id = l.draft_revision_id AS "isDraft",
      r.id IS NOT DISTINCT FROM l.published_revision_id AS "isLive"
    FROM layout_revisions r JOIN layouts l ON l.id = r.layout_id
    WHERE ${ownerId}::uuid IN (r.layout_id, r.parent_id)
      AND ((l.deleted_at IS NULL AND r.id IN (l.draft_revision_id, l.published_revision_id)) OR r.id IN (${PINNED_REVISIONS}))
    ORDER BY r.number`;
  const revisions = await work.store.layouts.load(
    work.db,
    mentions.map(({ revisionId }) => revisionId),
  );

  const steps: Step[] = [];
  for (const { revisionId, layoutId, name, isDraft, isLive } of mentions) {
    const original = loaded(revisions, revisionId);
    if (![...original.placeholders, ...original.contents].some(({ id }) => ids.includes(id))) continue;
    const source = (await sourceWithCurrentNames(work, original, ids)) ?? original.source;
    const copy = await buildLayoutRevision(
      work,
      { id: layoutId, name },
      { ...original, source },
      { note, origin: original.origin },
    );
    await insertLayoutRevision(work, layoutId, copy);
    await repin(work, [revisionId], [copy.id]);
    if (isDraft) await setDraft(work, 'layout', layoutId, copy.id);
    if (isLive) steps.push({ type: 'layout', id: layoutId, revisionId: copy.id });
  }
  return steps;
}
