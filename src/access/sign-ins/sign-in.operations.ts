import { foldCase } from '../../engine/index.js';
import type { Database, Db, Prisma } from '../../platform/database/database.js';
import type { Actor } from '../../platform/http/actor.js';
import { isId } from '../../platform/http/fields.js';
import { type List, pageInMemory } from '../../platform/http/paging.js';
import { notFound, Problem } from '../../platform/http/problem.js';
import { auditAccess, changeAccess } from '../access-changes.js';
import { newestFirst, type OwnedQuery } from '../access.fields.js';
import type { Client } from '../client.js';
import { verifyPassword } from '../passwords.js';
import { type Limit, throttled } from '../throttle.js';
import { userWithEmail } from '../users/user.store.js';
import type { Credentials, SignInResource } from './sign-in.schemas.js';
import { type Admission, admit, isBrowserMark, liveSignIns, presentSignIn } from './sign-in.store.js';

/** An unknown, invited or disabled account is refused as a wrong password is: same answer, work and limits. */
export async function signIn(
  database: Database,
  client: Client,
  { email, password }: Credentials,
): Promise<Admission> {
  const user = await userWithEmail(database.client, email);
  const passwordHash = user === null || user.disabled ? null : user.passwordHash;
  const limits = limitsFor(client, email, passwordHash);

  if (await throttled(database, limits, () => verifyPassword(password, passwordHash))) {
    const admission = await changeAccess(database, async (db) => {
      // The account may have changed while the password was being checked.
      const current = await userWithEmail(db, email);
      return current?.passwordHash === passwordHash && !current.disabled
        ? admit(db, current, client)
        : undefined;
    });
    if (admission !== undefined) return admission;
  }
  // An unknown email is left out: it may be a password typed in the wrong field.
  const details = { name: user?.email, address: client.address };
  await auditAccess(database.client, { label: 'Anonymous' }, 'sign-in.fail', user?.id ?? null, details);
  throw Problem.of('wrong-credentials', 'The email or the password is wrong.');
}

function limitsFor(client: Client, email: string, passwordHash: string | null): Limit[] {
  const mark = client.cookie('knownBrowser');
  if (mark !== undefined && passwordHash !== null && isBrowserMark(mark, passwordHash)) {
    return [{ key: `browser ${mark}`, most: 5 }];
  }
  // The first runs out well before the second, so one address cannot close an account to the others.
  return [
    { key: `account ${foldCase(email)} from ${client.network}`, most: 5 },
    { key: `account ${foldCase(email)}`, most: 20, shared: true },
    { key: `network ${client.network}`, most: 30, shared: true },
  ];
}

export async function listSignIns(db: Db, actor: Actor, query: OwnedQuery): Promise<List<SignInResource>> {
  const signIns = await db.signIn.findMany({
    where: { AND: [managedBy(actor), liveSignIns(), { userId: query.user }] },
    include: { user: true },
  });
  return pageInMemory(signIns, query, newestFirst, (row) => presentSignIn(row, actor.signInId));
}

export async function endSignIn(db: Db, actor: Actor, id: string): Promise<void> {
  const found = isId(id)
    ? await db.signIn.findFirst({ where: { AND: [managedBy(actor), { id }] }, include: { user: true } })
    : null;
  if (found === null) throw notFound('sign-in', id);
  await db.signIn.deleteMany({ where: { id: found.id } });
  await auditAccess(db, actor, 'sign-in.end', found.userId, { name: found.user.email, signIn: found.id });
}

/** A lesser token does not speak for its creator here. */
function managedBy({ role, userId, signInId }: Actor): Prisma.SignInWhereInput {
  if (role === 'administrator') return {};
  return signInId !== undefined && userId !== undefined ? { userId } : { id: { in: [] } };
}
