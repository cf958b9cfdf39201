import { LIFETIMES } from '../lifetimes.js';
import { presentOwner } from '../users/user.views.js';
import type { SignInResource } from './sign-in.schemas.js';
import type { SignIn } from './sign-in.store.js';

export function presentSignIn(signIn: SignIn, currentId: string | undefined): SignInResource {
  const { id, address, userAgent, lastUsedAt, expiresAt } = signIn;
  const idleExpiry = Math.min(lastUsedAt.getTime() + LIFETIMES.idleSignIn, expiresAt.getTime());
  return {
    id,
    user: presentOwner(signIn.user),
    current: id === currentId,
    address,
    userAgent,
    createdAt: signIn.createdAt.toISOString(),
    lastUsedAt: lastUsedAt.toISOString(),
    idleExpiresAt: new Date(idleExpiry).toISOString(),
    expiresAt: expiresAt.toISOString(),
  };
}
