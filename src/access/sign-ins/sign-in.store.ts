import { createHmac, randomBytes, randomUUID } from 'node:crypto';
import type { Db, Prisma } from '../../platform/database/database.js';
import { auditAccess } from '../access-changes.js';
import type { Client } from '../client.js';
import { ago, fromNow, LIFETIMES } from '../lifetimes.js';
import { hashSecret, isSameSecret, newSecret } from '../secrets.js';
import { type Account, authorFor, presentOwner, type User, WITH_USER } from '../users/user.store.js';
import type { SignInResource } from './sign-in.schemas.js';

type SignIn = Prisma.SignInGetPayload<{ include: { user: true } }>;

/** A new sign-in, and the secret for its cookie. */
export interface Admission {
  readonly signIn: SignIn & { readonly user: User };
  readonly secret: string;
}

/** Marks the sign-ins made on a host that serves pages, which only programs can do. No other secret has a dot. */
const PROGRAM_PREFIX = 'program.';

/** The secret in the client's cookie. On a host that serves pages, a browser's counts for nothing. */
export function signInSecretOf(client: Client): string | undefined {
  const secret = client.cookie('signIn');
  return client.isOnAdminHost || secret?.startsWith(PROGRAM_PREFIX) === true ? secret : undefined;
}

export function liveSignIns(): Prisma.SignInWhereInput {
  return { expiresAt: { gt: new Date() }, lastUsedAt: { gt: ago(LIFETIMES.idleSignIn) } };
}

/** Signs in a user who has proved who they are. It ends the sign-in whose cookie it will overwrite. */
export async function admit(db: Db, user: Account, client: Client): Promise<Admission> {
  const { address, userAgent } = client;
  const { secret, secretHash } = newSecret(client.isOnAdminHost ? '' : PROGRAM_PREFIX);
  await db.signIn.deleteMany({ where: { secretHash: hashSecret(client.cookie('signIn') ?? '') } });
  await db.user.updateMany({ where: { id: user.id }, data: { lastSignInAt: new Date() } });
  const [id, expiresAt] = [randomUUID(), fromNow(LIFETIMES.signIn)];
  const data = { id, userId: user.id, secretHash, address, userAgent, expiresAt };
  const signIn = await db.signIn.create({ data, include: WITH_USER });
  const details = { name: user.email, signIn: id, address };
  await auditAccess(db, authorFor(user), 'sign-in.create', user.id, details);
  return { signIn, secret };
}

// A browser that has signed in keeps a mark, which earns it a throttle of its own: strangers who use up an
// account's attempts do not use up this browser's. The password's hash signs it, so a new password voids it.

export function newBrowserMark(passwordHash: string): string {
  return mark(randomBytes(16).toString('base64url'), passwordHash);
}

export function isBrowserMark(cookie: string, passwordHash: string): boolean {
  return isSameSecret(cookie, mark(cookie.split('.', 1).join(''), passwordHash));
}

function mark(id: string, passwordHash: string): string {
  return `${id}.${createHmac('sha256', passwordHash).update(id).digest('base64url')}`;
}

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
