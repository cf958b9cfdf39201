import type { Db } from '../platform/database/database.js';
import { ago, LIFETIMES } from './lifetimes.js';
import { liveSignIns } from './sign-ins/sign-in.store.js';

/** Deletes what has expired. Only space depends on it: every use checks the time itself. */
export async function pruneExpired(db: Db): Promise<void> {
  const expired = { where: { expiresAt: { lte: new Date() } } };
  await db.signIn.deleteMany({ where: { NOT: liveSignIns() } });
  await db.accessLink.deleteMany(expired);
  await db.previewLink.deleteMany(expired);
  await db.apiToken.deleteMany({ where: { expiresAt: { lte: ago(LIFETIMES.expiredToken) } } });
  await db.visitorSession.deleteMany(expired);
  // Waiting for a row that a sign-in holds could deadlock with it.
  await db.$executeRaw`
    DELETE FROM throttles
    WHERE key IN (SELECT key FROM throttles WHERE resets_at <= now() FOR UPDATE SKIP LOCKED)`;
}
