import { Problem } from '../api/problem.js';
import type { ItemType } from '../catalog/catalog.js';
import type { ComponentRevision, LayoutRevision } from '../catalog/revisions.js';
import { Prisma } from '../database/database.js';
import { foldCase, listNames } from '../engine/index.js';
import type { NamedType } from './named-items.js';
import type { Work } from './work.js';

const MOST_LISTED = 100;

export interface User {
  readonly type: ItemType;
  readonly id: string;
  /** A page goes by its path. */
  readonly name: string;
}

interface Used extends User {
  readonly type: NamedType;
}

/** `live` looks at published revisions only; `any` at drafts too. */
type Scope = 'live' | 'any';

/** Refuses the attempt, listing the users, if anything builds directly on the item. */
export async function checkUnused(work: Work, item: Used, scope: Scope, attempt: string): Promise<void> {
  const templates = await templateUsers(work, item, scope);
  const pages = await pageUsers(work, item, scope);
  const total = templates.length + (pages[0]?.total ?? 0);
  if (total === 0) return;
  const users = [...templates, ...pages.map(({ id, name }): User => ({ type: 'page', id, name }))].slice(
    0,
    MOST_LISTED,
  );
  const names =
    listNames(users.slice(0, 5).map(({ name }) => name)) + (total > 5 ? ` and ${total - 5} more` : '');
  const detail = `The ${item.type} "${item.name}" cannot be ${attempt}: it is used by ${names}.`;
  throw Problem.of('in-use', detail, { users, userCount: total });
}

async function templateUsers(work: Work, { type: usedType, id, name }: Used, scope: Scope): Promise<User[]> {
  const uses = (revision: LayoutRevision | ComponentRevision | undefined): boolean => {
    if (revision === undefined) return false;
    if (usedType === 'component') return revision.componentKeys.includes(foldCase(name));
    return 'parentId' in revision && revision.parentId === id;
  };
  const catalog = await work.catalog();
  return (['layout', 'component'] as const).flatMap((type) =>
    catalog[`${type}s`]
      .filter(({ draft, published }) => uses(published) || (scope === 'any' && uses(draft)))
      .map((user) => ({ type, id: user.id, name: user.name })),
  );
}

function pageUsers(
  work: Work,
  { type, id, name }: Used,
  scope: Scope,
): Promise<{ id: string; name: string; total: number }[]> {
  const uses =
    type === 'layout'
      ? Prisma.sql`r.layout_id = ${id}::uuid`
      : Prisma.sql`r.id IN (SELECT page_revision_id FROM component_uses WHERE component_key = ${foldCase(name)})`;
  return work.db.$queryRaw`
    SELECT p.id, min(r.path) AS name, count(*) OVER ()::int AS total
    FROM page_revisions r JOIN pages p ON p.id = r.page_id
    WHERE ${uses} AND p.site_id = ${work.site.id}::uuid AND p.deleted_at IS NULL
      AND (r.id = p.published_revision_id OR (${scope === 'any'} AND r.id = p.draft_revision_id))
    GROUP BY p.id ORDER BY name LIMIT ${MOST_LISTED}`;
}
