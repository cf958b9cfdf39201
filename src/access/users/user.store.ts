import { randomUUID } from 'node:crypto';
import { foldCase } from '../../engine/index.js';
import type { Db, Prisma } from '../../platform/database/database.js';
import type { Author, Grants, Identity } from '../../platform/http/actor.js';
import { isId } from '../../platform/http/fields.js';
import { notFound, Problem } from '../../platform/http/problem.js';
import type { Owner } from '../access.fields.js';
import type { UserResource } from './user.schemas.js';

export const WITH_ROLES = {
  siteRoles: { orderBy: { siteKey: 'asc' } },
} as const satisfies Prisma.UserInclude;
export const WITH_USER = { user: { include: WITH_ROLES } } as const;

export type Account = Prisma.UserModel;
export type User = Prisma.UserGetPayload<{ include: typeof WITH_ROLES }>;

/** Those who can sign in and administer every site. One who is only invited may never arrive. */
export const ACTIVE_ADMINISTRATORS = {
  role: 'administrator',
  disabled: false,
  passwordHash: { not: null },
} as const satisfies Prisma.UserWhereInput;

export async function hasAdministrator(db: Db): Promise<boolean> {
  return (await db.user.count({ where: ACTIVE_ADMINISTRATORS })) > 0;
}

export async function findUser(db: Db, id: string): Promise<User> {
  const user = isId(id) ? await db.user.findUnique({ where: { id }, include: WITH_ROLES }) : null;
  if (user === null) throw notFound('user', id);
  return user;
}

export function userWithEmail(db: Db, email: string): Promise<Account | null> {
  return db.user.findUnique({ where: { emailKey: foldCase(email) } });
}

/** Call it inside `changeAccess`. */
export async function insertUser(
  db: Db,
  fields: Pick<User, 'email' | 'name' | 'role' | 'passwordHash'>,
): Promise<Account> {
  const holder = await userWithEmail(db, fields.email);
  if (holder !== null) {
    throw Problem.of('email-taken', `There is already a user with the email "${holder.email}".`, {
      field: 'email',
    });
  }
  return db.user.create({ data: { ...fields, id: randomUUID(), emailKey: foldCase(fields.email) } });
}

/** Whoever knew the old password is shut out, with all that they could have made with it. */
export async function replacePassword(
  db: Db,
  id: string,
  passwordHash: string,
  keptSignInId?: string,
): Promise<Account> {
  await db.signIn.deleteMany({ where: { userId: id, id: { not: keptSignInId } } });
  await db.accessLink.deleteMany({ where: { OR: [{ userId: id }, { issuerId: id }] } });
  await db.previewLink.deleteMany({ where: { userId: id, signInId: null } });
  await db.apiToken.updateMany({ where: { userId: id }, data: { suspension: 'password' } });
  return db.user.update({ where: { id }, data: { passwordHash, version: { increment: 1 } } });
}

export function userGrants({ role, siteRoles }: User): Grants {
  return { role, siteRoles: new Map(siteRoles.map((row) => [row.siteKey, row.role])) };
}

export function authorFor({ id, name }: Account): Author {
  return { label: name, userId: id };
}

export function identityFor(user: User, signInId: string): Identity {
  return { ...authorFor(user), grants: userGrants(user), signInId };
}

export function presentUser(user: User): UserResource {
  const { id, email, name, role, disabled, version } = user;
  return {
    id,
    email,
    name,
    role,
    siteRoles: Object.fromEntries(userGrants(user).siteRoles),
    status: disabled ? 'disabled' : user.passwordHash === null ? 'invited' : 'active',
    disabled,
    version,
    createdAt: user.createdAt.toISOString(),
    lastSignInAt: user.lastSignInAt?.toISOString() ?? null,
  };
}

export function presentOwner({ id, email, name }: Account): Owner {
  return { id, email, name };
}
