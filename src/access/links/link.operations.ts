import type { Database, Db, Prisma } from '../../platform/database/database.js';
import { Problem } from '../../platform/http/problem.js';
import { auditAccess, changeAccess } from '../access-changes.js';
import type { Client } from '../client.js';
import { hashPassword } from '../passwords.js';
import { hashSecret } from '../secrets.js';
import { type Admission, admit } from '../sign-ins/sign-in.store.js';
import {
  type Account,
  authorFor,
  hasAdministrator,
  insertUser,
  presentOwner,
  replacePassword,
} from '../users/user.store.js';
import type { AcceptLink, CompleteSetup, LinkResource } from './link.schemas.js';

type Link = Prisma.AccessLinkGetPayload<{ include: { user: true } }>;

export async function inspectLink(db: Db, token: string): Promise<LinkResource> {
  const { kind, user, expiresAt } = await findLink(db, token);
  return { kind, user: user && presentOwner(user), expiresAt: expiresAt.toISOString() };
}

// Both of these check the link twice: before hashing, so that a stranger cannot make the server hash, and
// again in turn, so that only one of two people racing gets in.

export async function completeSetup(
  database: Database,
  client: Client,
  input: CompleteSetup,
): Promise<Admission> {
  const { token, email, name } = input;
  await checkSetupLink(database.client, token);
  const passwordHash = await hashPassword(input.password, email);
  return changeAccess(database, async (db) => {
    await checkSetupLink(db, token);
    const user = await insertUser(db, { email, name, role: 'administrator', passwordHash });
    await db.accessLink.deleteMany({ where: { kind: 'setup' } });
    await auditAccess(db, authorFor(user), 'user.setup', user.id, { name: email, role: user.role });
    return admit(db, user, client);
  });
}

export async function acceptLink(database: Database, client: Client, input: AcceptLink): Promise<Admission> {
  const { email } = userOf(await findLink(database.client, input.token));
  const passwordHash = await hashPassword(input.password, email);
  return changeAccess(database, async (db) => {
    const link = await findLink(db, input.token);
    const { id, name: oldName } = userOf(link);
    const { name = oldName } = input;
    await db.user.updateMany({ where: { id }, data: { name } });
    const user = await replacePassword(db, id, passwordHash);
    const changes = name === oldName ? undefined : { name: { from: oldName, to: name } };
    await auditAccess(db, authorFor(user), 'link.accept', id, { name: email, kind: link.kind, changes });
    return admit(db, user, client);
  });
}

async function findLink(db: Db, token: string): Promise<Link> {
  const link = await db.accessLink.findFirst({
    where: { secretHash: hashSecret(token), expiresAt: { gt: new Date() } },
    include: { user: true },
  });
  const isOutdated = link?.user === null && (link.kind !== 'setup' || (await hasAdministrator(db)));
  if (link !== null && !isOutdated) return link;
  throw Problem.of('invalid-link', 'This link has been used, has expired or is incomplete.', {
    field: 'token',
  });
}

async function checkSetupLink(db: Db, token: string): Promise<void> {
  if ((await findLink(db, token)).kind === 'setup') return;
  throw Problem.of('invalid-request', 'This is no set-up link. Send it to /api/links/accept.', {
    field: 'token',
  });
}

function userOf({ user }: Link): Account {
  if (user !== null) return user;
  throw Problem.of('invalid-request', 'This is a set-up link. Send it to /api/setup.', { field: 'token' });
}
