import { randomUUID } from 'node:crypto';
import { type Actor, hasRole } from '../../api/actor.js';
import { isId } from '../../api/fields.js';
import { type List, pageInMemory } from '../../api/paging.js';
import { notFound, Problem } from '../../api/problem.js';
import type { Db, Prisma } from '../../database/database.js';
import { auditAccess } from '../access-changes.js';
import { newestFirst, type OwnedQuery } from '../access.fields.js';
import { fromNow, LIFETIMES } from '../lifetimes.js';
import { newSecret } from '../secrets.js';
import type { CreateToken, NewToken, TokenResource } from './token.schemas.js';
import { presentToken } from './token.views.js';

/** Lets people and secret scanners know one when they see it. */
const TOKEN_PREFIX = 'mpt_';

export async function listTokens(db: Db, actor: Actor, query: OwnedQuery): Promise<List<TokenResource>> {
  const tokens = await db.apiToken.findMany({
    where: { AND: [managedBy(actor), { userId: query.user }] },
    include: { user: true },
  });
  return pageInMemory(tokens, query, newestFirst, presentToken);
}

export async function createToken(db: Db, actor: Actor, input: CreateToken): Promise<NewToken> {
  const { name, role, expiresAt = fromNow(LIFETIMES.defaultToken) } = input;
  if (actor.tokenId !== undefined) {
    throw Problem.of(
      'forbidden',
      'An API token cannot make another, which could outlive it. Sign in to make one.',
    );
  }
  if (!hasRole(actor, role)) {
    throw Problem.of('forbidden', `A token's role cannot be above yours, which is ${actor.role}.`, {
      field: 'role',
    });
  }
  const { secret, secretHash } = newSecret(TOKEN_PREFIX);
  const token = await db.apiToken.create({
    data: { id: randomUUID(), userId: actor.userId, secretHash, name, role, expiresAt },
    include: { user: true },
  });
  await auditAccess(db, actor, 'token.create', token.id, { name, role, expiresAt: expiresAt.toISOString() });
  return { ...presentToken(token), secret };
}

export async function revokeToken(db: Db, actor: Actor, id: string): Promise<void> {
  const token = isId(id) ? await db.apiToken.findFirst({ where: { AND: [managedBy(actor), { id }] } }) : null;
  if (token === null) throw notFound('token', id);
  await db.apiToken.deleteMany({ where: { id: token.id } });
  await auditAccess(db, actor, 'token.revoke', token.id, { name: token.name });
}

/** A lesser token reaches only itself, not its creator's other tokens. */
function managedBy({ role, userId, tokenId }: Actor): Prisma.ApiTokenWhereInput {
  if (role === 'administrator') return {};
  if (tokenId !== undefined) return { id: tokenId };
  return userId === undefined ? { id: { in: [] } } : { userId };
}
