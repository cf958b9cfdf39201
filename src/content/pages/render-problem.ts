import { randomUUID } from 'node:crypto';
import { LifecycleError } from '../../engine/index.js';
import { Problem } from '../../platform/http/problem.js';
import type { Log } from '../../platform/logging/log.js';

/** What to tell an author whose page failed with its code running. The application's own errors go only to the log. */
export function problemOfRender(error: unknown, path: string, log: Log): Problem {
  const known = Problem.from(error);
  if (known !== undefined) return known;
  const requestId = randomUUID();
  log.write('error', "A page's code failed", { requestId, path, err: error });
  const cause =
    error instanceof LifecycleError ? error.message : `The server's log has the cause, under ${requestId}.`;
  return Problem.of('internal-error', `The page's code failed. ${cause}`, { requestId });
}
