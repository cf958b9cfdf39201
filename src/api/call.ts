import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import type { Request } from 'express';
import type { Actor } from './actor.js';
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

const actors = new WeakMap<Request, Actor>();

/** Signing in, and any write made with the cookie, must carry this header, which no other origin's page can add. */
export const CSRF_HEADER = 'X-Masterpage-CSRF';

export function setActor(request: Request, actor: Actor): void {
  actors.set(request, actor);
}

export function actorOf(request: Request): Actor | undefined {
  return actors.get(request);
}

export const Caller = createParamDecorator((_: unknown, context: ExecutionContext): Call => {
  const request = context.switchToHttp().getRequest<Request>();
  const actor = actorOf(request);
  if (actor === undefined) throw Problem.of('unauthorized', 'This call needs credentials.');
  const { site } = request.query;
  if (site !== undefined && typeof site !== 'string') {
    throw Problem.of('invalid-request', 'Give "site" once.', { field: 'site' });
  }
  const needsIfMatch = request.method === 'PATCH' || request.method === 'DELETE';
  return { actor, siteKey: site, ifMatch: request.get('if-match'), needsIfMatch };
});
