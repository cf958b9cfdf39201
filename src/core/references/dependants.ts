/** The one query for what uses something, and the refusal that follows from it. */
import { assetNameIn, foldCase, listNames, type SiteData } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import type { Paging } from '../../platform/http/paging.js';
import { Problem } from '../../platform/http/problem.js';
import { ALL_TABLES } from '../items/kind.js';
import { RELEASE_IS_OPEN, SCHEDULED_REVISIONS } from '../items/scheduled.js';
import type { LayoutRoute } from '../site/application.js';
import { describeRoutes, includesName, routesOn } from '../site/layout-routes.js';
import { NAMED_TYPES, type NamedType } from '../templates/design.js';
import { type Library, referenceTo } from '../templates/library.js';
import type { Work } from '../work/work.js';
import { completeReferences } from './index-revisions.js';
import { placeholderReference, type Reference, targetOf } from './references.js';

export const MOST_LISTED = 100;
const MOST_NAMED = 5;

export interface User {
  /** A kind of item, or `route` or `release`. */
  readonly type: string;
  /** A route's is its name in the code. */
  readonly id: string;
  /** A page or a route goes by its path. */
  readonly name: string;
}

/** Which revision of a user counts. With `release`, an open release stands for the revisions that it holds. */
export type State = 'live' | 'draft' | 'scheduled' | 'release';

export const CURRENT_STATES: readonly State[] = ['live', 'draft', 'scheduled'];

/** A user in one state. */
interface Use extends User {
  readonly state: State;
  /** Those that were asked for. */
  readonly targets: readonly string[];
  /** For a page. */
  readonly pathKey?: string | null;
}

export interface Dependant extends User {
  /** What the list is sorted by. Pages come last, since theirs begin with "/". */
  readonly key: string;
  readonly targets: Partial<Record<State, readonly string[]>>;
}

export interface Usage extends User {
  readonly via: string[];
  readonly live: boolean;
  readonly draft: boolean;
  readonly scheduled?: true;
}

/** What is asked about. */
export interface Subject {
  /** It is no user of itself. */
  readonly id?: string;
  readonly references: readonly Reference[] | ((state: State) => readonly Reference[]);
  /** `CURRENT_STATES` if absent. */
  readonly states?: readonly State[];
  /** Only stored items of these kinds count as users, if it is given. */
  readonly types?: readonly string[];
  /** Users other than pages are sorted by this, and then by name. */
  readonly rankOf?: (type: string) => string;
}

/** What points directly at the subject, in the order of its keys: one more than the limit, if there is. */
export async function findDependants(work: Work, subject: Subject, paging: Paging): Promise<Dependant[]> {
  const { cursor = '', limit } = paging;
  await completeReferences(work);
  const stored = await work.db.$queryRaw<Use[]>`${usesOf(work, subject, { cursor, limit: limit + 1 })}`;
  const found = new Map<string, Dependant>();
  for (const use of [...stored, ...(await usesInDesign(work, subject))]) {
    const { type, id, name, state, targets } = use;
    const rank = type === 'route' ? '#' : `!${subject.rankOf?.(type) ?? ''}`;
    const key = use.pathKey ?? `${rank} ${foldCase(name)} ${type} ${id}`;
    if (id !== subject.id && compareKeys(key, cursor) > 0)
      found.set(key, { type, id, name, key, targets: { ...found.get(key)?.targets, [state]: targets } });
  }
  return [...found.values()].sort((a, b) => compareKeys(a.key, b.key)).slice(0, limit + 1);
}

/** As the API lists it. */
export function toUsage({ type, id, name, targets }: Dependant, via: string[] = []): Usage {
  const [live, draft] = ['live' in targets, 'draft' in targets || 'release' in targets];
  return { type, id, name, via, live, draft, ...('scheduled' in targets && { scheduled: true }) };
}

/** As Postgres compares paths. */
function compareKeys(a: string, b: string): number {
  return Buffer.compare(Buffer.from(a), Buffer.from(b));
}

function referencesIn({ references }: Subject, state: State): readonly Reference[] {
  return typeof references === 'function' ? references(state) : references;
}

/** The table lacks these: a route is in the application's code, and where an asset's imports lead changes with its name. */
async function usesInDesign(work: Work, subject: Subject): Promise<Use[]> {
  if (subject.types !== undefined) return [];
  const { live, drafts } = await work.design();
  return (subject.states ?? CURRENT_STATES).flatMap((state) => {
    if (state !== 'live' && state !== 'draft') return [];
    const library = state === 'live' ? live : drafts;
    const wanted = new Set(referencesIn(subject, state).map(targetOf));
    const use = ({ type, id, name }: User, references: readonly Reference[]): Use => ({
      type,
      id,
      name,
      state,
      targets: references.map(targetOf).filter((target) => wanted.has(target)),
    });
    return [
      ...Array.from(library.assets.values(), (asset) => use(asset, asset.needs.references)),
      ...routesOn(work.application, live).map((route) =>
        use({ type: 'route', id: route.name, name: route.path }, referencesOfRoute(route, library)),
      ),
    ].filter(({ targets }) => targets.length > 0);
  });
}

function referencesOfRoute(route: LayoutRoute, library: Library): Reference[] {
  const components = route.components.map((name): Reference => ({ type: 'component', key: foldCase(name) }));
  const layout = library.layout(route.layout);
  if (layout === undefined) return components;
  const filled = layout.placeholders.filter(({ name }) => includesName(route.placeholders, name));
  return [referenceTo(layout), ...filled.map(({ id }) => placeholderReference(layout.id, id)), ...components];
}

/** A query of `Use`s. Each table and state has a part of its own, so that the pages' can stop at the limit. */
function usesOf(work: Work, subject: Subject, paging?: Paging): Prisma.Sql {
  const parts = (subject.states ?? CURRENT_STATES).flatMap((state) => {
    const wanted = Prisma.sql`${referencesIn(subject, state).map(targetOf)}::text[]`;
    const select = (user: Prisma.Sql, from: Prisma.Sql, rest: Prisma.Sql): Prisma.Sql => Prisma.sql`(
      SELECT ${user}, i.id, ${state}::text AS state, ARRAY(SELECT unnest(targets) INTERSECT SELECT unnest(${wanted})) AS targets
      FROM ${from} WHERE i.site_id = ${work.site.id}::uuid AND targets && ${wanted}
        AND coalesce(item_type = ANY(${subject.types ?? null}::text[]), true) AND ${rest})`;
    if (state === 'release') {
      const held = Prisma.sql`releases i JOIN release_items ON release_id = i.id JOIN revision_references ON revision_id = to_revision_id`;
      return select(Prisma.sql`'release' AS type, name, NULL AS "pathKey"`, held, RELEASE_IS_OPEN);
    }
    const isOfState = {
      live: Prisma.sql`revision_id = published_revision_id`,
      draft: Prisma.sql`revision_id = draft_revision_id`,
      scheduled: Prisma.sql`item_id = i.id AND revision_id IN (${SCHEDULED_REVISIONS})`,
    }[state];
    return ALL_TABLES.map(({ stem, items }) => {
      const from = Prisma.sql`${items} i JOIN revision_references ON ${isOfState}`;
      if (stem !== 'page')
        return select(
          Prisma.sql`item_type AS type, name, NULL AS "pathKey"`,
          from,
          Prisma.sql`deleted_at IS NULL`,
        );
      return select(
        Prisma.sql`item_type AS type, (SELECT path FROM page_revisions WHERE id = draft_revision_id) AS name, draft_path_key AS "pathKey"`,
        from,
        Prisma.sql`i.id::text <> ${subject.id ?? ''} AND draft_path_key > ${paging?.cursor ?? ''}
          ${paging === undefined ? Prisma.empty : Prisma.sql`ORDER BY draft_path_key LIMIT ${paging.limit}`}`,
      );
    });
  });
  return Prisma.join(parts, ' UNION ALL ');
}

/** Refuses with `in-use` if anything points at the subject. `refusal` is such as `The form "contact" cannot be deleted`. */
export async function refuseIfUsed(
  work: Work,
  subject: Subject,
  refusal: string,
  describe = ({ type, id, name }: Dependant): User => ({ type, id, name }),
): Promise<void> {
  const users = await findDependants(work, subject, { limit: MOST_LISTED });
  if (users.length === 0) return;
  const total = users.length > MOST_LISTED ? await countDependants(work, subject) : users.length;
  throw inUse(
    refusal,
    users.map((user) => describe(user)),
    total,
  );
}

async function countDependants(work: Work, subject: Subject): Promise<number> {
  const otherIds = (await usesInDesign(work, subject)).map(({ id }) => id);
  const [{ count }] = await work.db.$queryRaw<[{ count: number }]>`
    SELECT count(*)::int FROM (SELECT id::text FROM (${usesOf(work, subject)}) uses UNION SELECT unnest(${otherIds}::text[])) users`;
  return count;
}

/** `users` are the first of `total`. */
export function inUse(refusal: string, users: readonly User[], total: number, remedy = ''): Problem {
  const more = total > MOST_NAMED ? ` and ${total - MOST_NAMED} more` : '';
  const names = listNames(users.slice(0, MOST_NAMED).map(({ name }) => name)) + more;
  return Problem.of('in-use', `${refusal}: it is used by ${names}. ${remedy}`.trim(), {
    users: users.slice(0, MOST_LISTED),
    userCount: total,
  });
}

interface DesignItem extends User {
  readonly type: NamedType;
}

/**
 * Refuses the attempt if anything builds directly on a layout, component or asset: something `live`, or `any` draft or
 * scheduled revision too. A release, which has moved its pointers already, gives what was live `before`.
 */
export async function checkUnused(
  work: Work,
  item: DesignItem,
  scope: 'live' | 'any',
  attempt: string,
  before?: Library,
): Promise<void> {
  await checkNoRouteNames(work, item, attempt, before);
  const states = scope === 'live' ? [scope] : CURRENT_STATES;
  const rankOf = (type: string): string => String([...NAMED_TYPES, 'theme'].indexOf(type));
  const subject = { id: item.id, references: [referenceTo(item)], states, rankOf };
  await refuseIfUsed(work, subject, `The ${item.type} "${item.name}" cannot be ${attempt}`);
}

/** Code knows a layout or component only by its name, and cannot be changed from here. */
export async function checkNoRouteNames(
  work: Work,
  { type, name }: DesignItem,
  attempt: string,
  before?: Library,
): Promise<void> {
  if (type === 'asset') return;
  const { live } = await work.design();
  const routes = routesOn(work.application, live, before ?? live).filter((route) =>
    includesName(type === 'layout' ? [route.layout] : route.components, name),
  );
  refuseForRoutes(routes, `The ${type} "${name}" cannot be ${attempt}`);
}

export function refuseForRoutes(routes: readonly LayoutRoute[], refusal: string): void {
  if (routes.length === 0) return;
  const users = routes
    .slice(0, MOST_LISTED)
    .map(({ name, path }): User => ({ type: 'route', id: name, name: path }));
  const detail = `${refusal}: it is named by ${describeRoutes(routes)}. Change the code first.`;
  throw Problem.of('in-use', detail, { users, userCount: routes.length });
}

/** The ways to point at these layouts, components and assets, each with the id that it leads to. A theme leads to its assets. */
export function referencesReaching(
  { themes = {} }: SiteData,
  library: Library,
  ids: Iterable<string>,
): Map<Reference, string> {
  const items = [...ids].flatMap((id) => library.item(id) ?? []);
  const ways = new Map(items.map((item) => [referenceTo(item), item.id]));
  for (const [key, stylesheets] of Object.entries(themes)) {
    const assets = stylesheets.map((stylesheet) => library.asset(assetNameIn(stylesheet) ?? ''));
    const nearest = items.find((item) => item.type === 'asset' && assets.includes(item));
    if (nearest !== undefined) ways.set({ type: 'theme', key }, nearest.id);
  }
  return ways;
}
