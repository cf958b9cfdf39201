import { createContext, use } from 'react';
import type { Schemas } from '../api/client';

export type Me = Schemas['Me'];
export type Role = Me['role'];

export const ROLES: readonly Role[] = ['viewer', 'editor', 'designer', 'administrator'];

export const MeContext = createContext<Me | undefined>(undefined);

/** Who is signed in. Only for screens inside the shell. */
export function useMe(): Me {
  const me = use(MeContext);
  if (me === undefined) throw new Error('useMe was called outside the shell.');
  return me;
}

export function hasRole(me: Me, least: Role): boolean {
  return ROLES.indexOf(me.role) >= ROLES.indexOf(least);
}

/** Whether to offer something that takes this role. The server decides again. */
export function useCan(least: Role): boolean {
  return hasRole(useMe(), least);
}
