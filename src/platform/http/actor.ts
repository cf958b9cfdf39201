/** Each role may do all that the ones before it may. */
export const ROLES = ['viewer', 'editor', 'designer', 'administrator'] as const;

export type Role = (typeof ROLES)[number];

/** Everything that someone may do. On a site, the higher of the two roles holds. */
export interface Grants {
  /** On every site. Only this one counts for what belongs to no site, such as users. */
  readonly role: Role | null;
  /** By the site's key. */
  readonly siteRoles: ReadonlyMap<string, Role>;
}

/** Who is calling, before it is known on which site. */
export interface Identity {
  /** How history and the audit log name them. */
  readonly label: string;
  readonly grants: Grants;
  /** The user who signed in, or who made the API token. */
  readonly userId?: string | undefined;
  readonly signInId?: string | undefined;
  readonly tokenId?: string | undefined;
}

/** Who is acting. Every operation is told; none assumes. */
export interface Actor extends Omit<Identity, 'grants'> {
  /** On the site of the call. In a call about no site: the role on every site, or `viewer` without one. */
  readonly role: Role;
  /** The server's own actors have none, and hold `role` on every site. */
  readonly grants?: Grants;
}

/** As much of an actor as the audit log keeps. */
export type Author = Pick<Actor, 'label' | 'userId' | 'tokenId'>;

export function hasRole({ role }: { readonly role: Role | null }, least: Role): boolean {
  return role !== null && ROLES.indexOf(role) >= ROLES.indexOf(least);
}

export function onEverySite(role: Role): Grants {
  return { role, siteRoles: new Map() };
}

export function grantsOf(actor: Actor): Grants {
  return actor.grants ?? onEverySite(actor.role);
}

/** Null for someone who must not learn whether the site exists. */
export function roleOn({ role, siteRoles }: Grants, siteKey: string): Role | null {
  const own = siteRoles.get(siteKey);
  return own === undefined || hasRole({ role }, own) ? role : own;
}

/** The columns by which an audit entry names its author. */
export function authorColumns({ label, userId, tokenId }: Author): {
  actor: string;
  actorId: string | null;
  tokenId: string | null;
} {
  return { actor: label, actorId: userId ?? tokenId ?? null, tokenId: tokenId ?? null };
}
