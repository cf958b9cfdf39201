/** Each role may do all that the ones before it may. */
export const ROLES = ['viewer', 'editor', 'designer', 'administrator'] as const;

export type Role = (typeof ROLES)[number];

/** Who is acting. Every operation is told; none assumes. */
export interface Actor {
  /** How history and the audit log name them. */
  readonly label: string;
  readonly role: Role;
  /** The user who signed in, or who made the API token. */
  readonly userId?: string | undefined;
  readonly signInId?: string | undefined;
  readonly tokenId?: string | undefined;
}

/** As much of an actor as the audit log keeps. */
export type Author = Pick<Actor, 'label' | 'userId' | 'tokenId'>;

export function hasRole(actor: Pick<Actor, 'role'>, least: Role): boolean {
  return ROLES.indexOf(actor.role) >= ROLES.indexOf(least);
}

/** The columns by which an audit entry names its author. */
export function authorColumns({ label, userId, tokenId }: Author): {
  actor: string;
  actorId: string | null;
  tokenId: string | null;
} {
  return { actor: label, actorId: userId ?? tokenId ?? null, tokenId: tokenId ?? null };
}
