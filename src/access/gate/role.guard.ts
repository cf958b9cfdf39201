import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import type { Request } from 'express';
import { DEFAULT_SITE_KEY } from '../../core/site/site.js';
import { hasRole } from '../../platform/http/actor.js';
import { admitCall, requireRoleOn } from '../../platform/http/call.js';
import { operationOf } from '../../platform/http/operation.js';
import { Problem } from '../../platform/http/problem.js';
import { identities } from './api-gate.js';

/** Holds every route to the role of its `@Operation`, on the site of the call. An API route that names none is closed to all. */
@Injectable()
export class RoleGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const request = context.switchToHttp().getRequest<Request>();
    const { role: least, perSite = true } = operationOf(context.getHandler()) ?? {};
    if (least === 'anyone') return true;
    if (least === undefined) {
      if (!/^\/api(?:\/|$)/i.test(request.path)) return true;
      throw Problem.of('forbidden', 'This route does not say who may call it, so nobody may.');
    }
    const identity = identities.get(request);
    if (identity === undefined) throw Problem.of('unauthorized', 'This call needs credentials.');

    const { grants } = identity;
    const siteKey = siteKeyOf(request, perSite)?.toLowerCase();
    const role = siteKey === undefined ? (grants.role ?? 'viewer') : requireRoleOn(grants, siteKey);
    if (!hasRole({ role }, least)) {
      const [where, held] = siteKey === undefined ? [' on every site', grants.role ?? 'none'] : ['', role];
      throw Problem.of('forbidden', `This call takes the ${least} role${where}, and yours is ${held}.`, {
        leastRole: least,
      });
    }
    admitCall(request, { ...identity, role }, siteKey);
    return true;
  }
}

/** Undefined for a call that is about no site. */
function siteKeyOf(request: Request, perSite: boolean): string | undefined {
  const parameter = /^\/api\/sites\/:(\w+)/.exec((request.route as { path: string }).path)?.[1];
  if (parameter !== undefined) return String(request.params[parameter]);
  if (!perSite) return undefined;
  const { site = DEFAULT_SITE_KEY } = request.query;
  if (typeof site === 'string') return site;
  throw Problem.of('invalid-request', 'Give "site" once.', { field: 'site' });
}
