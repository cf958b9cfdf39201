/** What an answer was made from, in a form that can be held against a later state of its site. */
import { surrogateKey, topicKey } from '../core/site/surrogate-keys.js';
import type { LibraryAsset, LibraryComponent, LibraryLayout } from '../core/templates/library.js';
import type { Reads } from '../engine/index.js';
import type { PublishedSite } from './published-sites.js';

/** Servers and CDNs refuse a header of many kilobytes. */
const MOST_SURROGATE_KEYS = 200;

const MOST_SHARED_LISTS = 1_000;

const VERSIONS = {
  layout({ library }: PublishedSite, name: string): string | undefined {
    const layout = library.layout(name);
    return layout && `${layout.revision.id} ${layout.name} ${layout.parent ?? ''}`;
  },
  component: ({ library }: PublishedSite, name: string): string | undefined =>
    library.component(name)?.revision.id,
  asset: ({ library }: PublishedSite, name: string): string | undefined => library.asset(name)?.path,
  /** `path` is as in Reads. A setting's own name may hold dots. */
  site({ data }: PublishedSite, path: string): string | undefined {
    const [field = '', ...rest] = path.split('.');
    const value: unknown = field === '' ? data : data[field as keyof typeof data];
    return JSON.stringify(field === 'settings' && rest.length > 0 ? data.settings[rest.join('.')] : value);
  },
};

type Dependency = readonly [kind: keyof typeof VERSIONS, name: string, version: string | undefined];

export type Dependencies = readonly Dependency[];

/** Most of a site's pages read the same things, so they share one list. */
const lists = new WeakMap<PublishedSite, Map<string, Dependencies>>();

export function dependenciesOf(
  { layouts, components, assets, site: fields }: Reads,
  site: PublishedSite,
): Dependencies {
  const read: (readonly [Dependency[0], string])[] = [
    ...layouts.map(({ name }) => ['layout', name] as const),
    ...Array.from(components, ({ name }) => ['component', name] as const),
    ...Array.from(assets ?? [], ({ name }) => ['asset', name] as const),
    ...Array.from(fields, (path) => ['site', path] as const),
  ];
  let known = lists.get(site);
  if (known === undefined || known.size >= MOST_SHARED_LISTS)
    lists.set(site, (known = new Map<string, Dependencies>()));
  const key = JSON.stringify(read);
  const list =
    known.get(key) ?? read.map(([kind, name]): Dependency => [kind, name, VERSIONS[kind](site, name)]);
  known.set(key, list);
  return list;
}

export function stillHold(dependencies: Dependencies, site: PublishedSite): boolean {
  return dependencies.every(([kind, name, version]) => VERSIONS[kind](site, name) === version);
}

/** The keys by which a CDN can purge the answer. Undefined if they are too many, and it must not keep it. */
export function surrogateKeysOf(
  { layouts, components, assets, site }: Reads,
  topics: readonly string[],
  siteId: string,
  pageId: string,
): string[] | undefined {
  if (layouts.length + components.size + (assets?.size ?? 0) + topics.length > MOST_SURROGATE_KEYS)
    return undefined;
  return [
    surrogateKey('site', siteId),
    ...(pageId === '' ? [] : [surrogateKey('page', pageId)]),
    ...layouts.map((layout) => surrogateKey('layout', (layout as LibraryLayout).id)),
    ...Array.from(components, (component) => surrogateKey('component', (component as LibraryComponent).id)),
    ...Array.from(assets ?? [], (asset) => surrogateKey('asset', (asset as LibraryAsset).id)),
    ...topics.map((topic) => topicKey(siteId, topic)),
    ...(site.size > 0 ? [surrogateKey('settings', siteId)] : []),
  ];
}
