import { randomUUID } from 'node:crypto';
import type { Db, Prisma } from '../../platform/database/database.js';
import { type Actor, grantsOf, hasRole, roleOn } from '../../platform/http/actor.js';
import { isId } from '../../platform/http/fields.js';
import { type List, pageInMemory } from '../../platform/http/paging.js';
import { notFound, Problem } from '../../platform/http/problem.js';
import { auditAccess } from '../access-changes.js';
import { newestFirst, type OwnedQuery } from '../access.fields.js';
import { fromNow, LIFETIMES } from '../lifetimes.js';
import { newSecret } from '../secrets.js';
import { requireSite } from '../sites.js';
import { type User, userGrants, WITH_USER } from '../users/user.store.js';
import { highestRole, presentToken, type Token } from './token.grants.js';
import type { CreateToken, NewToken, TokenResource } from './token.schemas.js';

/** Lets people and secret scanners know one when they see it. */
const TOKEN_PREFIX = 'mpt_';

export async function listTokens(db: Db, actor: Actor, query: OwnedQuery): Promise<List<TokenResource>> {
  const tokens = await db.apiToken.findMany({
    where: { AND: [managedBy(actor), { userId: query.user }] },
    include: WITH_USER,
  });
  return pageInMemory(tokens, query, newestFirst, presentToken);
}

export async function createToken(db: Db, actor: Actor, input: CreateToken): Promise<NewToken> {
  const { name, role, site = null, expiresAt = fromNow(LIFETIMES.defaultToken) } = input;
  if (actor.tokenId !== undefined) {
    throw Problem.of(
      'forbidden',
      'An API token cannot make another, which could outlive it. Sign in to make one.',
    );
  }
  const grants = grantsOf(actor);
  if (site !== null) await requireSite(db, grants, site, 'site');
  const own = site === null ? highestRole(grants) : roleOn(grants, site);
  if (!hasRole({ role: own }, role)) {
    throw Problem.of('forbidden', `A token's role cannot be above yours, which is ${own ?? 'none'}.`, {
      field: 'role',
    });
  }
  const { secret, secretHash } = newSecret(TOKEN_PREFIX);
  const token = await db.apiToken.create({
    data: { id: randomUUID(), userId: actor.userId, secretHash, name, role, siteKey: site, expiresAt },
    include: WITH_USER,
  });
  await auditAccess(db, actor, 'token.create', token.id, {
    name,
    role,
    site: site ?? undefined,
    expiresAt: expiresAt.toISOString(),
  });
  return { ...presentToken(token), secret };
}

export async function resumeToken(db: Db, actor: Actor, id: string): Promise<TokenResource> {
  const token = await findToken(db, actor, id);
  if (actor.tokenId !== undefined)
    throw Problem.of('forbidden', 'An API token cannot resume another. Sign in to resume it.');
  if (token.suspension !== null) {
    await db.apiToken.updateMany({ where: { id: token.id }, data: { suspension: null } });
    await auditAccess(db, actor, 'token.resume', token.id, { name: token.name });
  }
  return presentToken({ ...token, suspension: null });
}

export async function revokeToken(db: Db, actor: Actor, id: string): Promise<void> {
  const token = await findToken(db, actor, id);
  await db.apiToken.deleteMany({ where: { id: token.id } });
  await auditAccess(db, actor, 'token.revoke', token.id, { name: token.name });
}

/** Their owner may no longer know of these sites, so could neither be shown the tokens nor revoke them. */
export async function revokeTokensOnLostSites(db: Db, actor: Actor, owner: User): Promise<void> {
  const { role, siteRoles } = userGrants(owner);
  if (role !== null) return;
  const where = { userId: owner.id, siteKey: { not: null, notIn: [...siteRoles.keys()] } };
  for (const { id } of await db.apiToken.findMany({ where })) await revokeToken(db, actor, id);
}

async function findToken(db: Db, actor: Actor, id: string): Promise<Token> {
  const where = { AND: [managedBy(actor), { id }] };
  const token = isId(id) ? await db.apiToken.findFirst({ where, include: WITH_USER }) : null;
  if (token === null) throw notFound('token', id);
  return token;
}

/** A lesser token reaches only itself, not its creator's other tokens. */
function managedBy({ role, userId, tokenId }: Actor): Prisma.ApiTokenWhereInput {
  if (role === 'administrator') return {};
  if (tokenId !== undefined) return { id: tokenId };
  return userId === undefined ? { id: { in: [] } } : { userId };
}
