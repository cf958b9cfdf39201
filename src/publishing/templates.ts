import { Problem } from '../api/problem.js';
import { type Catalog, TABLES } from '../catalog/catalog.js';
import type { Library, LibraryComponent, LibraryLayout } from '../catalog/library.js';
import { suggestRenamesBetween } from '../catalog/rename-suggestions.js';
import { siteData } from '../catalog/site.js';
import { checkChain, tryComponent, tryLayout } from '../catalog/trials.js';
import type { Work } from '../editing/work.js';
import { checkComponentCycle, checkComponentUses, listNames, type SiteData } from '../engine/index.js';
import { checkLive } from './dependencies.js';
import { paced } from './pace.js';
import type { Step, TakenStep } from './steps.js';

/** Moves the published pointers of layouts and components, and checks the live set that results. */
export async function publishTemplates(work: Work, steps: readonly Step[]): Promise<TakenStep[]> {
  const before = (await work.catalog()).live;
  const taken = steps.map((step) => ({
    ...step,
    fromRevisionId: (before.layouts.get(step.id) ?? before.components.get(step.id))?.revision.id ?? null,
  }));
  const changed = taken.filter(({ revisionId, fromRevisionId }) => revisionId !== fromRevisionId);
  if (changed.length === 0) return taken;

  for (const { type, id, revisionId } of changed) {
    await work.db.$executeRaw`
      UPDATE ${TABLES[type].items} SET published_revision_id = ${revisionId}::uuid, version = version + 1, updated_at = now()
      WHERE id = ${id}::uuid`;
  }
  work.forgetCatalog();
  const publishedIds = new Set(changed.filter(({ revisionId }) => revisionId !== null).map(({ id }) => id));
  await checkPublished(await work.catalog(), publishedIds, siteData(work.site));
  await checkDependants(before, (await work.catalog()).live, publishedIds, siteData(work.site));
  return taken;
}

async function checkPublished(catalog: Catalog, ids: ReadonlySet<string>, site: SiteData): Promise<void> {
  const { live } = catalog;
  const layouts = [...live.layouts.values()].filter(({ id }) => ids.has(id));
  const components = [...live.components.values()].filter(({ id }) => ids.has(id));
  for await (const component of paced(components)) checkComponent(catalog, component);
  for await (const layout of paced(layouts)) checkLayout(catalog, layout);
  for await (const component of paced(components)) tryComponent(live, component, site);
  for await (const layout of paced(layouts)) tryLayout(live, layout, site);
}

function checkComponent(catalog: Catalog, component: LibraryComponent): void {
  checkLive(catalog, `The component "${component.name}"`, component.revision.componentIds);
  checkComponentCycle(component, catalog.live);
  checkComponentUses(component.compiled(), catalog.live);
}

function checkLayout(catalog: Catalog, layout: LibraryLayout): void {
  const { parentId, componentIds, contents } = layout.revision;
  checkLive(catalog, `The layout "${layout.name}"`, [parentId, ...componentIds]);
  checkChain(catalog.live, layout);
  checkComponentUses(layout.compiled(), catalog.live);

  const [liveParent, draftParent] = [catalog.live, catalog.drafts].map(({ layouts }) =>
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

/** Live layouts that are not part of the release must still work under it. */
async function checkDependants(
  before: Library,
  live: Library,
  ids: ReadonlySet<string>,
  site: SiteData,
): Promise<void> {
  const broken = [];
  for await (const id of paced(live.withDependants(ids))) {
    const layout = live.layouts.get(id);
    if (layout === undefined || ids.has(id)) continue;
    try {
      tryLayout(live, layout, site);
    } catch (error) {
      const problem = Problem.from(error);
      if (problem === undefined) throw error;
      broken.push({ id, name: layout.name, code: problem.code, detail: problem.message, ...problem.members });
    }
  }
  if (broken.length === 0) return;

  const suggestedRenames = suggestRenamesBetween(before, live);
  const names = listNames(broken.map(({ name }) => name));
  const detail = `This would break ${names}. ${broken[0]?.detail ?? ''} Publish the fix first, or in the same release.`;
  throw Problem.of('would-break-layouts', detail, { layouts: broken, suggestedRenames });
}
