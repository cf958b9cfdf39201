/** The work that the trial thread does. Everything here goes in and comes out as plain data. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { blocksIn, typeOf } from '../../core/blocks/blocks.js';
import { checkComponentValues } from '../../core/blocks/types/component.js';
import type { PageContent, PageRevision } from '../../core/items/revisions.js';
import { definePage, moveContent, newlyUnplaced } from '../../core/pages/page-definition.js';
import type { Step } from '../../core/publishing/steps.js';
import { topicsRead } from '../../core/site/topics.js';
import type { Library } from '../../core/templates/library.js';
import { tryTemplate } from '../../core/templates/trials.js';
import {
  ancestorPaths,
  type Region,
  type RenderedPage,
  type RenderEnvironment,
  renderPage,
  type SiteData,
} from '../../engine/index.js';
import { Problem, problemOf } from '../../platform/http/problem.js';
import type { PageFinding, ProblemDocument, Rendering } from './impact.schemas.js';

const SLICE_MS = 20;

/** The two states of a site that are compared. `Templates` is a library, or on its way to the thread, its choices. */
export interface Scene<Templates> {
  readonly sites: Readonly<Record<Side, SiteData>>;
  /** The steps for menus and the other data kinds. */
  readonly dataSteps: readonly Step[];
  readonly before: Templates;
  readonly after: Templates;
  /** Both renders read the same clock. */
  readonly now: number;
  readonly basePath: string | undefined;
  /** By layout id, then from placeholder id to placeholder id. */
  readonly moves: Readonly<Record<string, Readonly<Record<string, string>> | undefined>>;
}

export type Side = 'before' | 'after';

/** One page's trials, as revision ids. A null `before` is not live yet, and a null `after` is being unpublished. */
export interface PageTrials {
  readonly id: string;
  readonly trials: readonly {
    readonly state: 'published' | 'draft';
    readonly before: string | null;
    readonly after: string | null;
    /** It names nothing that changes, but may inherit content that does. What its render reads decides. */
    readonly isHeir: boolean;
  }[];
}

interface PageBatch {
  readonly pages: readonly PageTrials[];
  /** A JSON array of PageRevision. It is parsed here, so that the thread which serves visitors need not. */
  readonly revisions: string;
  /** Layouts that overspend with no content at all. Trying each of their pages could take hours. */
  readonly hopeless: Readonly<Record<string, ProblemDocument>>;
  /** What the change would announce, and the templates that build on that. */
  readonly topics: readonly string[];
  readonly inherited: InheritedBlocks | undefined;
}

export const TRIAL_JOBS = {
  /** The error of each of these layouts and components that has one. */
  async templates(
    { after, sites }: Scene<Library>,
    ids: readonly string[],
  ): Promise<Record<string, ProblemDocument>> {
    const errors: Record<string, ProblemDocument> = {};
    for (const id of ids) {
      const problem = problemOf(() => {
        tryTemplate(after, id, sites.after);
      });
      if (problem !== undefined) errors[id] = problem.toDocument();
      await nextTurn();
    }
    return errors;
  },

  /** The records of inherited content that these pages read, before or after. */
  inheritedKeys({ before, after }: Scene<Library>, revisions: string): Promise<string[]> {
    const keys = (JSON.parse(revisions) as PageRevision[])
      .flatMap((page) => [...inheritedKeys(page, before), ...inheritedKeys(page, after)])
      .flatMap(([, some]) => some);
    return Promise.resolve([...new Set(keys)]);
  },

  /** Leaves out the pages that are not affected after all. */
  async pages(scene: Scene<Library>, batch: PageBatch): Promise<PageFinding[]> {
    const revisions = new Map(
      (JSON.parse(batch.revisions) as PageRevision[]).map((revision) => [revision.id, revision]),
    );
    const findings = [];
    let sliceEnd = performance.now() + SLICE_MS;
    for (const { id, trials } of batch.pages) {
      const affected = trials.filter(
        ({ isHeir, before }) => !isHeir || readsChange(scene, revisions.get(before ?? ''), batch),
      );
      if (affected.length > 0) findings.push(examine(scene, { id, trials: affected }, revisions, batch));
      if (performance.now() < sliceEnd) continue;
      // Lets a preview that is waiting go first.
      await nextTurn();
      sliceEnd = performance.now() + SLICE_MS;
    }
    return findings;
  },

  /** A page on one side of the scene. With `inspect`, its placeholders are marked and listed. */
  preview(
    scene: Scene<Library>,
    { page, side, inspect }: { page: PageRevision; side: Side; inspect: boolean },
  ): Promise<Rendering & { regions: Region[]; isPartial: boolean }> {
    const regions: Region[] = [];
    return Promise.resolve({ ...tryPage(scene, page, side, inspect ? regions : undefined), regions });
  },
};

/** The same test by which a publish outdates a page in the cache. One that fails as it is might read anything. */
function readsChange(
  { sites: { before: site }, now, before: library }: Scene<Library>,
  page: PageRevision | undefined,
  { topics, inherited }: PageBatch,
): boolean {
  if (page === undefined) return false;
  let read = topics;
  problemOf(() => {
    const definition = definePage(withInherited(page, library, inherited), library);
    read = topicsRead(renderPage(definition, { site, now, library }).reads, site);
  });
  return read.some((topic) => topics.includes(topic));
}

function examine(
  scene: Scene<Library>,
  { id, trials }: PageTrials,
  revisions: ReadonlyMap<string, PageRevision>,
  { hopeless, inherited }: PageBatch,
): PageFinding {
  const finding: PageFinding = {
    id,
    path: '',
    title: '',
    layout: '',
    broken: false,
    errors: [],
    unplaced: [],
  };
  // The live page comes last, so the report knows the page by its live path.
  for (const { state, ...ids } of trials.toReversed()) {
    const [previous, stored] = [revisions.get(ids.before ?? ''), revisions.get(ids.after ?? '')];
    const page = stored && withMoves(scene, stored);
    const { path = '', title = '', layoutId = '' } = page ?? previous ?? {};
    Object.assign(finding, { path, title, layout: scene.after.nameOf(layoutId) });
    if (page === undefined) continue;

    const overspent = hopeless[layoutId];
    finding.errors.unshift(
      ...(overspent === undefined
        ? errorsOf(
            scene,
            withInherited(page, scene.after, inherited),
            previous && withInherited(previous, scene.before, inherited),
          )
        : [{ existing: false, problem: overspent }]
      ).map((error) => ({ state, ...error })),
    );
    for (const { placeholderId, blocks } of newlyUnplaced(page, scene.after, previous, scene.before)) {
      const placeholder = nameOfPlaceholder(scene.before, placeholderId);
      finding.unplaced = finding.unplaced.filter((known) => known.placeholderId !== placeholderId);
      finding.unplaced.push({ placeholder, placeholderId, blockCount: blocks.length });
    }
  }
  finding.broken = finding.errors.length + finding.unplaced.length > 0;
  return finding;
}

/** A failure to render is always reported. Content that visitors do not get is, only if the change causes that. */
function errorsOf(
  { sites, now, before, after }: Scene<Library>,
  page: PageRevision,
  previous: PageRevision | undefined,
): { existing: boolean; problem: ProblemDocument }[] {
  const faults = new Map(
    faultsOf(page, { site: sites.after, now, library: after }).map(({ key, problem }) => [key, problem]),
  );
  if (faults.size === 0) return [];
  const known = new Set(
    previous && faultsOf(previous, { site: sites.before, now, library: before }).map(({ key }) => key),
  );
  return [...faults]
    .filter(([key]) => key === RENDER_FAILS || !known.has(key))
    .map(([key, problem]) => ({ existing: known.has(key), problem: problem.toDocument() }));
}

function tryPage(
  scene: Scene<Library>,
  page: PageRevision,
  side: Side,
  regions?: Region[],
): Rendering & { isPartial: boolean } {
  let rendered: RenderedPage | undefined;
  const { now, basePath, sites, [side]: library } = scene;
  const environment = { site: sites[side], library, now, regions, basePath };
  const problem = problemOf(() => (rendered = renderPage(definePage(page, library), environment)));
  return {
    html: rendered?.html ?? null,
    // It lacks what code or records would add.
    isPartial: rendered?.namesCode === true || rendered?.reads.records !== undefined,
    error: problem?.toDocument() ?? null,
  };
}

/** The page with its content where the scene's moves put it. */
export function withMoves({ moves }: Scene<Library>, page: PageRevision): PageRevision {
  const own = moves[page.layoutId];
  return own === undefined
    ? page
    : { ...page, contents: moveContent(page.contents, new Map(Object.entries(own))) };
}

function nameOfPlaceholder(library: Library, id: string): string | null {
  for (const layout of library.layouts.values()) {
    const placeholder = layout.placeholderById(id);
    if (placeholder !== undefined) return placeholder.name;
  }
  return null;
}

interface PageFault {
  /** Tells whether the same fault is there before and after. */
  readonly key: string;
  readonly problem: Problem;
}

const RENDER_FAILS = 'render';

/** Why a page fails to render or, if it does render, what of its content visitors would not get. */
function faultsOf(page: PageRevision, environment: RenderEnvironment & { library: Library }): PageFault[] {
  const { library } = environment;
  let unreached: string[] = [];
  const failure = problemOf(
    () => (unreached = renderPage(definePage(page, library), environment).unreached()),
  );
  if (failure !== undefined) return [{ key: RENDER_FAILS, problem: failure }];

  const faults: PageFault[] = [];
  for (const { placeholderId, blocks } of page.contents) {
    const name = library.layouts.get(page.layoutId)?.placeholderById(placeholderId)?.name;
    if (name === undefined || blocks.length === 0) continue;
    if (unreached.includes(name)) {
      const detail = `The content of "${name}" would not be shown: the placeholder stands in a branch or a default that this page does not get.`;
      faults.push({ key: placeholderId, problem: Problem.of('content-would-be-unplaced', detail) });
    }
    for (const block of blocksIn([{ blocks }])) {
      const placed = typeOf(block).component?.(block);
      if (placed === undefined || library.component(placed.name) === undefined) continue;
      const problem = problemOf(() => {
        checkComponentValues(library, placed.name, placed.properties);
      });
      if (problem !== undefined) faults.push({ key: problem.message, problem });
    }
  }
  return faults;
}

/** A trial render has no database, so a page is handed what it inherits as if that were its own. */

/** The blocks that pages pass on, by the key of the record that a real render reads. */
export type InheritedBlocks = Readonly<Record<string, PageContent['blocks'] | undefined>>;

/** For each placeholder that the page leaves to inherit, the keys of those records, nearest first. */
export function inheritedKeys(
  page: PageRevision,
  library: Library,
): (readonly [id: string, keys: string[]])[] {
  const layout = library.layouts.get(page.layoutId);
  let inheriting: readonly { readonly key: string }[] = [];
  // The render itself reports a layout that does not compile.
  problemOf(() => (inheriting = layout?.compiled().inheriting ?? []));
  return inheriting
    .flatMap(({ key }) => layout?.placeholders.find((placeholder) => placeholder.key === key)?.id ?? [])
    .filter((id) => !page.contents.some(({ placeholderId }) => placeholderId === id))
    .map((id) => [
      id,
      ancestorPaths(page.path)
        .map((path) => `${id} ${path}`)
        .reverse(),
    ]);
}

function withInherited(page: PageRevision, library: Library, inherited?: InheritedBlocks): PageRevision {
  if (inherited === undefined) return page;
  const contents = inheritedKeys(page, library).flatMap(([placeholderId, keys]) => {
    const blocks = keys.map((key) => inherited[key]).find(Boolean);
    return blocks === undefined ? [] : { placeholderId, blocks };
  });
  return { ...page, contents: [...page.contents, ...contents] };
}
