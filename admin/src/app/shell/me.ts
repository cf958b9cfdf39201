import { createContext, use } from 'react';
import type { Schemas } from '../api/client';
import { SITE_KEY } from '../api/current-site';

export type Me = Schemas['Me'];
export type Role = NonNullable<Me['role']>;
/** What a user, or whoever is signed in, holds. */
export type Roles = Pick<Me, 'role' | 'siteRoles'>;

export const ROLES: readonly Role[] = ['viewer', 'editor', 'designer', 'administrator'];

export const MeContext = createContext<Me | undefined>(undefined);

/** Who is signed in. Only for screens inside the shell. */
export function useMe(): Me {
  const me = use(MeContext);
  if (me === undefined) throw new Error('useMe was called outside the shell.');
  return me;
}

export function isAtLeast(role: Role | null, least: Role): boolean {
  return role !== null && ROLES.indexOf(role) >= ROLES.indexOf(least);
}

export function highestOf(roles: readonly (Role | null | undefined)[]): Role | null {
  return ROLES.findLast((role) => roles.includes(role)) ?? null;
}

export function roleOn({ role, siteRoles }: Roles, siteKey = SITE_KEY): Role | null {
  return highestOf([role, siteRoles[siteKey]]);
}

/** On this tab's site. */
export function hasRole(me: Me, least: Role): boolean {
  return isAtLeast(roleOn(me), least);
}

/** Whether to offer something that takes this role on this tab's site. The server decides again. */
export function useCan(least: Role): boolean {
  return hasRole(useMe(), least);
}

/** What a screen or an action takes. Users and the list of sites belong to no site, so they set `everySite`. */
interface Requirement {
  readonly role: Role;
  readonly everySite?: boolean;
}

export function meets(me: Me, { role, everySite = false }: Requirement): boolean {
  return isAtLeast(everySite ? me.role : roleOn(me), role);
}

export function useAdministersEverySite(): boolean {
  return useMe().role === 'administrator';
}
