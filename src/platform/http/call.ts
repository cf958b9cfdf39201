import type { Request } from 'express';
import { type Actor, type Grants, type Role, roleOn } from './actor.js';
import { Problem } from './problem.js';

/** What an operation needs to know of the request that asked for it. */
export interface Call {
  readonly actor: Actor;
  /** Absent for the default site. */
  readonly siteKey?: string;
  readonly ifMatch?: string;
  /** PATCH and DELETE must say which version they mean. */
  readonly needsIfMatch?: boolean;
}

const admitted = new WeakMap<Request, Pick<Call, 'actor' | 'siteKey'>>();

/** Signing in, and any write made with the cookie, must carry this header, which no other origin's page can add. */
export const CSRF_HEADER = 'X-Masterpage-CSRF';

/** For the guard, so that an operation gets the very site on which the role was checked. */
export function admitCall(request: Request, actor: Actor, siteKey: string | undefined): void {
  admitted.set(request, { actor, siteKey });
}

/** Undefined on a route that needs no credentials. */
export function admittedActor(request: Request): Actor | undefined {
  return admitted.get(request)?.actor;
}

export function callOf(request: Request): Call {
  const call = admitted.get(request);
  if (call === undefined) throw Problem.of('unauthorized', 'This call needs credentials.');
  const needsIfMatch = request.method === 'PATCH' || request.method === 'DELETE';
  return { ...call, ifMatch: request.get('if-match'), needsIfMatch };
}

/** The one answer both for a site that does not exist and for one on which the caller has no role. */
export function siteNotFound(key: string): Problem {
  const detail = `There is no site "${key.slice(0, 100)}", or you have no role on it.`;
  return Problem.of('site-not-found', detail);
}

export function requireRoleOn(grants: Grants, siteKey: string): Role {
  const role = roleOn(grants, siteKey);
  if (role === null) throw siteNotFound(siteKey);
  return role;
}
