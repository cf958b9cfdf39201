import type { Database } from '../database/database.js';
import { codeOf } from '../database/startup-error.js';
import { isOutOfSpace, isUnreachable } from '../database/unreachable.js';
import { mediaStoreProblem } from './media-store-error.js';
import { Problem } from './problem.js';

const RETRY = { retryAfter: 5 };
/** A full disk, a used-up quota, and the system's limit on a file's size. */
const NO_ROOM = ['ENOSPC', 'EDQUOT', 'EFBIG'];

export function diskFull(): Problem {
  const detail = "The database's disk is full. Once space has been freed on it, try again.";
  return Problem.of('database-unavailable', detail, RETRY);
}

/** What to tell a caller of a failure that will pass, and that the call is not to blame for. Undefined for any other. */
export function outageOf(error: unknown, database: Database): Problem | undefined {
  const ofMediaStore = mediaStoreProblem(error);
  if (ofMediaStore !== undefined) return ofMediaStore;
  if (NO_ROOM.includes(codeOf(error) ?? '')) {
    const detail = "The server's disk has no room for the file. Once space has been freed on it, try again.";
    return Problem.of('server-busy', detail, RETRY);
  }
  if (!isUnreachable(error)) return undefined;
  if (isOutOfSpace(error) || database.isDiskFull) return diskFull();
  const detail =
    database.dataFolder === undefined
      ? 'The database cannot be reached. Try again.'
      : 'The database is not answering. If it has stopped, the server is starting it again. Try again in a moment.';
  return Problem.of('database-unavailable', detail, RETRY);
}
