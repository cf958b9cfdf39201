import { createHash } from 'node:crypto';
import { isTemplateStep, type Step } from '../../core/publishing/steps.js';
import { unpublishedNeeds } from '../../core/publishing/templates.js';
import { referencesReaching } from '../../core/references/dependants.js';
import { type Reference, targetOf } from '../../core/references/references.js';
import type { Application } from '../../core/site/application.js';
import { inheritingLayoutIds } from '../../core/site/code-use.js';
import { placeholdersLost, routesOn, templateIdsOf } from '../../core/site/layout-routes.js';
import type { Library } from '../../core/templates/library.js';
import { suggestRenamesBetween } from '../../core/templates/rename-suggestions.js';
import type { Work } from '../../core/work/work.js';
import type { RouteFinding, TemplateFindings } from './impact.schemas.js';
import { dataChanges, type DataChanges, sceneOf } from './proposal.js';
import type { Scene } from './trial-jobs.js';

const PAGES_PER_BATCH = 100;

/** Everything that a run will try. It names revisions, which never change, so the run needs no lock or snapshot. */
export interface ImpactPlan {
  readonly scene: Scene<Library>;
  readonly findings: Omit<TemplateFindings, 'routes'>;
  readonly routes: readonly ReachedRoute[];
  /** Whether any layout has pages inherit content. */
  readonly inherits: boolean;
  /** At most. A page that turns out to inherit nothing that changes is dropped. */
  readonly total: number;
  /** Each a JSON array of PageTrials, parsed only when its turn comes. */
  readonly batches: readonly string[];
}

/** The same steps on an unchanged site and routes have the same impact. Every write leaves an audit entry. */
export async function fingerprintOf(work: Work, steps: readonly Step[]): Promise<string> {
  const where = { siteId: work.site.id };
  const newest = await work.db.auditEntry.findFirst({ where, orderBy: { id: 'desc' }, select: { id: true } });
  return createHash('sha256')
    .update(JSON.stringify([String(newest?.id), steps, work.application.routes]))
    .digest('base64url');
}

export async function planImpact(work: Work, steps: readonly Step[]): Promise<ImpactPlan> {
  const changes = await dataChanges(work, steps);
  const scene = await sceneOf(work, steps, changes);
  const { before, after } = scene;
  const changedIds = steps.filter(isTemplateStep).map(({ id }) => id);
  const data = await reachOfData(work, changes, after);
  const affected = [
    ...new Set(
      [after, before].flatMap((library) => [
        ...library.withDependants([...changedIds, ...data.templateIds]).keys(),
      ]),
    ),
  ];
  const templates: TemplateFindings['templates'] = affected.map((id) => {
    const type = before.item(id)?.type ?? 'component';
    return { type, id, name: before.nameOf(id), error: null };
  });

  const needs = changedIds.flatMap((id) => {
    const item = after.item(id);
    return item === undefined ? [] : after.needsOf(item.needs);
  });
  const requires = unpublishedNeeds(
    await work.design(),
    needs.filter((id) => !changedIds.includes(id)),
  ).filter(({ id }) => !changedIds.includes(id));
  const affecting = [before, after].flatMap((library) => [
    ...referencesReaching(work.site, library, affected).keys(),
    ...data.references,
  ]);
  const inheriting = [before, after].flatMap(inheritingLayoutIds);
  const heirIds = await findHeirs(
    work,
    inheriting.filter((id) => !affected.includes(id)),
    affecting,
  );
  const batches = await listTrials(
    work,
    affecting,
    heirIds,
    steps.filter(({ type }) => type === 'page'),
  );
  return {
    scene,
    findings: { templates, requires, suggestedRenames: suggestRenamesBetween(before, after) },
    routes: reachRoutes(work.application, templates, (await work.design()).live, after),
    inherits: inheriting.length > 0,
    total: batches.reduce((sum, { size }) => sum + size, 0),
    batches: batches.map(({ pages }) => pages),
  };
}

/** How others point at the data items that change, and the templates that do. */
async function reachOfData(
  work: Work,
  changes: DataChanges,
  library: Library,
): Promise<{ references: Reference[]; templateIds: string[] }> {
  if (changes.length === 0) return { references: [], templateIds: [] };
  const references = changes.flatMap(([kind, { id, before, after }]): Reference[] => [
    { type: 'id', key: id },
    ...[before, after].flatMap((content) => (content ? kind.knownAs(content) : [])),
  ]);
  const users = await work.db.revisionReferences.findMany({
    where: { revisionId: { in: library.items().map(({ revision }) => revision.id) } },
  });
  const targets = new Set(references.map(targetOf));
  const isEverywhere = changes.some(([{ entry }]) => entry.isSiteWide);
  const isUser = (user: (typeof users)[number]): boolean =>
    (isEverywhere && user.itemType === 'layout') || user.targets.some((target) => targets.has(target));
  return { references, templateIds: users.filter(isUser).map(({ itemId }) => itemId) };
}

/** The revisions on those layouts that stand below a live page whose own blocks use something that changes. */
async function findHeirs(
  work: Work,
  layoutIds: readonly string[],
  affecting: readonly Reference[],
): Promise<string[]> {
  const targets = affecting.filter(({ type }) => type !== 'layout').map(targetOf);
  if (layoutIds.length === 0 || targets.length === 0) return [];
  // "0" follows "/", so each range is all that lies below a path.
  const rows = await work.db.$queryRaw<{ id: string }[]>`
    WITH holder AS (
      SELECT p.site_id, rtrim(live_path_key, '/') || '/' AS low, rtrim(live_path_key, '/') || '0' AS high
      FROM pages p JOIN revision_references ON revision_id = published_revision_id
      WHERE p.site_id = ${work.site.id}::uuid AND targets && ${targets}::text[]
    )
    SELECT id FROM page_revisions WHERE layout_id = ANY(${layoutIds}::uuid[]) AND id IN (
      SELECT published_revision_id FROM holder JOIN pages USING (site_id) WHERE live_path_key BETWEEN low AND high
      UNION SELECT draft_revision_id FROM holder JOIN pages USING (site_id) WHERE draft_path_key BETWEEN low AND high)`;
  return rows.map(({ id }) => id);
}

/** A page that is being published is tried from live to that. Any other is tried as it is live, and as its draft. */
function listTrials(
  work: Work,
  affecting: readonly Reference[],
  heirIds: readonly string[],
  pageSteps: readonly Step[],
): Promise<{ size: number; pages: string }[]> {
  const targets = affecting.map(targetOf);
  return work.db.$queryRaw`
    WITH step AS (
      SELECT * FROM jsonb_to_recordset(${JSON.stringify(pageSteps)}::jsonb) AS step(id uuid, "revisionId" uuid)
    ), trial AS (
      SELECT p.id, draft_path_key AS key, revision_id AS before, revision_id AS after,
        CASE WHEN revision_id = published_revision_id THEN 'published' ELSE 'draft' END AS state,
        NOT targets && ${targets}::text[] AS heir
      FROM revision_references JOIN pages p ON p.id = item_id AND revision_id IN (draft_revision_id, published_revision_id)
      WHERE (targets && ${targets}::text[] OR revision_id = ANY(${heirIds}::uuid[])) AND p.site_id = ${work.site.id}::uuid
        AND p.deleted_at IS NULL AND p.id NOT IN (SELECT id FROM step)
      UNION ALL
      SELECT id, draft_path_key, published_revision_id, "revisionId", 'published', false FROM step JOIN pages USING (id)
    ), page AS (
      SELECT row_number() OVER (ORDER BY key) - 1 AS position, json_build_object('id', id, 'trials',
        json_agg(json_build_object('state', state, 'before', before, 'after', after, 'isHeir', heir) ORDER BY state DESC)) AS json
      FROM trial GROUP BY key, id
    )
    SELECT count(*)::int AS size, json_agg(json ORDER BY position)::text AS pages
    FROM page GROUP BY position / ${PAGES_PER_BATCH}::int ORDER BY min(position)`;
}

/** Routes are judged by what they declare. Their code is never run for a report. */

type Template = RouteFinding['gone'][number];

/** What is known of a route before the templates have been tried. */
interface ReachedRoute extends Omit<RouteFinding, 'broken' | 'failing'> {
  /** Those of its layout and components that the change affects. */
  readonly through: readonly Template[];
}

/** The routes whose layout or components are among the `affected` templates. */
function reachRoutes(
  application: Application,
  affected: readonly Template[],
  live: Library,
  after: Library,
): ReachedRoute[] {
  return routesOn(application, live).flatMap((route) => {
    const ids = [live, after].flatMap((library) => templateIdsOf(route, library));
    const through = affected
      .filter(({ id }) => ids.includes(id))
      .map(({ type, id, name }) => ({ type, id, name }));
    if (through.length === 0) return [];
    const { name, path, layout } = route;
    const gone = through.filter(({ id }) => has(live, id) && !has(after, id));
    return { name, path, layout, unplaced: placeholdersLost(route, live, after), gone, through };
  });
}

export function judgeRoutes(
  routes: readonly ReachedRoute[],
  tried: TemplateFindings['templates'],
): RouteFinding[] {
  const failingIds = new Set(tried.filter(({ error }) => error !== null).map(({ id }) => id));
  return routes.map(({ through, ...route }) => {
    const failing = through.filter(({ id }) => failingIds.has(id));
    return { ...route, failing, broken: route.unplaced.length + route.gone.length + failing.length > 0 };
  });
}

function has(library: Library, id: string): boolean {
  return library.layouts.has(id) || library.components.has(id);
}
