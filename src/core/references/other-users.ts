/** Users whose references are not in the table, and are worked out when they are asked for. */
import { assetNameIn, foldCase } from '../../engine/index.js';
import { includesName, routesOn } from '../site/routes.js';
import { type Library, referenceTo } from '../templates/library.js';
import type { Work } from '../work/work.js';
import { placeholderReference, type Reference, referencesInValues } from './references.js';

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

/** What has no revisions, and is the same live and among the drafts. It may give more than point at `wanted`. */
export async function usersWithoutRevisions(
  { db, site }: Work,
  wanted: readonly Reference[],
): Promise<OtherUser[]> {
  const themes = Object.entries(site.themes).map(([name, stylesheets]) => ({
    type: 'theme',
    id: name,
    name,
    references: stylesheets.flatMap((stylesheet): Reference[] => {
      const asset = assetNameIn(stylesheet);
      return asset === undefined ? referencesInValues(stylesheet) : [{ type: 'asset', key: foldCase(asset) }];
    }),
  }));
  const keysOf = (kind: Reference['type']): string[] =>
    wanted.flatMap(({ type, key }) => (type === kind ? key : []));
  if (!wanted.some(({ type }) => ['page', 'media', 'path'].includes(type))) return themes;

  const where = { siteId: site.id };
  const forms = await db.form.findMany({ where, select: { id: true, name: true, successPageId: true } });
  const leadsThere = [
    { pageId: { in: keysOf('page') } },
    { urlKey: { in: keysOf('path') } },
    ...keysOf('media').map((id) => ({ url: { contains: id, mode: 'insensitive' } }) as const),
  ];
  const redirects = await db.redirect.findMany({ where: { ...where, OR: leadsThere } });
  const user = (type: string, id: string, name: string, values: unknown): OtherUser => ({
    type,
    id,
    name,
    references: referencesInValues(values),
  });
  return [
    ...themes,
    user('settings', site.id, site.name, site.settings),
    ...forms.map(({ id, name, successPageId }) => user('form', id, name, successPageId)),
    ...redirects.map(({ id, fromPath, pageId, url, urlKey }) =>
      user('redirect', id, fromPath, [pageId, urlKey === null ? url : `~${url ?? ''}`]),
    ),
  ];
}
