import { listNames, type SiteData } from '../../engine/index.js';
import { Problem, problemOf } from '../../platform/http/problem.js';
import { paced } from '../../platform/threads/turns.js';
import { updateNamed } from '../items/items.js';
import { siteData } from '../site/site.js';
import { compileAhead } from '../templates/compile-ahead.js';
import type { Design, NamedType } from '../templates/design.js';
import type { Library, LibraryLayout } from '../templates/library.js';
import { checkNewCodeBehind } from '../templates/named-code.js';
import { suggestRenamesBetween } from '../templates/rename-suggestions.js';
import { tryTemplate } from '../templates/trials.js';
import type { Work } from '../work/work.js';
import { isChange, type TakenStep, type TemplateStep } from './steps.js';

/** Moves the published pointers of layouts, components and assets, and checks the live set that results. */
export async function publishTemplates(
  work: Work,
  steps: readonly TemplateStep[],
): Promise<(TemplateStep & Pick<TakenStep, 'fromRevisionId'>)[]> {
  const before = (await work.design()).live;
  const taken = steps.map((step) => ({
    ...step,
    fromRevisionId: before.item(step.id)?.revision.id ?? null,
  }));
  const changed = taken.filter(isChange);
  if (changed.length === 0) return taken;

  for (const { type, id, revisionId } of changed)
    await updateNamed(work, type, id, { publishedRevisionId: revisionId });

  const publishedIds = new Set(changed.filter(({ revisionId }) => revisionId !== null).map(({ id }) => id));
  checkCodeBehind(work, changed, before, (await work.design()).live);
  await checkPublished(await work.design(), publishedIds, siteData(work.site));
  await checkDependants(before, (await work.design()).live, publishedIds, siteData(work.site));
  return taken;
}

function checkCodeBehind(work: Work, steps: readonly TemplateStep[], before: Library, live: Library): void {
  for (const { type, id } of steps) {
    if (type === 'asset') continue;
    const [previous, next] = [before, live].map(
      (library) => library.layouts.get(id) ?? library.components.get(id),
    );
    if (next === undefined) continue;
    const problem = problemOf(() => {
      checkNewCodeBehind(work, type, next, previous);
    });
    if (problem !== undefined) throw problem.with({ item: { type, id, name: next.name } });
  }
}

async function checkPublished(design: Design, ids: ReadonlySet<string>, site: SiteData): Promise<void> {
  const { live, drafts } = design;
  for (const { id, name, needs } of [
    ...live.components.values(),
    ...live.layouts.values(),
    ...live.assets.values(),
  ]) {
    if (ids.has(id)) checkLive(design, `"${name}"`, drafts.needsOf(needs));
  }
  for (const layout of live.layouts.values()) if (ids.has(layout.id)) checkParentIsReady(design, layout);
  await compileAhead(live, live.withDependants(ids).keys());
  for await (const id of paced(ids)) tryTemplate(live, id, site);
}

function checkParentIsReady(design: Design, layout: LibraryLayout): void {
  const { parentId, contents } = layout.revision;
  const [liveParent, draftParent] = [design.live, design.drafts].map(({ layouts }) =>
    layouts.get(parentId ?? ''),
  );
  const early = contents.find(
    ({ id }) => !liveParent?.placeholderById(id) && draftParent?.placeholderById(id),
  );
  if (early === undefined || draftParent === undefined) return;
  const detail =
    `The layout "${layout.name}" fills "${early.name}", which only the draft of "${draftParent.name}" has. ` +
    'Publish that draft first, or in the same release.';
  throw Problem.of('not-published', detail, {
    missing: [{ type: 'layout', id: parentId, name: draftParent.name }],
  });
}

/** Live layouts and components that are not part of the release must still work under it. */
async function checkDependants(
  before: Library,
  live: Library,
  ids: ReadonlySet<string>,
  site: SiteData,
): Promise<void> {
  const broken = [];
  for await (const id of paced(live.withDependants(ids).keys())) {
    if (ids.has(id)) continue;
    const problem = problemOf(() => {
      tryTemplate(live, id, site);
    });
    if (problem === undefined) continue;
    const type = live.layouts.has(id) ? 'layout' : 'component';
    broken.push({ type, id, name: live.nameOf(id), problem: problem.toDocument() });
  }
  if (broken.length === 0) return;

  const suggestedRenames = suggestRenamesBetween(before, live);
  const names = listNames(broken);
  const detail = `This would break ${names}. ${String(broken[0]?.problem.detail)} Publish the fix first, or in the same release.`;
  throw Problem.of('would-break-layouts', detail, { broken, suggestedRenames });
}

interface Dependency {
  type: NamedType;
  id: string;
  name: string;
}

/** Those of the needed items that are not live, and what their drafts need in turn. */
export function unpublishedNeeds({ live, drafts }: Design, neededIds: readonly string[]): Dependency[] {
  const missing: Dependency[] = [];
  const ids = new Set(neededIds);
  for (const id of ids) {
    if (live.item(id) !== undefined) continue;
    const draft = drafts.item(id);
    // Components and assets are looked up by name, so only a layout can be needed and gone.
    missing.push({ type: draft?.type ?? 'layout', id, name: drafts.nameOf(id) });
    for (const next of draft === undefined ? [] : drafts.needsOf(draft.needs)) ids.add(next);
  }
  return missing;
}

/** Refuses to publish `subject` unless all it builds on is live. Lists everything that would have to go with it. */
export function checkLive(design: Design, subject: string, neededIds: readonly string[]): void {
  const missing = unpublishedNeeds(design, neededIds);
  if (missing.length === 0) return;
  const detail = missing.some(({ id, name }) => id === name)
    ? `${subject} needs a layout that is in the trash. Restore and publish that first.`
    : `${subject} needs ${listNames(missing)} to be published, before it or in the same release.`;
  throw Problem.of('not-published', detail, { missing });
}
