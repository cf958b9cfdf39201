import { z } from 'zod';
import type { Database, Db } from '../../platform/database/database.js';
import { type Actor, grantsOf, type Identity, roleOn } from '../../platform/http/actor.js';
import { Problem } from '../../platform/http/problem.js';
import { auditAccess, changeAccessAs } from '../access-changes.js';
import { GlobalRole, SiteRoles } from '../access.fields.js';
import type { Client } from '../client.js';
import { hashPassword, NewPassword, Password, verifyPassword } from '../passwords.js';
import { SignInResource } from '../sign-ins/sign-in.schemas.js';
import { type Admission, newBrowserMark, presentSignIn } from '../sign-ins/sign-in.store.js';
import { throttled } from '../throttle.js';
import { presentToken, type Token } from '../tokens/token.grants.js';
import { TokenResource } from '../tokens/token.schemas.js';
import { UserResource } from '../users/user.schemas.js';
import { findUser, identityFor, presentUser, replacePassword, WITH_USER } from '../users/user.store.js';

export const Me = z
  .object({
    label: z.string().describe('How history and the audit log name you.'),
    role: GlobalRole,
    siteRoles: SiteRoles,
    user: UserResource.nullable(),
    signIn: SignInResource.nullable(),
    token: TokenResource.nullable(),
  })
  .meta({ id: 'Me' });

export const ChangePassword = z
  .strictObject({ currentPassword: Password, password: NewPassword })
  .meta({ id: 'ChangePassword' });

export type Me = z.infer<typeof Me>;
export type ChangePassword = z.infer<typeof ChangePassword>;

export async function readMe(db: Db, actor: Actor): Promise<Me> {
  const { signInId, tokenId } = actor;
  const include = WITH_USER;
  const signIn =
    signInId === undefined ? null : await db.signIn.findUnique({ where: { id: signInId }, include });
  const token =
    tokenId === undefined ? null : await db.apiToken.findUnique({ where: { id: tokenId }, include });
  return presentMe({ ...actor, grants: grantsOf(actor) }, signIn, token);
}

function presentMe({ label, grants }: Identity, signIn: Admission['signIn'] | null, token: Token | null): Me {
  const user = (signIn ?? token)?.user ?? null;
  // A token for one site is not told of its creator's others.
  const known = user?.siteRoles.filter(({ siteKey }) => roleOn(grants, siteKey) !== null) ?? [];
  return {
    label,
    role: grants.role,
    siteRoles: Object.fromEntries(grants.siteRoles),
    user: user && presentUser({ ...user, siteRoles: known }),
    signIn: signIn && presentSignIn(signIn, signIn.id),
    token: token && presentToken(token),
  };
}

/** Gives a browser the cookies of its new sign-in, and tells it who it now is. */
export function welcome(client: Client, { signIn, secret }: Admission): Me {
  const { user } = signIn;
  client.setCookie('signIn', secret);
  if (user.passwordHash !== null) client.setCookie('knownBrowser', newBrowserMark(user.passwordHash));
  return presentMe(identityFor(user, signIn.id), signIn, null);
}

export async function changePassword(
  database: Database,
  actor: Actor,
  client: Client,
  input: ChangePassword,
): Promise<void> {
  if (actor.signInId === undefined || actor.userId === undefined) {
    throw Problem.of('forbidden', 'A token has no password. Sign in to change yours.');
  }
  const { id, email, passwordHash: oldHash } = await findUser(database.client, actor.userId);
  // Throttled, or a browser left signed in could be used to guess the password.
  const limit = { key: `password of ${id}`, most: 5 };
  if (!(await throttled(database, [limit], () => verifyPassword(input.currentPassword, oldHash)))) {
    throw Problem.of('wrong-password', 'The current password is wrong.', { field: 'currentPassword' });
  }
  const passwordHash = await hashPassword(input.password, email);
  await changeAccessAs(database, actor, async (db) => {
    await replacePassword(db, id, passwordHash, actor.signInId);
    await auditAccess(db, actor, 'user.change-password', id, { name: email });
  });
  client.setCookie('knownBrowser', newBrowserMark(passwordHash));
}
