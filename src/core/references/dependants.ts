import { listNames } from '../../engine/index.js';
import { Prisma } from '../../platform/database/database.js';
import { Problem } from '../../platform/http/problem.js';
import { SCHEDULED_REVISIONS } from '../items/scheduled.js';
import type { LayoutRoute } from '../site/application.js';
import { describeRoutes, includesName, routesOn } from '../site/routes.js';
import { themesUsing } from '../templates/asset-names.js';
import type { ItemType, NamedType } from '../templates/design.js';
import { type Library, useKeyOf } from '../templates/library.js';
import type { Work } from '../work/work.js';

export const MOST_LISTED = 100;

export interface User {
  readonly type: ItemType | 'route' | 'theme';
  /** A route's is its name in the code, and a theme's its name. */
  readonly id: string;
  /** A page or a route goes by its path. */
  readonly name: string;
}

interface Used extends User {
  readonly type: NamedType;
}

/** `live` looks at published revisions only; `any` at drafts and scheduled revisions too. */
type Scope = 'live' | 'any';

/**
 * Refuses the attempt, listing the users, if anything builds directly on the item. A release, which has moved
 * its pointers already, gives what was live `before`.
 */
export async function checkUnused(
  work: Work,
  item: Used,
  scope: Scope,
  attempt: string,
  before?: Library,
): Promise<void> {
  await checkNoRouteNames(work, item, attempt, before);
  const themes = themesUsing(work.site, [useKeyOf(item)]).map((name): User => ({
    type: 'theme',
    id: name,
    name,
  }));
  const templates = [...(await templateUsers(work, item, scope)), ...themes];
  const pages = await pageUsers(work, item, scope);
  const total = templates.length + (pages[0]?.total ?? 0);
  if (total === 0) return;
  const users = [...templates, ...pages.map(({ id, name }): User => ({ type: 'page', id, name }))].slice(
    0,
    MOST_LISTED,
  );
  throw inUse(`The ${item.type} "${item.name}" cannot be ${attempt}`, users, total);
}

/** `users` are the first of `total`. */
export function inUse(refusal: string, users: readonly User[], total: number, remedy = ''): Problem {
  const names =
    listNames(users.slice(0, 5).map(({ name }) => name)) + (total > 5 ? ` and ${total - 5} more` : '');
  return Problem.of('in-use', `${refusal}: it is used by ${names}. ${remedy}`.trim(), {
    users,
    userCount: total,
  });
}

/** Code knows a layout or component only by its name, and cannot be changed from here. */
export async function checkNoRouteNames(
  work: Work,
  { type, name }: Used,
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

async function templateUsers(work: Work, used: Used, scope: Scope): Promise<User[]> {
  const { live, drafts } = await work.design();
  const users = [...live.items(), ...(scope === 'any' ? drafts.items() : [])].filter(
    ({ id, needs }) =>
      id !== used.id &&
      (used.type === 'layout' ? needs.parentId === used.id : needs.componentKeys.includes(useKeyOf(used))),
  );
  const scheduled = scope === 'any' ? await scheduledUsers(work, used) : [];
  const userIds = new Set([...users, ...scheduled].map(({ id }) => id));
  return drafts.items().flatMap(({ type, id, name }) => (userIds.has(id) ? { type, id, name } : []));
}

function scheduledUsers(work: Work, used: Used): Promise<{ id: string }[]> {
  const key = used.type === 'layout' ? null : useKeyOf(used);
  return work.db.$queryRaw`
    SELECT item_id AS id FROM release_items WHERE to_revision_id IN (${SCHEDULED_REVISIONS}) AND (
      EXISTS (SELECT FROM layout_revisions WHERE id = to_revision_id AND parent_id = ${used.id}::uuid)
      OR EXISTS (SELECT FROM component_uses WHERE component_key = ${key} AND to_revision_id IN (layout_revision_id, component_revision_id)))`;
}

function pageUsers(
  work: Work,
  { type, id, name }: Used,
  scope: Scope,
): Promise<{ id: string; name: string; total: number }[]> {
  const uses =
    type === 'layout'
      ? Prisma.sql`r.layout_id = ${id}::uuid`
      : Prisma.sql`r.id IN (SELECT page_revision_id FROM component_uses WHERE component_key = ${useKeyOf({ type, name })})`;
  return work.db.$queryRaw`
    SELECT p.id, min(r.path) AS name, count(*) OVER ()::int AS total
    FROM page_revisions r JOIN pages p ON p.id = r.page_id
    WHERE ${uses} AND p.site_id = ${work.site.id}::uuid AND p.deleted_at IS NULL
      AND (r.id = p.published_revision_id OR (${scope === 'any'} AND (r.id = p.draft_revision_id OR r.id IN (${SCHEDULED_REVISIONS}))))
    GROUP BY p.id ORDER BY name LIMIT ${MOST_LISTED}`;
}
