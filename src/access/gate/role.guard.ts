import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import type { Request } from 'express';
import { hasRole, type Role } from '../../api/actor.js';
import { actorOf } from '../../api/call.js';
import { LEAST_ROLE } from '../../api/operation.js';
import { Problem } from '../../api/problem.js';

/** Holds every route to the role of its `@Operation`. An API route that names none is closed to all. */
@Injectable()
export class RoleGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const request = context.switchToHttp().getRequest<Request>();
    const least = Reflect.getMetadata(LEAST_ROLE, context.getHandler()) as Role | 'anyone' | undefined;
    if (least === 'anyone') return true;
    if (least === undefined) {
      if (!/^\/api(?:\/|$)/i.test(request.path)) return true;
      throw Problem.of('forbidden', 'This route does not say who may call it, so nobody may.');
    }
    const actor = actorOf(request);
    if (actor === undefined) throw Problem.of('unauthorized', 'This call needs credentials.');
    if (hasRole(actor, least)) return true;
    throw Problem.of('forbidden', `This call takes the ${least} role, and yours is ${actor.role}.`, {
      leastRole: least,
    });
  }
}
