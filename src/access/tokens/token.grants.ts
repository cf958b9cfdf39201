import type { Prisma } from '../../platform/database/database.js';
import { type Grants, hasRole, onEverySite, type Role, roleOn, ROLES } from '../../platform/http/actor.js';
import { presentOwner, userGrants, type WITH_USER } from '../users/user.store.js';
import type { TokenResource } from './token.schemas.js';

export type Token = Prisma.ApiTokenGetPayload<{ include: typeof WITH_USER }>;

const SUSPENDED_SINCE = { password: "its creator's password changed", restore: 'a backup was restored' };

/** Why a token is refused, in words that follow "This token". Undefined if it is not. */
export function refusalOf({ userId, user, expiresAt, suspension }: Token): string | undefined {
  if (expiresAt <= new Date()) return `expired at ${expiresAt.toISOString()}`;
  // The creator is read by a second query, and may be gone by then.
  if (userId !== null && (user === null || user.disabled)) return 'belongs to a disabled user';
  if (suspension === null) return undefined;
  return `was suspended when ${SUSPENDED_SINCE[suspension]}. Resume it under "API tokens" in the admin`;
}

/** What a token may do at this moment: its creator's roles, held to its own role and site. Null if it is refused. */
export function tokenGrants(token: Token): Grants | null {
  if (refusalOf(token) !== undefined) return null;
  const { role: most, siteKey, user } = token;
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

export function presentToken(token: Token): TokenResource {
  const { id, name, role, user } = token;
  const grants = tokenGrants(token);
  return {
    id,
    name,
    role,
    site: token.siteKey,
    effectiveRole: grants && highestRole(grants),
    suspension: token.suspension,
    user: user && presentOwner(user),
    createdAt: token.createdAt.toISOString(),
    lastUsedAt: token.lastUsedAt?.toISOString() ?? null,
    expiresAt: token.expiresAt.toISOString(),
  };
}
