import { hasRole, type Role } from '../../api/actor.js';
import type { Prisma } from '../../database/database.js';
import { presentOwner } from '../users/user.views.js';
import type { TokenResource } from './token.schemas.js';

type Token = Prisma.ApiTokenGetPayload<{ include: { user: true } }>;

/** What a token may do at this moment. Null if nothing. */
export function effectiveRole({ role, userId, user, expiresAt }: Token): Role | null {
  if (expiresAt <= new Date()) return null;
  if (userId === null) return role;
  // The creator is read by a second query, and may be gone by then.
  if (user === null || user.disabled) return null;
  return hasRole(user, role) ? role : user.role;
}

export function presentToken(token: Token): TokenResource {
  const { id, name, role, user } = token;
  return {
    id,
    name,
    role,
    effectiveRole: effectiveRole(token),
    user: user && presentOwner(user),
    createdAt: token.createdAt.toISOString(),
    lastUsedAt: token.lastUsedAt?.toISOString() ?? null,
    expiresAt: token.expiresAt.toISOString(),
  };
}
