/** Users whose references are not in the table, and are worked out when they are asked for. */
import { includesName, routesOn } from '../site/routes.js';
import { type Library, referenceTo } from '../templates/library.js';
import type { Work } from '../work/work.js';
import { placeholderReference, type Reference } from './references.js';

export interface OtherUser {
  readonly type: string;
  readonly id: string;
  readonly name: string;
  readonly references: readonly Reference[];
}

/** A route is in the application's code, and where an asset's imports lead changes with its name. */
export function usersInDesign({ application }: Work, library: Library, live: Library): OtherUser[] {
  const assets = Array.from(library.assets.values(), ({ type, id, name, needs }) => ({
    type,
    id,
    name,
    ...needs,
  }));
  const routes = routesOn(application, live).map((route) => {
    const layout = library.layout(route.layout);
    const filled = layout?.placeholders.filter(({ name }) => includesName(route.placeholders, name)) ?? [];
    const references = [
      ...(layout === undefined
        ? []
        : [referenceTo(layout), ...filled.map(({ id }) => placeholderReference(layout.id, id))]),
      ...route.components.map((name) => referenceTo({ type: 'component', id: '', name })),
    ];
    return { type: 'route', id: route.name, name: route.path, references };
  });
  return [...assets, ...routes];
}
