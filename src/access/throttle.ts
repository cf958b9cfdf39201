import type { Database, Db } from '../platform/database/database.js';
import { Problem } from '../platform/http/problem.js';
import { hashSecret } from './secrets.js';

const WINDOW_SECONDS = 15 * 60;

/** How many wrong passwords are allowed in a window. */
export interface Limit {
  readonly key: string;
  readonly most: number;
  /** Whether others count against it too, so that one right password must not wipe it clean. */
  readonly shared?: boolean;
}

/**
 * Runs a password check, unless a limit is used up. The attempt is counted first and given back unless it
 * was wrong, so simultaneous attempts, on any nodes, cannot pass a limit together.
 */
export async function throttled(
  database: Database,
  limits: readonly Limit[],
  isRight: () => Promise<boolean>,
): Promise<boolean> {
  // In one order everywhere, so that no two attempts wait for each other's rows.
  const rows = limits
    .map((limit) => ({ ...limit, key: hashSecret(limit.key) }))
    .sort((a, b) => (a.key < b.key ? -1 : 1));
  await database.transaction((db) => count(db, rows));

  let right: boolean | undefined;
  try {
    right = await isRight();
    return right;
  } finally {
    if (right !== false) await giveBack(database.client, rows, right === true);
  }
}

/** A refusal undoes the counting, so hammering on a closed door does not keep it closed. */
export async function count(db: Db, limits: readonly Limit[]): Promise<void> {
  let retryAfter = 0;
  for (const { key, most } of limits) {
    // Prisma's upsert cannot make a new value depend on the old row.
    const [row] = await db.$queryRaw<[{ attempts: number; seconds: number }]>`
      INSERT INTO throttles AS t VALUES (${key}, 1, now() + make_interval(secs => ${WINDOW_SECONDS}))
      ON CONFLICT (key) DO UPDATE SET
        attempts = CASE WHEN t.resets_at > now() THEN t.attempts + 1 ELSE 1 END,
        resets_at = CASE WHEN t.resets_at > now() THEN t.resets_at ELSE excluded.resets_at END
      RETURNING attempts, ceil(extract(epoch FROM resets_at - clock_timestamp()))::int AS seconds`;
    if (row.attempts > most) retryAfter = Math.max(retryAfter, Math.min(row.seconds, WINDOW_SECONDS), 1);
  }
  if (retryAfter === 0) return;
  const minutes = Math.ceil(retryAfter / 60);
  const detail = `Too many wrong passwords. Try again in ${minutes} ${minutes === 1 ? 'minute' : 'minutes'}.`;
  throw Problem.of('too-many-attempts', detail, { retryAfter });
}

async function giveBack(db: Db, limits: readonly Limit[], wasRight: boolean): Promise<void> {
  for (const { key, shared = false } of limits) {
    if (wasRight && !shared) await db.throttle.deleteMany({ where: { key } });
    else
      await db.throttle.updateMany({
        where: { key, attempts: { gt: 0 } },
        data: { attempts: { decrement: 1 } },
      });
  }
}
