import { isDeepStrictEqual } from 'node:util';
import type { Db } from '../../platform/database/database.js';
import type { Actor } from '../../platform/http/actor.js';
import { type Call, siteNotFound } from '../../platform/http/call.js';
import { type List, toList } from '../../platform/http/paging.js';
import { Problem } from '../../platform/http/problem.js';
import { checkVersion } from '../../platform/http/versions.js';
import { auditAccess } from '../access-changes.js';
import { issueUserLink } from '../links/issue-link.js';
import { revokeTokensOnLostSites } from '../tokens/token.operations.js';
import type { Invitation, InviteUser, UpdateUser, UserQuery, UserResource } from './user.schemas.js';
import {
  ACTIVE_ADMINISTRATORS,
  findUser,
  insertUser,
  presentUser,
  type User,
  WITH_ROLES,
} from './user.store.js';

export async function listUsers(db: Db, query: UserQuery): Promise<List<UserResource>> {
  const users = await db.user.findMany({
    where: { emailKey: { gt: query.cursor } },
    include: WITH_ROLES,
    orderBy: { emailKey: 'asc' },
    take: query.limit + 1,
  });
  return toList(users, query, 'emailKey', presentUser);
}

export async function inviteUser(
  db: Db,
  actor: Actor,
  input: InviteUser,
  adminUrl: string,
): Promise<Invitation> {
  const {
    email,
    role = null,
    siteRoles,
    name = email.slice(0, Math.min(email.indexOf('@'), 100)).toWellFormed(),
  } = input;
  const { id } = await insertUser(db, { email, name, role, passwordHash: null });
  if (siteRoles !== undefined) await replaceSiteRoles(db, id, siteRoles);
  const user = await findUser(db, id);
  await auditAccess(db, actor, 'user.invite', user.id, { name: email, role, siteRoles });
  return { user: presentUser(user), link: await issueUserLink(db, actor, user, adminUrl) };
}

export async function updateUser(db: Db, call: Call, id: string, input: UpdateUser): Promise<UserResource> {
  const before = presentUser(await findCurrent(db, call, id));
  const fields = (['name', 'role', 'siteRoles', 'disabled'] as const).filter(
    (field) => input[field] !== undefined && !isDeepStrictEqual(input[field], before[field]),
  );
  if (fields.length === 0) return before;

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
  const { siteRoles, ...columns } = input;
  if (siteRoles !== undefined) await replaceSiteRoles(db, before.id, siteRoles);
  const user = await db.user.update({
    where: { id: before.id },
    data: { ...columns, version: { increment: 1 } },
    include: WITH_ROLES,
  });
  const after = presentUser(user);
  const changes = Object.fromEntries(
    fields.map((field) => [field, { from: before[field], to: after[field] }]),
  );
  await auditAccess(db, call.actor, 'user.update', after.id, { name: after.email, changes });
  await revokeTokensOnLostSites(db, call.actor, user);
  await endLostPreviews(db, user);
  return after;
}

/** They work only while their maker has the site, and must not come back if the maker does. */
async function endLostPreviews(db: Db, { id, disabled, role, siteRoles }: User): Promise<void> {
  if (!disabled && role !== null) return;
  const kept = disabled ? [] : siteRoles.map(({ siteKey }) => siteKey);
  await db.previewLink.deleteMany({ where: { userId: id, site: { key: { notIn: kept } } } });
}

async function replaceSiteRoles(db: Db, userId: string, roles: UserResource['siteRoles']): Promise<void> {
  const data = Object.entries(roles).map(([siteKey, role]) => ({ userId, siteKey, role }));
  const sites = await db.site.findMany({ where: { key: { in: Object.keys(roles) } }, select: { key: true } });
  const unknown = data.find(({ siteKey }) => !sites.some(({ key }) => key === siteKey))?.siteKey;
  if (unknown !== undefined) throw siteNotFound(unknown).with({ field: `siteRoles.${unknown}` });
  await db.siteRole.deleteMany({ where: { userId } });
  await db.siteRole.createMany({ data });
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

async function refuseIfLastAdministrator(
  db: Db,
  user: Pick<User, 'id' | 'email'>,
  fate: string,
): Promise<void> {
  const [first, second] = await db.user.findMany({
    where: ACTIVE_ADMINISTRATORS,
    select: { id: true },
    take: 2,
  });
  if (first?.id !== user.id || second !== undefined) return;
  const detail = `${user.email} is the last administrator of every site who can sign in, and cannot be ${fate}. Make another first.`;
  throw Problem.of('last-administrator', detail);
}
