import { presentOwner } from '../users/user.views.js';
import { highestRole, type Token, tokenGrants } from './token.grants.js';
import type { TokenResource } from './token.schemas.js';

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
