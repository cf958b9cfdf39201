/** Each role may do all that the ones before it may. */
export const ROLES = ['viewer', 'editor', 'designer', 'administrator'] as const;

export type Role = (typeof ROLES)[number];

/** Who is acting. Every operation is told; none assumes. */
export interface Actor {
  /** How history and the audit log name them. */
  readonly label: string;
  readonly role: Role;
}

export function hasRole(actor: Actor, least: Role): boolean {
  return ROLES.indexOf(actor.role) >= ROLES.indexOf(least);
}
