import type { Database, Db, Prisma } from '../platform/database/database.js';
import {
  type Actor,
  type Author,
  authorColumns,
  type Grants,
  grantsOf,
  hasRole,
  roleOn,
} from '../platform/http/actor.js';
import { writeOnce } from '../platform/http/idempotency.js';
import { Problem } from '../platform/http/problem.js';
import { userGrants, WITH_ROLES } from './users/user.store.js';

/** Any number that no other advisory lock uses. */
const ACCESS_LOCK = 72707370;

/**
 * Changes to access take turns on all nodes, so what one checked still holds when it commits.
 * Hash passwords before this, not inside it.
 */
export function changeAccess<T>(database: Database, change: (db: Db) => Promise<T>): Promise<T> {
  return database.transaction(async (db) => {
    await db.$executeRaw`SELECT pg_advisory_xact_lock(${ACCESS_LOCK})`;
    return change(db);
  });
}

/** Also refuses an actor who lost their access while the call waited for its turn. */
export function changeAccessAs<T>(
  database: Database,
  actor: Actor,
  change: (db: Db) => Promise<T>,
): Promise<T> {
  return changeAccess(database, async (db) => {
    if (await stillHasAccess(db, actor)) return writeOnce(db, actor, () => change(db));
    throw Problem.of('unauthorized', 'Your access changed while this call was under way.');
  });
}

async function stillHasAccess(db: Db, actor: Actor): Promise<boolean> {
  const { userId, signInId, tokenId } = actor;
  if (signInId !== undefined && (await db.signIn.count({ where: { id: signInId } })) === 0) return false;
  if (tokenId !== undefined && (await db.apiToken.count({ where: { id: tokenId, suspension: null } })) === 0)
    return false;
  if (userId === undefined) return true;
  const user = await db.user.findUnique({ where: { id: userId }, include: WITH_ROLES });
  return user !== null && !user.disabled && covers(userGrants(user), grantsOf(actor));
}

/** Whether `now` allows all that the other grants do. */
export function covers(now: Grants, { role, siteRoles }: Grants): boolean {
  return (
    (role === null || hasRole(now, role)) &&
    [...siteRoles].every(([key, held]) => hasRole({ role: roleOn(now, key) }, held))
  );
}

/** The entry belongs to no site, which is what keeps it for administrators. Put no secret in `details`. */
export async function auditAccess(
  db: Db,
  author: Author,
  action: string,
  subjectId: string | null,
  details: Prisma.InputJsonObject,
): Promise<void> {
  await db.auditEntry.createMany({ data: { ...authorColumns(author), action, subjectId, details } });
}
