import type { Actor } from '../../api/actor.js';
import type { Call } from '../../api/call.js';
import { type List, toList } from '../../api/paging.js';
import { Problem } from '../../api/problem.js';
import { checkVersion } from '../../api/versions.js';
import type { Db } from '../../database/database.js';
import { auditAccess } from '../access-changes.js';
import { issueUserLink } from '../links/issue-link.js';
import type { Invitation, InviteUser, UpdateUser, UserQuery, UserResource } from './user.schemas.js';
import { ACTIVE_ADMINISTRATORS, findUser, insertUser, type User } from './user.store.js';
import { presentUser } from './user.views.js';

export async function listUsers(db: Db, query: UserQuery): Promise<List<UserResource>> {
  const users = await db.user.findMany({
    where: { emailKey: { gt: query.cursor } },
    orderBy: { emailKey: 'asc' },
    take: query.limit + 1,
  });
  return toList(users, query, ({ emailKey }) => emailKey, presentUser);
}

export async function inviteUser(
  db: Db,
  actor: Actor,
  input: InviteUser,
  adminUrl: string,
): Promise<Invitation> {
  const { email, role, name = email.slice(0, Math.min(email.indexOf('@'), 100)).toWellFormed() } = input;
  const user = await insertUser(db, { email, name, role, passwordHash: null });
  await auditAccess(db, actor, 'user.invite', user.id, { name: email, role });
  return { user: presentUser(user), link: await issueUserLink(db, actor, user, adminUrl) };
}

export async function updateUser(db: Db, call: Call, id: string, input: UpdateUser): Promise<UserResource> {
  const before = await findCurrent(db, call, id);
  const fields = (['name', 'role', 'disabled'] as const).filter(
    (field) => input[field] !== undefined && input[field] !== before[field],
  );
  if (fields.length === 0) return presentUser(before);

  const { role = before.role, disabled = before.disabled } = input;
  if (disabled || role !== 'administrator') {
    await refuseIfLastAdministrator(db, before, disabled ? 'disabled' : 'demoted');
    // They saw these links' secrets, and could come back through one as somebody else.
    await db.accessLink.deleteMany({ where: { issuerId: before.id } });
  }
  if (disabled) {
    await db.signIn.deleteMany({ where: { userId: before.id } });
    await db.accessLink.deleteMany({ where: { userId: before.id } });
  }
  const after = await db.user.update({
    where: { id: before.id },
    data: { ...input, version: { increment: 1 } },
  });
  const changes = Object.fromEntries(
    fields.map((field) => [field, { from: before[field], to: after[field] }]),
  );
  await auditAccess(db, call.actor, 'user.update', after.id, { name: after.email, changes });
  return presentUser(after);
}

/** Their sign-ins, tokens and links go with them. History and the audit log keep their name. */
export async function removeUser(db: Db, call: Call, id: string): Promise<void> {
  const user = await findCurrent(db, call, id);
  await refuseIfLastAdministrator(db, user, 'removed');
  await db.user.deleteMany({ where: { id: user.id } });
  await auditAccess(db, call.actor, 'user.remove', user.id, { name: user.email, role: user.role });
}

async function findCurrent(db: Db, call: Call, id: string): Promise<User> {
  const user = await findUser(db, id);
  await checkVersion(call, user, { current: () => presentUser(user) });
  return user;
}

async function refuseIfLastAdministrator(db: Db, user: User, fate: string): Promise<void> {
  const [first, second] = await db.user.findMany({
    where: ACTIVE_ADMINISTRATORS,
    select: { id: true },
    take: 2,
  });
  if (first?.id !== user.id || second !== undefined) return;
  const detail = `${user.email} is the last administrator who can sign in, and cannot be ${fate}. Make another first.`;
  throw Problem.of('last-administrator', detail);
}
