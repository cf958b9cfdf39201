import type { Db } from '../../platform/database/database.js';
import { type Identity, onEverySite } from '../../platform/http/actor.js';
import { Problem } from '../../platform/http/problem.js';
import { ago, LIFETIMES } from '../lifetimes.js';
import { hashSecret, isSameSecret } from '../secrets.js';
import { liveSignIns } from '../sign-ins/sign-in.store.js';
import { refusalOf, tokenGrants } from '../tokens/token.grants.js';
import { identityFor, WITH_USER } from '../users/user.store.js';

// Nothing here is cached, so a revocation or a new role holds on every node from the next call.

export async function identityOfCookie(db: Db, secret: string): Promise<Identity> {
  const signIn = await db.signIn.findFirst({
    where: { secretHash: hashSecret(secret), ...liveSignIns(), user: { disabled: false } },
    include: WITH_USER,
  });
  // The user is read by a second query, and may be gone by then.
  const user = signIn?.user;
  if (!signIn || !user) throw Problem.of('unauthorized', 'This sign-in has ended. Sign in again.');
  if (isStale(signIn.lastUsedAt)) {
    await db.signIn.updateMany({ where: { id: signIn.id }, data: { lastUsedAt: new Date() } });
  }
  return identityFor(user, signIn.id);
}

/** Undefined if the header is of another scheme, and empty if it names no token. */
export function bearerTokenIn(authorization = ''): string | undefined {
  const match = /^Bearer(?: +(.*))?$/i.exec(authorization);
  return match === null ? undefined : (match[1] ?? '');
}

export async function identityOfBearer(
  db: Db,
  secret: string,
  adminToken: string | undefined,
): Promise<Identity> {
  if (adminToken !== undefined && isSameSecret(secret, adminToken)) {
    return { label: 'Admin token', grants: onEverySite('administrator') };
  }
  const token = await db.apiToken.findUnique({
    where: { secretHash: hashSecret(secret) },
    include: WITH_USER,
  });
  if (token === null) throw Problem.of('unauthorized', 'This token is not valid.');
  const grants = tokenGrants(token);
  if (grants === null) throw Problem.of('unauthorized', `This token ${refusalOf(token) ?? 'is not valid'}.`);
  if (isStale(token.lastUsedAt)) {
    await db.apiToken.updateMany({ where: { id: token.id }, data: { lastUsedAt: new Date() } });
  }
  const label = token.user === null ? `Token "${token.name}"` : `${token.user.name} (token "${token.name}")`;
  return { label, grants, userId: token.user?.id, tokenId: token.id };
}

function isStale(lastUsedAt: Date | null): boolean {
  return lastUsedAt === null || lastUsedAt < ago(LIFETIMES.lastUse);
}
