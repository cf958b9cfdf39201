import { type Grants, hasRole, onEverySite, type Role, roleOn, ROLES } from '../../api/actor.js';
import type { Prisma } from '../../database/database.js';
import { userGrants, type WITH_USER } from '../users/user.store.js';

export type Token = Prisma.ApiTokenGetPayload<{ include: typeof WITH_USER }>;

/** What a token may do at this moment: its creator's roles, held to its own role and site. Null if it is refused. */
export function tokenGrants({ role: most, siteKey, userId, user, expiresAt }: Token): Grants | null {
  if (expiresAt <= new Date()) return null;
  // The creator is read by a second query, and may be gone by then.
  if (userId !== null && (user === null || user.disabled)) return null;
  const creator = user === null ? onEverySite(most) : userGrants(user);
  const { role, siteRoles } = siteKey === null ? creator : onlyOn(creator, siteKey);
  const cap = (held: Role): Role => (hasRole({ role: held }, most) ? most : held);
  return {
    role: role && cap(role),
    siteRoles: new Map(Array.from(siteRoles, ([key, held]) => [key, cap(held)])),
  };
}

function onlyOn(grants: Grants, siteKey: string): Grants {
  const role = roleOn(grants, siteKey);
  return { role: null, siteRoles: new Map(role === null ? [] : [[siteKey, role]]) };
}

export function highestRole({ role, siteRoles }: Grants): Role | null {
  const held = new Set([role, ...siteRoles.values()]);
  return ROLES.findLast((candidate) => held.has(candidate)) ?? null;
}
