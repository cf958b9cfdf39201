import type { Database } from '../../platform/database/database.js';
import { withDeadline } from '../../platform/database/deadline.js';
import { isUnreachable, UnreachableError } from '../../platform/database/unreachable.js';

const PATIENCE_MS = 5_000;

/** For a query that a visit can do without. It waits only a short while for the database. */
export async function ifReachable<T>(
  database: Database,
  query: () => Promise<T>,
): Promise<T | 'unreachable'> {
  if (database.isStalled) return 'unreachable';
  try {
    return await withDeadline(query(), PATIENCE_MS, () => new UnreachableError());
  } catch (error) {
    if (isUnreachable(error)) return 'unreachable';
    throw error;
  }
}
