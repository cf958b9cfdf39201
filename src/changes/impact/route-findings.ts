/** Routes are judged by what they declare. Their code is never run for a report. */
import type { Application } from '../../core/site/application.js';
import { placeholdersLost, routesOn, templateIdsOf } from '../../core/site/routes.js';
import type { Library } from '../../core/templates/library.js';
import type { RouteFinding, TemplateFindings } from './impact.schemas.js';

type Template = RouteFinding['gone'][number];

/** What is known of a route before the templates have been tried. */
export interface ReachedRoute extends Omit<RouteFinding, 'broken' | 'failing'> {
  /** Those of its layout and components that the change affects. */
  readonly through: readonly Template[];
}

/** The routes whose layout or components are among the `affected` templates. */
export function reachRoutes(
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
