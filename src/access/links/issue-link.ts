import { randomUUID } from 'node:crypto';
import type { Database, Db } from '../../platform/database/database.js';
import { StartupError } from '../../platform/database/startup-error.js';
import type { Author } from '../../platform/http/actor.js';
import { Problem } from '../../platform/http/problem.js';
import { auditAccess, changeAccess } from '../access-changes.js';
import { fromNow, LIFETIMES } from '../lifetimes.js';
import { newSecret } from '../secrets.js';
import { type Account, ACTIVE_ADMINISTRATORS, hasAdministrator, userWithEmail } from '../users/user.store.js';
import type { IssuedLink } from './link.schemas.js';

/** Undefined once there is an administrator. Earlier ones stay good, since each node prints its own. */
export async function issueSetupLink(
  db: Db,
  author: Author,
  adminUrl: string,
): Promise<IssuedLink | undefined> {
  return (await hasAdministrator(db)) ? undefined : issue(db, author, 'setup', null, adminUrl);
}

/** Replaces any link that the user has. Their password works until the link is used. */
export async function issueUserLink(
  db: Db,
  author: Author,
  user: Account,
  adminUrl: string,
): Promise<IssuedLink> {
  if (user.disabled) throw Problem.of('wrong-state', `${user.email} is disabled. Enable them first.`);
  await db.accessLink.deleteMany({ where: { userId: user.id } });
  return issue(db, author, user.passwordHash === null ? 'invite' : 'reset', user, adminUrl);
}

async function issue(
  db: Db,
  author: Author,
  kind: IssuedLink['kind'],
  user: Account | null,
  adminUrl: string,
): Promise<IssuedLink> {
  const { secret, secretHash } = newSecret();
  const expiresAt = fromNow(LIFETIMES.link[kind]);
  await db.accessLink.createMany({
    data: { id: randomUUID(), kind, userId: user?.id, issuerId: author.userId, secretHash, expiresAt },
  });
  await auditAccess(db, author, 'link.create', user?.id ?? null, { name: user?.email, kind });
  // A fragment is never sent, so the secret reaches no log and no Referer header.
  return { kind, url: `${adminUrl}/${kind}#${secret}`, expiresAt: expiresAt.toISOString() };
}

const OPERATOR = { label: 'Command line' };

/**
 * A way in for whoever can reach the database: a link for the user with this email, or else for the only
 * administrator, or else to create the first. Every refusal is a StartupError.
 */
export function issueRecoveryLink(
  database: Database,
  email: string | undefined,
  adminUrl: string,
): Promise<IssuedLink & { email?: string }> {
  return changeAccess(database, async (db) => {
    const setup = email === undefined ? await issueSetupLink(db, OPERATOR, adminUrl) : undefined;
    if (setup !== undefined) return setup;
    const user = await chooseUser(db, email);
    return { ...(await issueUserLink(db, OPERATOR, user, adminUrl)), email: user.email };
  });
}

async function chooseUser(db: Db, email: string | undefined): Promise<Account> {
  const administrators = await db.user.findMany({
    where: ACTIVE_ADMINISTRATORS,
    orderBy: { emailKey: 'asc' },
  });
  const remedy =
    administrators.length === 0
      ? 'Leave the email out to create the first administrator.'
      : `Give an administrator's email: ${administrators.map((user) => user.email).join(', ')}.`;

  if (email === undefined) {
    const [only, another] = administrators;
    if (only !== undefined && another === undefined) return only;
    throw new StartupError(`There are several administrators. ${remedy}`);
  }
  const user = await userWithEmail(db, email.trim());
  if (user === null) throw new StartupError(`There is no user "${email}". ${remedy}`);
  if (user.disabled) throw new StartupError(`${user.email} is disabled. ${remedy}`);
  return user;
}
