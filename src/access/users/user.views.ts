import type { Owner } from '../access.fields.js';
import type { UserResource } from './user.schemas.js';
import { type Account, type User, userGrants } from './user.store.js';

export function presentUser(user: User): UserResource {
  const { id, email, name, role, disabled, version } = user;
  return {
    id,
    email,
    name,
    role,
    siteRoles: Object.fromEntries(userGrants(user).siteRoles),
    status: disabled ? 'disabled' : user.passwordHash === null ? 'invited' : 'active',
    disabled,
    version,
    createdAt: user.createdAt.toISOString(),
    lastSignInAt: user.lastSignInAt?.toISOString() ?? null,
  };
}

export function presentOwner({ id, email, name }: Account): Owner {
  return { id, email, name };
}
