/** How the application's routes, which know only names, bear on one site's layouts and components. */
import { foldCase } from '../../engine/index.js';
import type { Library } from '../templates/library.js';
import type { Application, LayoutRoute } from './application.js';

const MOST_NAMED = 5;

/** The routes that count on a site: those whose layout is live in one of these states of it. */
export function routesOn({ routes }: Application, ...live: readonly Library[]): LayoutRoute[] {
  return routes.filter(({ layout }) => live.some((library) => library.layout(layout) !== undefined));
}

export function includesName(names: readonly string[], name: string): boolean {
  return names.some((other) => foldCase(other) === foldCase(name));
}

/** The ids of the route's layout and components, as far as the library has them. */
export function templateIdsOf({ layout, components }: LayoutRoute, library: Library): string[] {
  return [library.layout(layout), ...components.map((name) => library.component(name))].flatMap(
    (template) => template?.id ?? [],
  );
}

/** The placeholders that the route fills in `before`, and that its layout no longer has in `after`. */
export function placeholdersLost(route: LayoutRoute, before: Library, after: Library): string[] {
  const [previous, next] = [before.layout(route.layout), after.layout(route.layout)];
  if (previous === undefined || next === undefined || previous.revision.id === next.revision.id) return [];
  const [filled, kept] = [route.placeholders.map(foldCase), next.placeholders.map(({ key }) => key)];
  return previous.placeholders
    .filter(({ key }) => filled.includes(key) && !kept.includes(key))
    .map(({ name }) => name);
}

/** the application's route ShopController.show (/products/:id) */
export function describeRoutes(routes: readonly Pick<LayoutRoute, 'name' | 'path'>[]): string {
  const named = routes.slice(0, MOST_NAMED).map(({ name, path }) => `${name} (${path})`);
  const more = routes.length > MOST_NAMED ? ` and ${routes.length - MOST_NAMED} more` : '';
  return `the application's ${routes.length === 1 ? 'route' : 'routes'} ${named.join(', ')}${more}`;
}
