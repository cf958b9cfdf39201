import { randomUUID } from 'node:crypto';
import type { Db } from '../../platform/database/database.js';
import type { Author } from '../../platform/http/actor.js';
import { Problem } from '../../platform/http/problem.js';
import { auditAccess } from '../access-changes.js';
import { fromNow, LIFETIMES } from '../lifetimes.js';
import { newSecret } from '../secrets.js';
import { type Account, hasAdministrator } from '../users/user.store.js';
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
