import type { RequestHandler } from 'express';
import { createHash, timingSafeEqual } from 'node:crypto';
import { setActor } from '../api/call.js';
import { Problem } from '../api/problem.js';

/** They describe the API and hold nothing of any site, and a browser cannot send a token to open a page. */
const OPEN_PATHS = /^\/(?:openapi\.json|docs(?:\/|\/[\w-][\w.-]*)?)$/;

const digest = (token: string): Buffer => createHash('sha256').update(token).digest();

/** Mounted on all of /api, ahead of reading any body, so that unknown routes are closed too. */
export function authenticate(adminToken: string | undefined): RequestHandler {
  return (request, _response, next) => {
    const token = /^Bearer +(\S+)$/i.exec(request.get('authorization') ?? '')?.[1];
    if (
      token !== undefined &&
      adminToken !== undefined &&
      timingSafeEqual(digest(token), digest(adminToken))
    ) {
      setActor(request, { label: 'Admin token', role: 'administrator' });
    } else if (!OPEN_PATHS.test(request.path)) {
      const detail =
        token === undefined ? 'Send "Authorization: Bearer" with a token.' : 'This token is not valid.';
      throw Problem.of('unauthorized', detail);
    }
    next();
  };
}
